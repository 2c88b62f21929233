//! `masterminds`: Masterminds/semver 3.4.0.

pub(super) mod hyphen;

use crate::Options;
use crate::error::Span;
use crate::lower::context::{Context, Lowered};
use crate::lower::defect::DefectKind;
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Library, Meaning, Or, Ranges, Rules, Syntax};
use crate::lower::shape::{ComparisonShape, PatternShape};
use crate::set::{Formula, Test};
use crate::syntax::{Branch, Comparison, Joint, Op, Pattern};
use crate::version::spelling::Spelling;

pub(super) const VERSIONS: Spelling =
    Spelling { prefix: true, short: true, leading_zeros: true, ..Spelling::STRICT };

pub(super) const SYNTAX: Syntax = Syntax {
    operators: &[">=", "<", "^", "", "=", "~", "~>", ">", "<=", "!=", "=>", "=<"],
    and: &[Joint::Comma, Joint::Space],
    or: Or::Yes,
    ranges: Ranges::Spaced,
    wildcards: "xX*",
    number_after_wildcard: true,
    bounds: VERSIONS,
    ..Syntax::BASIC
};

pub(super) const MEANING: Meaning = Meaning {
    branch,
    prereleases: "A prerelease matches only in a `||` branch that names a prerelease.",
    misreadings: &[|text| hyphen::rewrite(text, " ")],
    ..Meaning::of_terms(|term, context| context.logic(term, comparison))
};

pub(super) static RULES: Rules = Rules {
    name: "masterminds",
    aliases: &["helm", "flux", "argocd", "crossplane"],
    tools: "Helm, Flux, Argo CD",
    family: "Helm",
    versions: VERSIONS,
    syntax: SYNTAX,
    meaning: Meaning { fold: folding!(SYNTAX, PrereleaseRule::IfNamed, whole_reach), ..MEANING },
    library: Library { pinning_tools: &["argocd"], ..Library::WITH_PRERELEASE_OPTION },
};

pub(super) static STAR_AS_ZERO: DefectKind = DefectKind {
    name: "star-as-zero",
    summary: "after this operator, a lone wildcard is read as a version near 0.0.0",
};
static TILDE_ZERO: DefectKind = DefectKind { name: "tilde-zero", summary: "`~0.0.0` has no upper bound" };
static NOT_EQUAL_PRERELEASE: DefectKind = DefectKind {
    name: "not-equal-prerelease",
    summary: "`!=` with a wild patch excludes only the versions that have the constraint's own prerelease, or none",
};

fn branch(branch: &Branch<'_>, context: &mut Context) -> Lowered {
    let terms = context.all_terms(branch)?;
    Ok(context.gated(terms, branch.names_prerelease()))
}

#[inline]
pub(super) fn comparison(comparison: &Comparison<'_>, context: &mut Context) -> Lowered {
    Ok(with_ranges(comparison, context, compare))
}

/// Applies `compare`, reading `a - b` as `>=a, <=b`.
#[inline]
pub(super) fn with_ranges(
    comparison: &Comparison<'_>,
    context: &mut Context,
    compare: impl Fn(Op, &Pattern<'_>, &Span, &mut Context) -> Formula,
) -> Formula {
    let Comparison { op, pattern, upper, span, .. } = comparison;
    match upper {
        None => compare(*op, pattern, span, context),
        Some(upper) => compare(Op::GreaterOrEqual, pattern, span, context).and(compare(
            Op::LessOrEqual,
            upper,
            span,
            context,
        )),
    }
}

fn compare(op: Op, pattern: &Pattern<'_>, span: &Span, context: &mut Context) -> Formula {
    let given = pattern.given();
    if given == 0
        && let Some(actual) = star_as_zero(op, pattern)
        && context.copies(&STAR_AS_ZERO, span)
    {
        return actual;
    }
    match op {
        Op::Tilde | Op::Pessimistic => tilde(pattern, given == 3, span, context),
        Op::NotEqual if !context.is_partial(pattern) => pattern.compared(op),
        Op::NotEqual if given == 2 && context.copies(&NOT_EQUAL_PRERELEASE, span) => {
            let same_label = match pattern.prerelease {
                "" => Formula::releases(),
                label => Formula::Test(Test::PrereleaseIs(label.into())),
            };
            pattern.block().and(same_label).negated()
        }
        Op::NotEqual => pattern.block().negated(),
        _ => reach(op, pattern.form(), context.options).formula_of(pattern, pattern),
    }
}

/// Of any operator but `!=`.
#[inline(always)]
fn reach(op: Op, pattern: PatternShape, options: Options) -> Reach {
    let end = match op {
        Op::Tilde | Op::Pessimistic => Limit::past(pattern.tilde_keeps()),
        Op::Caret => Limit::past(pattern.caret_keeps()),
        _ if pattern.is_partial(options) => Limit::past(pattern.given),
        _ => Limit::Ceiling,
    };
    Reach::compared(op, Limit::Floor, end)
}

#[inline(always)]
pub(super) fn whole_reach(
    ComparisonShape { op, pattern, upper }: ComparisonShape,
    options: Options,
) -> Reach {
    reach(if upper.is_some() { Op::Equal } else { op }, upper.unwrap_or(pattern), options)
}

/// `whole` says that the library takes the pattern for one version.
pub(super) fn tilde(pattern: &Pattern<'_>, whole: bool, span: &Span, context: &mut Context) -> Formula {
    if whole && pattern.numbers.iter().all(|&number| number == 0) && context.copies(&TILDE_ZERO, span) {
        return Formula::above(pattern.floor());
    }
    Formula::between(pattern.floor(), pattern.past(pattern.form().tilde_keeps()))
}

fn star_as_zero(op: Op, star: &Pattern<'_>) -> Option<Formula> {
    match op {
        Op::NotEqual | Op::Greater => Some(star.compared(op)),
        Op::LessOrEqual => Some(Formula::below(star.past(2))),
        Op::Caret => Some(Formula::between(star.floor(), star.past(3))),
        _ => None,
    }
}
