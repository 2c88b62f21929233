//! `package-operator`: package-operator/semver 1.0.0.
//!
//! Every comparison expands to an inclusive range between two releases, so `<1.2.3` ends at 1.2.2
//! and leaves out 1.2.3-rc.1.

use crate::Options;
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered};
use crate::lower::defect::{DefectKind, Misreading};
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Blanks, Library, Meaning, Or, Ranges, Rules, Syntax};
use crate::lower::shape::ComparisonShape;
use crate::set::{Edge, Formula, Side, successor};
use crate::syntax::{Branch, Comparison, ConstraintProblem, Joint, Op, Pattern};
use crate::text::{Edit, apply};
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "package-operator",
    aliases: &[],
    tools: "Package Operator",
    family: "Operators",
    versions: Spelling::STRICT,
    syntax: Syntax {
        operators: &["", "=", "!=", ">", ">=", "<", "<=", "~", "^"],
        and: &[Joint::Space, Joint::Comma, Joint::Ampersands, Joint::Nothing],
        or: Or::Yes,
        ranges: Ranges::Tight,
        wildcards: "xX*",
        labels: false,
        blanks: Blanks::Space,
        extra,
        ..Syntax::BASIC
    },
    meaning: Meaning {
        branch,
        fold: folding!(RULES.syntax, PrereleaseRule::All, reach),
        misreadings: &[keep_last_operator, drop_last_joint],
        ..Meaning::of_terms(|term, context| {
            context
                .logic(term, |comparison, context| Ok(formula(comparison.op, expand(comparison, context)?)))
        })
    },
    library: Library {
        versions: Some(&Spelling { single_letters: false, ..Spelling::STRICT }),
        ..Library::PLAIN
    },
};

static BARE_WILDCARD: DefectKind =
    DefectKind { name: "bare-wildcard", summary: "a wildcard with no operator, such as `1.2.x`, is refused" };
static WILDCARD_AS_MISSING: DefectKind = DefectKind {
    name: "wildcard-as-missing",
    summary: "a wildcard is read as a missing number, so `<=2.4.x` ends at 2.4.0 and `*` is `0`",
};
static LESS_MINOR_ZERO: DefectKind = DefectKind {
    name: "less-minor-zero",
    summary: "`<` steps back a whole major when the minor is 0, and wraps around below 0",
};
static TILDE_MINOR_ZERO: DefectKind =
    DefectKind { name: "tilde-minor-zero", summary: "`~` runs to the next major when the minor is 0" };
static DROPPED_BOUND: DefectKind = DefectKind {
    name: "dropped-bound",
    summary: "an AND loses or replaces bounds unless it has one lower and one upper",
};
static REFUSED_AND: DefectKind = DefectKind {
    name: "refused-and",
    summary: "an AND is refused if it has two lower or two upper bounds, where a range from 0.0.0 counts as an upper bound",
};

static LAST_OPERATOR: DefectKind = DefectKind {
    name: "last-operator",
    summary: "of operators in a row only the last counts, so `=>` and `~>` are `>`",
};
static TRAILING_JOINT: DefectKind =
    DefectKind { name: "trailing-joint", summary: "a comma, `&&` or `||` at the end is ignored" };

type Release = [u64; 3];
const MAX: u64 = u64::MAX;
const LEAST: Release = [0; 3];
const GREATEST: Release = [MAX; 3];

/// The first and last release.
type Range = (Release, Release);
const EMPTY: Range = (GREATEST, LEAST);

fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    for (term, comparison) in branch.terms.iter().zip(branch.comparisons()) {
        let start = comparison.span.start..comparison.span.start;
        if comparison.upper.is_some() && term.joint == Some(Joint::Space) {
            checker.refuse(
                comparison.span.clone(),
                "needs a comma or `&&` before a hyphen range",
                Some(Edit::new(start, "&& ")),
            );
        } else if comparison.op == Op::Bare
            && comparison.upper.is_none()
            && !comparison.pattern.has_wildcard()
        {
            checker.refuse(
                comparison.span.clone(),
                "needs an operator before a version",
                Some(Edit::new(start, "=")),
            );
        }
    }
}

fn keep_last_operator(text: &str) -> Option<Misreading> {
    let operator = |at: usize| {
        [">=", "<=", "!=", ">", "<", "=", "~", "^"]
            .into_iter()
            .find(|symbol| text.as_bytes()[at..].starts_with(symbol.as_bytes()))
            .map(str::len)
    };
    let (mut edits, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let length = operator(at);
        let end = at + length.unwrap_or(1);
        if length.is_some() && operator(text.len() - text[end..].trim_start_matches(' ').len()).is_some() {
            edits.push(Edit::new(at..end, " ".repeat(end - at)));
        }
        at = end;
    }
    Some(Misreading { kind: &LAST_OPERATOR, span: edits.first()?.span.clone(), text: apply(text, edits) })
}

fn drop_last_joint(text: &str) -> Option<Misreading> {
    let text = text.trim_end_matches(' ');
    let kept = [",", "&&", "||"].into_iter().find_map(|joint| text.strip_suffix(joint))?;
    Some(Misreading { kind: &TRAILING_JOINT, span: kept.len()..text.len(), text: kept.to_owned() })
}

fn formula(op: Op, (first, last): Range) -> Formula {
    // No version lies between the greatest patch and the next minor, and a key holds only the latter.
    let end = if last[2] == MAX { Edge::beyond(&last, "0") } else { Edge::new(Side::After, &last, "") };
    let range = Formula::between(Edge::new(Side::Before, &first, ""), end);
    if op == Op::NotEqual { range.negated() } else { range }
}

fn padded(numbers: &[u64], filler: u64) -> Release {
    std::array::from_fn(|index| numbers.get(index).copied().unwrap_or(filler))
}

/// What [`expand`] gives in the default reading, for the shortcut.
#[inline(always)]
fn reach(ComparisonShape { op, pattern, upper }: ComparisonShape, _: Options) -> Option<Reach> {
    let last = upper.unwrap_or(pattern);
    let end = if last.has_wildcard { Limit::past(last.given) } else { Limit::Ceiling };
    let (low, high) = match op {
        Op::Bare if upper.is_some() || pattern.has_wildcard => (Limit::Floor, end),
        Op::GreaterOrEqual => (Limit::Floor, Limit::Top),
        Op::LessOrEqual => (Limit::Zero, end),
        _ if pattern.has_wildcard => return None,
        Op::Equal if pattern.given < 3 => (Limit::Floor, Limit::past(pattern.given)),
        Op::Equal => (Limit::Floor, Limit::Ceiling),
        Op::Greater => (Limit::next_release(pattern.given), Limit::Top),
        Op::Less => (Limit::Zero, Limit::Previous),
        Op::Caret => (Limit::Floor, Limit::past(if pattern.zeros > 0 { 2 } else { 1 })),
        Op::Tilde => (Limit::Floor, Limit::past(pattern.given.min(2))),
        _ => return None,
    };
    Some(Reach::between(low, high))
}

fn expand(comparison: &Comparison<'_>, context: &mut Context) -> Result<Range, Box<ConstraintProblem>> {
    let Comparison { op, pattern, span, .. } = comparison;
    let first = padded(&pattern.numbers, 0);
    if let Some(upper) = &comparison.upper {
        return Ok((first, padded(&upper.numbers, if upper.has_wildcard() { MAX } else { 0 })));
    }
    if *op == Op::Bare {
        context.refuses(&BARE_WILDCARD, span)?;
    }
    if let Some(expansion) = wildcard_expansion(*op, pattern)
        && !context.copies(&WILDCARD_AS_MISSING, span)
    {
        return Ok(expansion);
    }
    let [major, minor, patch] = first;
    let given = if context.is_partial(pattern) { pattern.given().max(1) } else { 3 };
    Ok(match op {
        Op::Bare | Op::Equal | Op::NotEqual => (first, padded(&first[..given], MAX)),
        Op::Greater => after(padded(&first[..given], MAX)).map_or(EMPTY, |next| (next, GREATEST)),
        Op::GreaterOrEqual => (first, GREATEST),
        Op::LessOrEqual => (LEAST, first),
        Op::Less if minor == 0 && (patch > 0 || major == 0) && context.copies(&LESS_MINOR_ZERO, span) => {
            (LEAST, [major.wrapping_sub(1), MAX, MAX])
        }
        Op::Less => before(first).map_or(EMPTY, |last| (LEAST, last)),
        Op::Caret if major == 0 => (first, [major, minor, MAX]),
        Op::Caret => (first, [major, MAX, MAX]),
        _ if pattern.given() < 2 || minor == 0 && context.copies(&TILDE_MINOR_ZERO, span) => {
            (first, [major, MAX, MAX])
        }
        Op::Tilde | Op::Pessimistic => (first, [major, minor, MAX]),
    })
}

/// What the manual makes of a wildcard, where that is not what a missing number gives.
fn wildcard_expansion(op: Op, pattern: &Pattern<'_>) -> Option<Range> {
    let (first, last) = (padded(&pattern.numbers, 0), padded(&pattern.numbers, MAX));
    match op {
        _ if !pattern.has_wildcard() => None,
        Op::GreaterOrEqual => None,
        Op::Greater => Some((after(first)?, last)),
        Op::Less | Op::LessOrEqual => Some((LEAST, last)),
        _ => (pattern.given() == 0).then_some((first, last)),
    }
}

fn after(release: Release) -> Option<Release> {
    successor(&release, MAX).map(|next| padded(&next, 0))
}

fn before(release: Release) -> Option<Release> {
    let index = release.iter().rposition(|&number| number > 0)?;
    let mut previous = padded(&release[..=index], MAX);
    previous[index] -= 1;
    Some(previous)
}

fn branch(branch: &Branch<'_>, context: &mut Context) -> Lowered {
    let (mut ranges, mut exclusions) = (Vec::new(), Vec::new());
    let mut kept = Some(Vec::new());
    for comparison in branch.comparisons() {
        let range = expand(comparison, context)?;
        if comparison.op == Op::NotEqual {
            exclusions.push(formula(Op::NotEqual, range));
        } else {
            ranges.push(range);
            kept.iter_mut().for_each(|kept: &mut Vec<Range>| kept.push(range));
        }
        kept =
            kept.and_then(|kept| if kept.len() + exclusions.len() > 1 { compact(&kept) } else { Some(kept) });
    }
    let meet = |ranges: &[Range]| ranges.iter().copied().reduce(|a, b| (a.0.max(b.0), a.1.min(b.1)));
    let range = match kept {
        None => context.refuses(&REFUSED_AND, &branch.span).map(|()| meet(&ranges))?,
        Some(kept) if meet(&kept) != meet(&ranges) && context.copies(&DROPPED_BOUND, &branch.span) => {
            meet(&kept)
        }
        Some(_) => meet(&ranges),
    };
    Ok(Formula::all(exclusions.into_iter().chain(range.map(|range| formula(Op::Equal, range)))))
}

/// What the library keeps of an AND's ranges each time that it adds a term, unless it refuses them.
fn compact(ranges: &[Range]) -> Option<Vec<Range>> {
    let (mut lower, mut upper, mut kept) = (None, None, Vec::new());
    for &(first, last) in ranges {
        if first == LEAST || last == GREATEST {
            let earlier = if first == LEAST { upper.replace(last) } else { lower.replace(first) };
            if earlier.is_some() {
                return None;
            }
        } else if let (Some(lower), Some(upper)) = (lower, upper) {
            if first < lower || last > upper {
                return None;
            }
            // Repeats change nothing after the second, and would make this quadratic.
            if kept.len() < 2 || kept[kept.len() - 2..] != [(first, last); 2] {
                kept.push((first, last));
            }
        } else {
            (lower, upper) = (Some(first), Some(last));
        }
    }
    kept.extend(lower.zip(upper));
    Some(kept)
}
