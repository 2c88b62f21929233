//! `aqua-version`: `pkg/version` of aquasecurity/go-version at 22b0116.

use crate::Options;
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered};
use crate::lower::defect::DefectKind;
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Library, Meaning, Or, Rules, Syntax, labels};
use crate::lower::shape::ComparisonShape;
use crate::set::Formula;
use crate::syntax::{Branch, Comparison, Joint, Op};
use crate::version::spelling::Spelling;

pub(super) const VERSIONS: Spelling = Spelling { empty: false, toolchain: false, ..Spelling::ANY };

pub(super) const LIBRARY: Library = Library {
    caveat: |text| {
        labels(text)
            .any(|label| label == "x" || label == "X")
            .then_some("the library takes the identifier `x` for a wildcard")
    },
    ..Library::PLAIN
};

pub(super) static RULES: Rules = Rules {
    name: "aqua-version",
    aliases: &["trivy"],
    tools: "Trivy",
    family: "Trivy",
    versions: VERSIONS,
    syntax: Syntax {
        operators: &["", "=", "==", "!=", ">", ">=", "=>", "<", "<=", "=<", "~", "~>", "^"],
        and: &[Joint::Comma, Joint::Space, Joint::Nothing],
        trailing_comma: true,
        or: Or::Yes,
        bounds: VERSIONS,
        extra,
        ..Syntax::BASIC
    },
    meaning: Meaning {
        fold: folding!(RULES.syntax, PrereleaseRule::All, reach),
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: LIBRARY,
};

static PRERELEASE_UPPER_BOUND: DefectKind = DefectKind {
    name: "prerelease-upper-bound",
    summary: "the upper bound of `~1-beta`, `~1.2-beta` or `~>1-beta` keeps the prerelease",
};

/// `1.2x` is a slip for a wildcard, which the library half honours by accident.
fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    for Comparison { pattern, .. } in branch.comparisons() {
        if matches!(pattern.labels().split(['.', '+']).next(), Some("x" | "X")) {
            checker.refuse(pattern.span(), "has no wildcards", None);
        }
    }
}

/// Of any operator but `!=`.
#[inline(always)]
fn reach(ComparisonShape { op, pattern, .. }: ComparisonShape, _: Options) -> Reach {
    let end = match op {
        Op::Tilde => Limit::next_release(pattern.tilde_keeps()),
        Op::Pessimistic => Limit::next_release(pattern.pessimistic_keeps()),
        Op::Caret => Limit::next_release(pattern.caret_keeps()),
        _ => Limit::Ceiling,
    };
    Reach::compared(op, Limit::Floor, end)
}

fn comparison(
    whole @ Comparison { op, pattern, span, .. }: &Comparison<'_>,
    context: &mut Context,
) -> Lowered {
    let reach = reach(whole.shape(), context.options);
    let keeps_all = reach.releases[1] == Limit::next_release(pattern.given()) && *op != Op::Caret;
    Ok(match op {
        Op::NotEqual => pattern.compared(*op),
        _ if keeps_all && pattern.is_prerelease() && context.copies(&PRERELEASE_UPPER_BOUND, span) => {
            Formula::between(pattern.floor(), pattern.raised(pattern.given(), pattern.prerelease))
        }
        _ => reach.formula(whole),
    })
}
