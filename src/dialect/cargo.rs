//! `cargo`: the semver crate 1.0.28.

use crate::Options;
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered};
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Blanks, Library, Meaning, Rules, Syntax};
use crate::lower::shape::ComparisonShape;
use crate::syntax::{Branch, Comparison, Op};
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "cargo",
    aliases: &["rust"],
    tools: "Cargo",
    family: "Rust",
    versions: Spelling::STRICT,
    syntax: Syntax {
        operators: &["", "^", "~", "=", ">=", "<", ">", "<="],
        wildcards: "*xX",
        bounds: Spelling { short_labels: false, ..Syntax::BASIC.bounds },
        blanks: Blanks::Space,
        extra,
        ..Syntax::BASIC
    },
    meaning: Meaning {
        branch,
        prereleases: "A prerelease matches only if a comparison names a prerelease with the same numbers.",
        has_defects: false,
        fold: folding!(RULES.syntax, PrereleaseRule::SameNumbers, reach),
        ..Meaning::of_terms(|term, context| {
            context.logic(term, |comparison, context| {
                Ok(reach(comparison.shape(), context.options).formula(comparison))
            })
        })
    },
    library: Library { aside, ..Library::PLAIN },
};

/// Whoever names a prerelease mostly wants that very one.
fn aside(tree: &crate::syntax::Tree<'_>) -> Option<String> {
    let bare =
        tree.comparisons().into_iter().find(|bound| bound.op == Op::Bare && bound.pattern.is_prerelease())?;
    Some(format!(
        "without an operator, Cargo reads `{0}` as the caret range `^{0}`; `={0}` pins it",
        bare.pattern.text
    ))
}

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

#[inline(always)]
fn reach(ComparisonShape { op, pattern, .. }: ComparisonShape, options: Options) -> Reach {
    let (partial, past) = (pattern.is_partial(options), Limit::past(pattern.given));
    let op = if op == Op::Bare && !pattern.has_wildcard { Op::Caret } else { op };
    match op {
        Op::Caret => Reach::between(
            if partial { Limit::First } else { Limit::Floor },
            Limit::past(pattern.caret_keeps()),
        ),
        Op::Tilde if pattern.given >= 3 => Reach::between(Limit::Floor, Limit::Past(2)),
        _ if !partial && op != Op::Tilde => Reach::compared(op, Limit::Floor, Limit::Ceiling),
        Op::Greater | Op::Less => Reach::compared(op, Limit::First, past),
        _ if options.include_prerelease => Reach::compared(op, Limit::First, past),
        // A partial version equals only the releases that start with it.
        _ => Reach {
            prereleases: Reach::compared(op, past, Limit::First).prereleases,
            ..Reach::compared(op, Limit::First, past)
        },
    }
}
