//! `npm`: node-semver 7.8.6.

mod loose;

use crate::Options;
use crate::error::ErrorKind;
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered};
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Blanks, Empty, Library, Meaning, Or, Ranges, Rules, Syntax};
use crate::lower::shape::{ComparisonShape, PatternShape};
use crate::set::Formula;
use crate::syntax::{Branch, Comparison, ConstraintProblem, Joint, Op, Tree};
use crate::version::spelling::Spelling;

/// JavaScript's largest exact integer.
const MAX_NUMBER: u64 = (1 << 53) - 1;
const VERSIONS: Spelling =
    Spelling { prefix: true, padding: true, max_number: MAX_NUMBER, max_length: 256, ..Spelling::STRICT };

const LOOSE_VERSIONS: Spelling =
    Spelling { leading_zeros: true, prerelease_zeros: true, optional_hyphen: true, ..VERSIONS };

pub(super) static RULES: Rules = Rules {
    name: "npm",
    aliases: &["yarn", "pnpm"],
    tools: "npm, Yarn, pnpm",
    family: "JavaScript",
    versions: VERSIONS,
    syntax: Syntax {
        operators: &["^", "", "~", ">=", "<", "=", ">", "<=", "~>", "==", "~=", "^="],
        and: &[Joint::Space],
        or: Or::Yes,
        ranges: Ranges::Spaced,
        wildcards: "xX*",
        number_after_wildcard: true,
        bounds: Spelling { short: true, short_labels: false, ..VERSIONS },
        empty: Empty::Branch,
        blanks: Blanks::Unicode,
        extra,
        ..Syntax::BASIC
    },
    meaning: Meaning {
        tree,
        branch: |branch, context| context.all_terms(branch).map(|terms| gated(terms, branch, context)),
        prereleases: "A prerelease matches only in a `||` branch that names a prerelease with the same numbers.",
        has_defects: false,
        fold: folding!(RULES.syntax, PrereleaseRule::SameNumbers, reach),
        loose: Some((loose::loosen, &LOOSE_VERSIONS)),
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library { options: &["include-prerelease", "loose"], ..Library::PLAIN },
};

fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    for comparison in branch.comparisons() {
        let Comparison { op, pattern, upper, span, symbol } = comparison;
        if upper.is_some() && branch.terms.len() > 1 {
            checker.refuse(span.clone(), "allows nothing else in the branch of a hyphen range", None);
        }
        if *symbol == "==" && (pattern.given() == 3 || pattern.start > span.start + 2) {
            checker.mend(span.start..span.start + 2, "writes `==` as `=`", "=");
        }
        if upper.is_none()
            && !matches!(op, Op::Tilde | Op::Pessimistic | Op::Caret)
            && pattern.has_number_after_wildcard()
        {
            checker.refuse(pattern.span(), "allows no number after a wildcard", None);
        }
        for pattern in comparison.patterns().filter(|pattern| pattern.is_prerelease() && pattern.parts < 3) {
            checker.needs_three_numbers(pattern, "before a prerelease");
        }
    }
}

fn gated(terms: Formula, branch: &Branch<'_>, context: &Context) -> Formula {
    context.gated_to_numbers(terms, branch.comparisons().flat_map(Comparison::patterns))
}

/// A branch with no bound at all replaces the others, and so drops the prereleases that they name.
fn tree(tree: &Tree<'_>, context: &mut Context) -> Lowered {
    if let [only] = tree.branches.as_slice() {
        return context.branch(only);
    }
    let ungated = context.each(&tree.branches, Context::all_terms)?;
    let mut branches = Vec::new();
    for (terms, branch) in ungated.into_iter().zip(&tree.branches) {
        let unbounded = terms == Formula::everything();
        let formula = gated(terms, branch, context);
        if unbounded && formula == Formula::releases() {
            return Ok(formula);
        }
        branches.push(formula);
    }
    Ok(Formula::any(branches))
}

fn comparison(comparison: &Comparison<'_>, context: &mut Context) -> Lowered {
    let (reach, pattern) = (reach(comparison.shape(), context.options), comparison.last_pattern());
    // The library writes an upper bound out as a version, so the raised number must be one too.
    let is_over = |limit: &Limit| matches!(*limit, Limit::Past(kept @ 1..) | Limit::NextRelease(kept @ 1..) if pattern.numbers.get(usize::from(kept) - 1) == Some(&MAX_NUMBER));
    if reach.releases.iter().any(is_over) {
        let message = format!("the upper bound is over this dialect's limit of {MAX_NUMBER}");
        return Err(Box::new(ConstraintProblem::new(pattern.span(), message).of_kind(ErrorKind::Limit)));
    }
    Ok(reach.formula(comparison))
}

#[inline(always)]
fn reach(ComparisonShape { op, pattern, upper }: ComparisonShape, options: Options) -> Reach {
    let partial = pattern.is_partial(options);
    let start = |is_open: bool, verbatim: bool| start(pattern, is_open, verbatim, options);
    if let Some(upper) = upper {
        let end = if upper.is_partial(options) {
            Limit::past(upper.given)
        } else if options.include_prerelease && !upper.is_prerelease {
            Limit::Past(3)
        } else {
            Limit::Ceiling
        };
        return Reach::between(start(partial || !pattern.is_prerelease, !partial), end);
    }
    match op {
        Op::Tilde | Op::Pessimistic => {
            Reach::between(start(partial, false), Limit::past(pattern.tilde_keeps()))
        }
        Op::Caret => Reach::between(start(partial, false), Limit::past(pattern.caret_keeps())),
        Op::GreaterOrEqual => Reach::between(start(partial, !partial), Limit::Top),
        _ if !partial => Reach::compared(op, Limit::Floor, Limit::Ceiling),
        Op::Less => Reach::between(Limit::Bottom, Limit::First),
        Op::Greater if !options.include_prerelease => {
            Reach::between(Limit::next_release(pattern.given), Limit::Top)
        }
        _ => Reach::compared(op, start(true, false), Limit::past(pattern.given)),
    }
}

/// A lower bound. If it `is_open`, the pattern's own prerelease is ignored, and all are let in with
/// `include-prerelease`. The library deletes `>=0.0.0`, unless it was copied `verbatim` with a `v`.
#[inline(always)]
fn start(pattern: PatternShape, is_open: bool, verbatim: bool, options: Options) -> Limit {
    let is_zero = (is_open || !pattern.is_prerelease) && pattern.is_zero();
    match options.include_prerelease {
        true if is_open => Limit::First,
        false if is_zero && !(verbatim && pattern.has_prefix) => Limit::Bottom,
        _ if is_open => Limit::Release,
        _ => Limit::Floor,
    }
}
