//! `composer`: `Semver::satisfies` of composer/semver 3.3.2.

use crate::lower::bounds::compared_to;
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered};
use crate::lower::defect::DefectKind;
use crate::lower::rules::{Blanks, Library, Meaning, Or, Ranges, Rules, Syntax};
use crate::order::Order;
use crate::order::bytes::{Bytes, raised};
use crate::order::composer::{ABOVE_BRANCHES, Modifier, encode_normalized, normalize};
use crate::set::{Edge, Formula, Side};
use crate::syntax::{Branch, Comparison, ConstraintProblem, Joint, Op, Pattern, Tree, Wrapper};
use crate::version::Version;
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "composer",
    aliases: &["php"],
    tools: "Composer",
    family: "PHP",
    versions: Spelling::of(Order::Composer),
    syntax: Syntax {
        operators: &["^", "~", ">=", "<", "", "=", "==", "!=", "<>", ">", "<="],
        and: &[Joint::Space, Joint::Comma],
        or: Or::AlsoSingle,
        ranges: Ranges::Spaced,
        wrappers: &[Wrapper::Alias],
        blanks: Blanks::Space,
        extra,
        ..Syntax::worded(Order::Composer)
    },
    meaning: Meaning {
        tree,
        ..Meaning::of_terms(|term, context| {
            context.logic(term, |comparison, _| Ok(formula(&bounds(comparison)?)))
        })
    },
    library: Library {
        proviso: |version| {
            version.is_prerelease().then_some("Composer installs it only if the root package allows its stability: by `minimum-stability`, by a flag such as `@beta`, or by requiring such a version itself")
        },
        starts: &["v", "0"],
        endings: &[
            "-dev", "-alpha1", "a", "-beta2", "-beta10", ".b.2.1", "-RC1", "-rc2", "rc", "-p1", "-patch",
            "-stable", "+b7", ".*", ".x", ".x-dev", "@dev", "@beta",
        ],
        ..Library::PLAIN
    },
};

static MERGED_RANGES: DefectKind = DefectKind {
    name: "merged-ranges",
    summary: "two `||` branches are joined where one ends and the next starts, even if one of them is empty",
};

/// An operator and a normalized version. The library turns every term into these.
type Bound = (Op, String);
type Bounds = Result<Vec<Bound>, Box<ConstraintProblem>>;

fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    for Comparison { op, symbol, pattern, span, upper } in branch.comparisons() {
        let gap = span.start + symbol.len()..pattern.start;
        if !gap.is_empty() && (matches!(op, Op::Caret | Op::Tilde) || pattern.text.contains('@')) {
            checker.mend(gap, "allows no space here", "");
        }
        if let Some(hyphen) =
            upper.as_ref().map(|upper| pattern.span().end..upper.start).filter(|hyphen| hyphen.len() > 3)
        {
            checker.mend(hyphen, "allows one space on each side of the hyphen of a range", " - ");
        }
        if upper.as_deref().unwrap_or(pattern).text.ends_with('-') || pattern.text.ends_with('-') {
            checker.refuse(span.clone(), "allows no version that ends in a hyphen", None);
        }
    }
}

fn tree(tree: &Tree<'_>, context: &mut Context) -> Lowered {
    let mut branches: Vec<Vec<Bound>> = Vec::new();
    for branch in &tree.branches {
        let own = branch.comparisons().map(bounds).collect::<Result<Vec<_>, _>>()?.concat();
        if let (
            Some([(Op::GreaterOrEqual, _), end @ (Op::Less, _)]),
            [(Op::GreaterOrEqual, start), new_end @ (Op::Less | Op::LessOrEqual, _)],
        ) = (branches.last_mut().map(Vec::as_mut_slice), &own[..])
            && end.1 == *start
            && context.copies(&MERGED_RANGES, &branch.span)
        {
            end.clone_from(new_end);
        } else {
            branches.push(own);
        }
    }
    Ok(Formula::any(branches.iter().map(|bounds| formula(bounds))))
}

fn formula(bounds: &[Bound]) -> Formula {
    let version = |normalized: &str| {
        let mut bytes = Bytes::new();
        let is_prerelease = encode_normalized(normalized, &mut bytes);
        Version::encoded(Order::Composer, normalized.as_bytes(), &bytes, is_prerelease)
    };
    // A branch equals only itself, and is neither above nor below anything.
    let first = Version::encoded(Order::Composer, b"dev-*", &[ABOVE_BRANCHES], true);
    let versions = || Formula::above(Edge::BOTTOM.for_prereleases(Edge::beside(Side::After, &first)));
    Formula::all(bounds.iter().map(|(op, normalized)| {
        // No release lies between 2.0.0.0-dev and 2.0.0.0, which is the plainer bound for releases.
        let release = normalized
            .strip_suffix("-dev")
            .filter(|release| !release.contains('-') && release.matches('.').count() == 3);
        let edge = |release: &str| {
            let plain = Version::encoded(
                Order::Composer,
                release.strip_suffix(".0").unwrap_or(release).as_bytes(),
                &Order::Composer.bytes(release.as_bytes()),
                false,
            );
            Edge::beside(Side::Before, &plain)
                .for_prereleases(Edge::beside(Side::Before, &version(normalized)))
        };
        match (
            op,
            release.filter(|release| normalize(release.as_bytes()).is_ok_and(|same| same == **release)),
        ) {
            _ if normalized.starts_with("dev-") && (op.is_lower() || op.is_upper()) => Formula::nothing(),
            (Op::GreaterOrEqual, Some(release)) => Formula::above(edge(release)),
            (Op::Less, Some(release)) => Formula::below(edge(release)).and(versions()),
            (Op::Less | Op::LessOrEqual, _) => compared_to(*op, &version(normalized)).and(versions()),
            (Op::Bare, _) => Formula::everything(),
            _ => compared_to(*op, &version(normalized)),
        }
    }))
}

fn normalized(text: &str, pattern: &Pattern<'_>) -> Result<String, Box<ConstraintProblem>> {
    normalize(text.as_bytes()).map_err(|error| {
        let problem = ConstraintProblem::in_version(&error.error(text), pattern.start);
        let span = problem.span.start.min(pattern.span().end)..problem.span.end.min(pattern.span().end);
        Box::new(ConstraintProblem { span, ..problem })
    })
}

/// The first version whose first `kept` numbers are above those given.
fn beyond(numbers: &[&str], kept: usize) -> String {
    let mut numbers: Vec<String> = numbers.iter().take(kept).map(|&number| number.to_owned()).collect();
    let last = numbers.pop().unwrap_or_default();
    numbers.push(raised(last.trim_start_matches('0')));
    numbers.resize(4, "0".to_owned());
    numbers.join(".") + "-dev"
}

/// A version in a range: its one to four numbers, and whether a modifier follows them.
fn in_range<'t>(
    text: &'t str,
    pattern: &Pattern<'_>,
) -> Result<(Vec<&'t str>, bool), Box<ConstraintProblem>> {
    normalized(text, pattern)?;
    let text = text.split('+').next().unwrap_or_default().trim_start_matches(['v', 'V']);
    let core = text
        .split(|c: char| !c.is_ascii_digit() && c != '.')
        .next()
        .unwrap_or_default()
        .trim_end_matches('.');
    let numbers: Vec<&str> = core.split('.').collect();
    match Modifier::read(&text.as_bytes()[core.len()..]) {
        Ok(modifier)
            if numbers.len() <= 4 && (modifier.stability.is_some() || modifier.is_dev || core == text) =>
        {
            Ok((numbers, core != text))
        }
        _ if is_numbered_branch(text) && numbers.len() < 4 => Ok((numbers, true)),
        _ => Err(Box::new(ConstraintProblem::new(
            pattern.span(),
            "expected up to four numbers and a stability",
        ))),
    }
}

/// As `2.0.x-dev`.
fn is_numbered_branch(text: &str) -> bool {
    [".x-dev", ".X-dev", ".*-dev"].iter().any(|ending| text.ends_with(ending))
}

/// `Op::Bare` stands for every version.
fn bounds(Comparison { op, pattern, upper, .. }: &Comparison<'_>) -> Bounds {
    let flags = ["stable", "RC", "beta", "alpha", "dev"];
    let flagged = pattern.text.rsplit_once('@').and_then(|(text, flag)| {
        Some((text, flags.into_iter().find(|known| known.eq_ignore_ascii_case(flag))?, flag))
    });
    let (text, flag) = match flagged {
        Some((text, known, flag)) if upper.is_none() && (known != "stable" || flag == known) => {
            (text, Some(known).filter(|&flag| flag != "stable"))
        }
        _ => (pattern.text, None),
    };
    // A commit after a branch plays no part.
    let is_branch = |name: &&str| name.starts_with("dev-") || name.ends_with(".x-dev");
    let text = text
        .split_once('#')
        .filter(|(_, commit)| !commit.is_empty())
        .map(|(name, _)| name)
        .filter(is_branch)
        .unwrap_or(text);
    let from = |low: String, high: String| Ok(vec![(Op::GreaterOrEqual, low), (Op::Less, high)]);
    if let Some(upper) = upper {
        let ((_, low_is_modified), (numbers, is_modified)) =
            (in_range(text, pattern)?, in_range(upper.text, upper)?);
        let low = normalized(text, pattern)? + if low_is_modified { "" } else { "-dev" };
        return match numbers.len() > 2 || is_modified {
            true => Ok(vec![(Op::GreaterOrEqual, low), (Op::LessOrEqual, normalized(upper.text, upper)?)]),
            false => from(low, beyond(&numbers, numbers.len())),
        };
    }
    if matches!(op, Op::Tilde | Op::Caret) {
        let (numbers, is_modified) = in_range(text, pattern)?;
        let kept = match op {
            Op::Tilde => (numbers.len() + usize::from(is_numbered_branch(text))).max(2) - 1,
            _ => 1 + numbers[..numbers.len().min(3) - 1].iter().take_while(|&&number| number == "0").count(),
        };
        return from(
            normalized(&format!("{text}{}", if is_modified { "" } else { "-dev" }), pattern)?,
            beyond(&numbers, kept),
        );
    }
    let parts: Vec<&str> = text.strip_prefix('v').unwrap_or(text).split('.').collect();
    let given = parts
        .iter()
        .take_while(|part| (1..=18).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit()))
        .count();
    let is_wild =
        given < parts.len().min(4) && parts[given..].iter().all(|part| matches!(*part, "x" | "X" | "*"));
    if *op == Op::Bare && (is_wild || text.is_empty()) {
        let first = [&parts[..given], &["0"; 4][given..]].concat().join(".") + "-dev";
        return match given {
            0 if text.len() <= 1 => Ok(vec![(Op::Bare, first)]),
            0 => Ok(vec![(Op::GreaterOrEqual, first)]),
            _ if first == "0.0.0.0-dev" => Ok(vec![(Op::Less, beyond(&parts, given))]),
            _ => from(first, beyond(&parts, given)),
        };
    }
    let (op, mut version) = (if *op == Op::Bare { Op::Equal } else { *op }, normalized(text, pattern)?);
    // The library looks for `RC` in the text after it has made that lower case.
    let is_modified = |(at, _): (usize, &str)| {
        Modifier::read(&text.as_bytes()[at + 1..]).is_ok_and(|modifier| modifier.stability != Some("RC"))
    };
    match flag.filter(|_| {
        op != Op::Equal && !["dev", "alpha", "beta", "RC"].iter().any(|word| version.contains(word))
    }) {
        Some(flag) => version = format!("{version}-{flag}"),
        None if matches!(op, Op::Less | Op::GreaterOrEqual) && !text.match_indices('-').any(is_modified) => {
            version.push_str("-dev")
        }
        None => {}
    }
    Ok(vec![(op, version)])
}
