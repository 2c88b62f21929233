//! `npm`: node-semver 7.8.6.

mod loose;

use crate::error::ErrorKind;
use crate::lower::bounds::compared_to_stretch;
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered};
use crate::lower::rules::{Blanks, Empty, Library, Meaning, Or, Ranges, Rules, Syntax};
use crate::set::{Edge, Formula, Side};
use crate::syntax::{Branch, Comparison, ConstraintProblem, Joint, Op, Pattern, Tree};
use crate::version::spelling::Spelling;

/// JavaScript's largest exact integer.
const MAX_NUMBER: u64 = (1 << 53) - 1;
const VERSIONS: Spelling =
    Spelling { prefix: true, padding: true, max_number: MAX_NUMBER, max_length: 256, ..Spelling::STRICT };

const LOOSE_VERSIONS: Spelling =
    Spelling { leading_zeros: true, prerelease_zeros: true, optional_hyphen: true, ..VERSIONS };

pub(super) static RULES: Rules = Rules {
    name: "npm",
    alias: None,
    versions: VERSIONS,
    syntax: Syntax {
        operators: &["^", "", "~", ">=", "<", "=", ">", "<=", "~>", "==", "~=", "^="],
        and: &[Joint::Space],
        or: Or::Yes,
        ranges: Ranges::Spaced,
        wildcards: "xX*",
        number_after_wildcard: true,
        bounds: Spelling { short: true, ..VERSIONS },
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

fn comparison(Comparison { op, pattern, upper, .. }: &Comparison<'_>, context: &mut Context) -> Lowered {
    let partial = context.is_partial(pattern);
    if let Some(upper) = upper {
        let is_open = partial || !pattern.is_prerelease();
        let end = if context.is_partial(upper) {
            past(upper, upper.given())?
        } else if context.options.include_prerelease && !upper.is_prerelease() {
            past(upper, 3)?
        } else {
            upper.ceiling()
        };
        return Ok(Formula::between(start(pattern, is_open, !partial, context), end));
    }
    Ok(match op {
        Op::Tilde | Op::Pessimistic => {
            Formula::between(start(pattern, partial, false, context), past(pattern, pattern.tilde_keeps())?)
        }
        Op::Caret => {
            Formula::between(start(pattern, partial, false, context), past(pattern, pattern.caret_keeps())?)
        }
        Op::GreaterOrEqual => Formula::above(start(pattern, partial, !partial, context)),
        _ if !partial => pattern.compared(*op),
        Op::Less => Formula::below(pattern.first()),
        Op::Greater if !context.options.include_prerelease => {
            past(pattern, pattern.given())?;
            Formula::above(pattern.next_release(pattern.given()))
        }
        _ => compared_to_stretch(*op, start(pattern, true, false, context), past(pattern, pattern.given())?),
    })
}

/// A lower bound. If it `is_open`, the pattern's own prerelease is ignored, and all are let in with
/// `include-prerelease`. The library deletes `>=0.0.0`, unless it was copied `verbatim` with a `v`.
fn start(pattern: &Pattern<'_>, is_open: bool, verbatim: bool, context: &Context) -> Edge {
    let prerelease = if is_open { "" } else { pattern.prerelease };
    let is_zero = prerelease.is_empty() && pattern.numbers.iter().all(|&number| number == 0);
    match context.options.include_prerelease {
        true if is_open => pattern.first(),
        false if is_zero && !(verbatim && pattern.has_prefix()) => Edge::BOTTOM,
        _ => Edge::new(Side::Before, &pattern.numbers, prerelease),
    }
}

/// The library writes an upper bound out as a version, so the raised number must be one too.
fn past(pattern: &Pattern<'_>, kept: usize) -> Result<Edge, Box<ConstraintProblem>> {
    if kept.checked_sub(1).and_then(|last| pattern.numbers.get(last)) == Some(&MAX_NUMBER) {
        let message = format!("the upper bound is over this dialect's limit of {MAX_NUMBER}");
        return Err(Box::new(ConstraintProblem::new(pattern.span(), message).of_kind(ErrorKind::Limit)));
    }
    Ok(pattern.past(kept))
}
