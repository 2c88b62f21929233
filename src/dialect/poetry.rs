//! `poetry`: `parse_constraint` of poetry-core 2.5.0. It has no rule for prereleases.

use crate::lower::bounds::below_both;
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered, refusal};
use crate::lower::defect::DefectKind;
use crate::lower::rules::{Blanks, Library, Meaning, Or, Rules, Syntax};
use crate::order::Order;
use crate::order::bytes::raised;
use crate::order::pep440::{ABOVE_LOCALS, ABOVE_POSTS};
use crate::set::{Edge, Formula, Side};
use crate::syntax::{Branch, Comparison, ConstraintProblem, Joint, Op, Pattern, Tree};
use crate::version::Version;
use crate::version::spelling::Spelling;

use super::pypi::{self, outline};

pub(super) static RULES: Rules = Rules {
    name: "poetry",
    aliases: &[],
    tools: "Poetry",
    family: "Python",
    versions: Spelling::of(Order::Pep440),
    syntax: Syntax {
        operators: &["^", ">=", "<", "", "~", "==", "=", "~=", "!=", ">", "<="],
        equals: "==",
        and: &[Joint::Comma, Joint::Space],
        trailing_comma: true,
        or: Or::AlsoSingle,
        blanks: Blanks::Space,
        extra,
        ..Syntax::worded(Order::Pep440)
    },
    meaning: Meaning {
        tree,
        ..Meaning::of_terms(|term, context| {
            context.logic(term, |comparison, context| {
                let ranges = ranges(comparison, context)?;
                Ok(union(&ranges, comparison.op != Op::NotEqual))
            })
        })
    },
    library: Library {
        caveat: |text| {
            let mut words =
                text.split('+').next().unwrap_or_default().split(|c: char| !c.is_ascii_alphabetic());
            words
                .any(|word| word.contains(char::is_uppercase) && word != "V")
                .then_some("the library does not know a phase in capitals, such as `RC` or `Beta`")
        },
        bound_caveat: |tree, text| {
            let is_pin = |only: &Comparison<'_>| !matches!(only.op, Op::Greater | Op::NotEqual);
            let is_simple = matches!(&tree.comparisons()[..], [only] if is_pin(only));
            (text.contains('+') && !is_simple).then_some("the library widens a bound with a local part when it joins terms, and splits its post-releases")
        },
        starts: pypi::RULES.library.starts,
        endings: pypi::RULES.library.endings,
        ..Library::PLAIN
    },
};

static JOINED_BOUNDS: DefectKind = DefectKind {
    name: "joined-bounds",
    summary: "terms are joined by their bounds, so `!=1.5` beside another term also refuses 1.5's post-releases",
};

fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    let joined = branch.comparisons().take(branch.terms.len().saturating_sub(1));
    for Comparison { pattern, .. } in joined.filter(|comparison| comparison.pattern.text.ends_with('-')) {
        checker.refuse(pattern.span(), "sees no end of a comparison after `-`", None);
    }
}

/// A version, and whether it is included. `None` is no bound.
type Bound = Option<(Version, bool)>;

/// The library turns each constraint into ranges that do not touch.
#[derive(Clone, PartialEq)]
struct Range(Bound, Bound);

impl Range {
    fn start(&self) -> Option<(&Version, bool)> {
        self.0.as_ref().map(|(version, is_included)| (version, !is_included))
    }

    /// It is ordered as [`start`](Range::start) is, with no end above all.
    fn end(&self) -> (bool, Option<(&Version, bool)>) {
        (self.1.is_none(), self.1.as_ref().map(|(version, is_included)| (version, *is_included)))
    }

    /// `skips_posts` says whether `>1.0` leaves out 1.0's post-releases.
    fn formula(&self, skips_posts: bool) -> Formula {
        let above = |version: &Version| match outline(version.as_str()).is_local {
            true => Edge::beside(Side::After, version),
            false => Edge::beside(Side::After, &version.limit(Version::LOCALS, ABOVE_LOCALS)),
        };
        let low =
            self.0.as_ref().map_or(Edge::BOTTOM, |(version, is_included)| match outline(version.as_str()) {
                _ if *is_included => below(version),
                parts if skips_posts && !parts.is_post && !parts.is_dev => {
                    Edge::beside(Side::After, &public(version).limit(".post*", ABOVE_POSTS))
                }
                _ => above(version),
            });
        let high = || {
            self.1.as_ref().map_or(
                Edge::TOP,
                |(version, is_included)| if *is_included { above(version) } else { below(version) },
            )
        };
        let whole = Formula::between(low, high());
        match &self.0 {
            // The higher local versions lie below the post-releases that are skipped.
            Some((version, false)) if outline(version.as_str()).is_local => {
                let locals = Formula::between(above(version), above(&public(version)));
                Formula::any([locals.and(Formula::below(high())), whole])
            }
            _ => whole,
        }
    }
}

fn public(version: &Version) -> Version {
    let text = version.as_str().split('+').next().unwrap_or_default();
    Version::spelled(text, &RULES.versions).unwrap_or_else(|_| version.clone())
}

/// No release lies between 2.dev0 and 2, which is the plainer bound for releases.
fn below(version: &Version) -> Edge {
    let release = version
        .as_str()
        .strip_suffix(".dev0")
        .filter(|text| !text.contains('+'))
        .and_then(|text| Version::spelled(text, &RULES.versions).ok());
    below_both(release.as_ref().filter(|release| !release.is_prerelease()).unwrap_or(version), version)
}

fn union(ranges: &[Range], skips_posts: bool) -> Formula {
    Formula::any(ranges.iter().map(|range| range.formula(skips_posts)))
}

fn ranges(
    Comparison { op, symbol, pattern, .. }: &Comparison<'_>,
    context: &Context,
) -> Result<Vec<Range>, Box<ConstraintProblem>> {
    if *op == Op::Bare
        && pattern.text.trim_start_matches(['v', 'V']).split('.').all(|part| matches!(part, "*" | "x" | "X"))
    {
        return Ok(vec![Range(None, None)]);
    }
    let stem = pattern.text.strip_suffix(".*");
    let version = context.bound(&Pattern { text: stem.unwrap_or(pattern.text), ..pattern.clone() })?;
    let (text, parts) = (version.as_str(), outline(version.as_str()));
    let release = &text[..parts.release_end];
    let first = |text: &str| context.made(&format!("{text}.dev0"), pattern);
    let before = |text: &str| Ok::<Bound, Box<ConstraintProblem>>(Some((first(text)?, false)));
    let keeping =
        |kept: usize| before(&raised(&release.split('.').take(kept).collect::<Vec<&str>>().join(".")));
    let (numbers, from): (Vec<u64>, _) = (version.numbers().collect(), Some((version.clone(), true)));
    let range = match op {
        Op::Caret | Op::Tilde if stem.is_some() => {
            return refusal(pattern.span(), format!("poetry allows no `.*` after `{symbol}`"));
        }
        _ if stem.is_some() && release != text => {
            return refusal(pattern.span(), "semvm takes `.*` only after plain numbers");
        }
        Op::Caret => Range(
            from,
            keeping(
                1 + numbers[..numbers.len().min(3) - 1].iter().take_while(|&&number| number == 0).count(),
            )?,
        ),
        Op::Tilde => Range(from, keeping(if *symbol == "~" { 2 } else { numbers.len().max(2) - 1 })?),
        Op::Less if version.is_prerelease() => Range(None, Some((version, false))),
        Op::Less => Range(None, before(public(&version).as_str())?),
        Op::LessOrEqual => Range(None, from),
        Op::Greater => Range(Some((version, false)), None),
        Op::GreaterOrEqual => Range(from, None),

        _ if stem.is_some() => Range(Some((first(text)?, true)), before(&raised(text))?),
        _ => Range(from.clone(), from),
    };
    let other = |bound: Bound| bound.map(|(version, is_included)| (version, !is_included));
    Ok(if *op == Op::NotEqual {
        vec![Range(None, other(range.0)), Range(other(range.1), None)]
    } else {
        vec![range]
    })
}

/// More ranges than this are not joined as the library would, which takes quadratic time.
const MOST_RANGES: usize = 256;

fn tree(tree: &Tree<'_>, context: &mut Context) -> Lowered {
    let (meant, count) = (context.any_branch(tree)?, tree.terms().count());
    let span = tree.branches[0].span.start..tree.branches[tree.branches.len() - 1].span.end;
    if !(2..=MOST_RANGES).contains(&count) || !context.copies(&JOINED_BOUNDS, &span) {
        return Ok(meant);
    }
    let mut all: Vec<Range> = Vec::new();
    for branch in &tree.branches {
        let mut common = vec![Range(None, None)];
        for comparison in branch.comparisons() {
            let own = ranges(comparison, context)?;
            common =
                common.iter().flat_map(|ours| own.iter().filter_map(|theirs| meet(ours, theirs))).collect();
        }
        all.extend(common);
    }
    all.sort_by(|a, b| a.start().cmp(&b.start()));
    let mut joined: Vec<Range> = Vec::new();
    for range in all {
        // A post-release that `>` skips stays beside it.
        let pin = range.0.as_ref().filter(|_| range.0 == range.1).map(|(version, _)| version);
        let is_skipped = |last: &Range| {
            pin.is_some_and(|pin| range.end() <= last.end() && !last.formula(true).contains(pin))
        };
        match joined.last_mut().filter(|last| (false, range.start()) <= last.end() && !is_skipped(last)) {
            Some(last) if last.end() < range.end() => last.1 = range.1,
            Some(_) => {}
            None => joined.push(range),
        }
    }
    // All that can follow a range with no end is a post-release that it skips.
    let is_one_hole = matches!(&joined[..], [Range(None, end), Range(start, None), ..] if end == start);
    Ok(union(&joined, !is_one_hole))
}

fn meet(ours: &Range, theirs: &Range) -> Option<Range> {
    // One version stays whole if the other range holds it.
    for (one, other) in [(ours, theirs), (theirs, ours)] {
        if let (Some((version, true)), true) = (&one.0, one.0 == one.1)
            && other.formula(true).contains(version)
        {
            return Some(one.clone());
        }
    }
    let start = if ours.start() < theirs.start() { &theirs.0 } else { &ours.0 };
    let range = Range(start.clone(), if ours.end() < theirs.end() { &ours.1 } else { &theirs.1 }.clone());
    let is_single = |range: &Range| range.0.is_some() && range.0 == range.1;
    ((false, range.start()) < range.end() && !is_single(ours) && !is_single(theirs)).then_some(range)
}
