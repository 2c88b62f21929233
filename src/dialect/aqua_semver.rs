//! `aqua-semver`: `pkg/semver` of aquasecurity/go-version at 22b0116.

use super::aqua_version;
use crate::Options;
use crate::lower::context::{Context, Lowered};
use crate::lower::defect::{DefectKind, Misreading};
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Empty, Library, Meaning, Or, Rules, Syntax};
use crate::lower::shape::ComparisonShape;
use crate::set::Formula;
use crate::syntax::{Comparison, Joint, Op};
use crate::text::{Edit, apply};
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "aqua-semver",
    aliases: &[],
    tools: "Trivy on Cargo",
    family: "Trivy",
    versions: Spelling::STRICT,
    syntax: Syntax {
        operators: &["", "=", "==", "!=", ">", ">=", "=>", "<", "<=", "=<", "~", "^"],
        and: &[Joint::Comma, Joint::Space, Joint::Nothing],
        trailing_comma: true,
        or: Or::Yes,
        wildcards: "xX*",
        bounds: Spelling {
            long: false,
            optional_hyphen: false,
            tilde: false,
            toolchain: false,
            ..Spelling::ANY
        },
        empty: Empty::Branch,
        ..Syntax::BASIC
    },
    meaning: Meaning {
        branch: |branch, context| {
            context.all_terms(branch).map(|terms| context.gated(terms, !branch.terms.is_empty()))
        },
        misreadings: &[ignore_number_after_wildcard],
        prereleases: "A prerelease matches only if each comparison names a prerelease.",
        fold: folding!(RULES.syntax, PrereleaseRule::NeedsFullLowering, reach),
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library { options: &["include-prerelease", "zero-padding"], ..aqua_version::LIBRARY },
};

static PARTIAL_PRERELEASE: DefectKind = DefectKind {
    name: "partial-prerelease",
    summary: "a comparison with a prerelease and a missing or wild number matches nothing",
};

static NUMBER_AFTER_WILDCARD: DefectKind = DefectKind {
    name: "number-after-wildcard",
    summary: "in `=` and `!=`, a number after a wildcard is ignored, so `1.*.0` is `1.*`",
};

fn ignore_number_after_wildcard(text: &str) -> Option<Misreading> {
    let (tree, _) = crate::Dialect::AquaSemver.examine(text);
    let (tree, mut edits) = (tree?, Vec::new());
    for Comparison { pattern, .. } in tree.comparisons().into_iter().filter(|term| {
        matches!(term.op, Op::Bare | Op::Equal | Op::NotEqual)
            && term.pattern.has_number_after_wildcard()
            && term.pattern.parts <= 3
    }) {
        let wild = pattern.core.find(['x', 'X', '*'])?;
        edits.push(Edit::new(pattern.core_span().start + wild + 1..pattern.core_span().end, ""));
    }
    Some(Misreading {
        kind: &NUMBER_AFTER_WILDCARD,
        span: edits.first()?.span.clone(),
        text: apply(text, edits),
    })
}

/// `!=` has the reach of `=`.
#[inline(always)]
fn reach(ComparisonShape { op, pattern, .. }: ComparisonShape, options: Options) -> Reach {
    let is_stretch = pattern.is_partial(options) && op != Op::Less;
    let end = match op {
        Op::Tilde => Limit::next_release(pattern.tilde_keeps()),
        Op::Caret => Limit::next_release(pattern.caret_keeps()),
        _ if is_stretch => Limit::past(pattern.given),
        _ => Limit::Ceiling,
    };
    Reach::compared(op, if is_stretch && !pattern.is_prerelease { Limit::First } else { Limit::Floor }, end)
}

fn comparison(
    whole @ Comparison { op, pattern, span, .. }: &Comparison<'_>,
    context: &mut Context,
) -> Lowered {
    if context.is_partial(pattern) && pattern.is_prerelease() && context.copies(&PARTIAL_PRERELEASE, span) {
        return Ok(Formula::nothing());
    }
    let formula = reach(whole.shape(), context.options).formula(whole);
    let formula = if *op == Op::NotEqual { formula.negated() } else { formula };
    Ok(context.gated(formula, pattern.is_prerelease()))
}
