//! `cargo`: the semver crate 1.0.28.

use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered};
use crate::lower::rules::{Blanks, Library, Meaning, Rules, Syntax};
use crate::set::Formula;
use crate::syntax::{Branch, Comparison, Op};
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "cargo",
    alias: None,
    versions: Spelling::STRICT,
    syntax: Syntax {
        operators: &["", "^", "~", "=", ">=", "<", ">", "<="],
        wildcards: "*xX",
        blanks: Blanks::Space,
        extra,
        ..Syntax::BASIC
    },
    meaning: Meaning {
        branch,
        prereleases: "A prerelease matches only if a comparison names a prerelease with the same numbers.",
        has_defects: false,
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library::PLAIN,
};

const MOST_COMPARISONS: usize = 32;

fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    if let Some(term) = branch.terms.get(MOST_COMPARISONS) {
        checker.refuse(term.span.clone(), "allows at most 32 comparisons", None);
    }
    for Comparison { pattern, span, .. } in branch.comparisons() {
        if pattern.given() == 0 && branch.span.len() > 1 {
            checker.refuse(span.clone(), "allows a wild major number only as `*`, with nothing else", None);
        } else if pattern.given() < 3 && !pattern.labels().is_empty() {
            checker.needs_three_numbers(pattern, "before a prerelease or build metadata");
        }
    }
}

fn branch(branch: &Branch<'_>, context: &mut Context) -> Lowered {
    let terms = context.all_terms(branch)?;
    Ok(context.gated_to_numbers(terms, branch.comparisons().flat_map(Comparison::patterns)))
}

fn comparison(Comparison { op, pattern, .. }: &Comparison<'_>, context: &mut Context) -> Lowered {
    let partial = context.is_partial(pattern);
    let op = if *op == Op::Bare && !pattern.has_wildcard() { Op::Caret } else { *op };
    // A partial version equals only the releases that start with it.
    let equal = || context.gated(pattern.block(), false);
    let greater = || Formula::above(pattern.past(pattern.given()));
    let less = || Formula::below(pattern.first());
    Ok(match op {
        Op::Caret => Formula::between(
            if partial { pattern.first() } else { pattern.floor() },
            pattern.past(pattern.caret_keeps()),
        ),
        Op::Tilde if pattern.given() < 3 => equal(),
        Op::Tilde => Formula::between(pattern.floor(), pattern.past(2)),
        _ if !partial => pattern.compared(op),
        Op::Greater => greater(),
        Op::GreaterOrEqual => equal().or(greater()),
        Op::Less => less(),
        Op::LessOrEqual => equal().or(less()),
        _ => equal(),
    })
}
