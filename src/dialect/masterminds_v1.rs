//! `masterminds-v1`: Masterminds/semver 1.5.0.
//!
//! Unlike its successor it reads `1.2` as 1.2.0, lets `^0.2` run to 1.0.0, and applies the
//! prerelease rule to each comparison.

use super::masterminds::{self, STAR_AS_ZERO, hyphen, tilde, with_ranges};
use crate::Options;
use crate::error::Span;
use crate::lower::context::Context;
use crate::lower::defect::DefectKind;
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Library, Meaning, Rules, Syntax, labels};
use crate::lower::shape::{ComparisonShape, PatternShape};
use crate::set::{Edge, Formula, Side, Test};
use crate::syntax::{Joint, Op, Pattern};
use crate::version::spelling::Spelling;

const VERSIONS: Spelling =
    Spelling { prerelease_zeros: true, max_number: i64::MAX as u64, ..masterminds::VERSIONS };

pub(super) static RULES: Rules = Rules {
    name: "masterminds-v1",
    aliases: &[],
    tools: "Helm 2",
    family: "Helm",
    versions: VERSIONS,
    syntax: Syntax { and: &[Joint::Comma], bounds: VERSIONS, ..masterminds::SYNTAX },
    meaning: Meaning {
        prereleases: "A prerelease matches only if each comparison names a prerelease, or is `!=` of one version.",
        misreadings: &[|text| hyphen::rewrite(text, "")],
        fold: folding!(
            RULES.syntax,
            PrereleaseRule::NeedsFullLowering,
            |ComparisonShape { op, pattern, upper }, options| {
                reach(if upper.is_some() { Op::Equal } else { op }, upper.unwrap_or(pattern), options)
            }
        ),
        ..Meaning::of_terms(|term, context| {
            context.logic(term, |comparison, context| Ok(with_ranges(comparison, context, compare)))
        })
    },
    library: Library {
        caveat: |text| {
            let mut labels = labels(text.split('+').next().unwrap_or_default());
            labels
                .any(|label| label.len() > 1 && label.starts_with('0') && label.parse::<u64>().is_ok())
                .then_some("the library misorders a number with a leading zero in a prerelease")
        },
        ..Library::PLAIN
    },
};

static LESS_INCLUDES_WILDCARD: DefectKind =
    DefectKind { name: "less-includes-wildcard", summary: "`<2` and `<2.x` are read as `<=2.x`" };
static MINOR_ALONE: DefectKind = DefectKind {
    name: "minor-alone",
    summary: "an upper bound such as `1.2.x` limits the minor number under every lower major too",
};

/// Up to this major number, `minor-alone` is written out as an interval for each major.
const MOST_MAJORS: u64 = 64;

fn is_wild(pattern: PatternShape, options: Options) -> bool {
    pattern.has_wildcard || pattern.given == 1 && !options.zero_padding
}

/// Of any operator but `!=`.
#[inline(always)]
fn reach(op: Op, pattern: PatternShape, options: Options) -> Reach {
    let end = match op {
        Op::Tilde | Op::Pessimistic => Limit::past(pattern.tilde_keeps()),
        Op::Caret => Limit::Past(1),
        _ if op != Op::Greater && is_wild(pattern, options) => Limit::past(pattern.given),
        _ => Limit::Ceiling,
    };
    Reach::compared(op, Limit::Floor, end)
}

fn compare(op: Op, pattern: &Pattern<'_>, span: &Span, context: &mut Context) -> Formula {
    if pattern.given() == 0 {
        // A lone wildcard loses its prerelease.
        let formula = star(op, &Pattern { prerelease: "", ..pattern.clone() }, span, context);
        return context.gated(formula, false);
    }
    let wild = is_wild(pattern.form(), context.options);
    let formula = match op {
        Op::Tilde | Op::Pessimistic => {
            tilde(pattern, pattern.given() > 1 && !pattern.has_wildcard(), span, context)
        }
        Op::NotEqual if wild => pattern.block().negated(),
        Op::NotEqual => pattern.compared(op),
        Op::LessOrEqual if wild => up_to_wildcard(pattern, span, context),
        Op::Less if wild && context.copies(&LESS_INCLUDES_WILDCARD, span) => {
            up_to_wildcard(pattern, span, context)
        }
        _ => reach(op, pattern.form(), context.options).formula_of(pattern, pattern),
    };
    context.gated(formula, pattern.is_prerelease() || op == Op::NotEqual && !wild)
}

fn up_to_wildcard(pattern: &Pattern<'_>, span: &Span, context: &mut Context) -> Formula {
    match *pattern.numbers {
        [major, minor] if major > 0 && context.copies(&MINOR_ALONE, span) => {
            if major > MOST_MAJORS {
                return Formula::below(pattern.past(1)).and(Formula::Test(Test::MinorAtMost(minor)));
            }
            let low_minors = |major: u64| {
                Formula::between(Edge::new(Side::Before, &[major], "0"), Edge::beyond(&[major, minor], "0"))
            };
            Formula::any((0..=major).map(low_minors))
        }
        _ => Formula::below(pattern.past(pattern.given())),
    }
}

fn star(op: Op, star: &Pattern<'_>, span: &Span, context: &mut Context) -> Formula {
    let (intended, actual) = match op {
        Op::NotEqual => (Formula::nothing(), Formula::above(star.past(2))),
        Op::Greater => (Formula::nothing(), star.compared(op)),
        Op::Less => (star.compared(op), Formula::below(star.past(2))),
        Op::LessOrEqual => (Formula::everything(), Formula::below(star.past(2))),
        Op::Caret => (Formula::above(star.floor()), Formula::between(star.floor(), star.past(1))),
        _ => return Formula::above(star.floor()),
    };
    if context.copies(&STAR_AS_ZERO, span) { actual } else { intended }
}
