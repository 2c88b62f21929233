//! `hashicorp`: hashicorp/go-version 1.9.0.

use super::aqua_version;
use crate::Options;
use crate::lower::context::{Context, Lowered};
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Library, Meaning, Rules, Syntax, labels};
use crate::lower::shape::ComparisonShape;
use crate::set::Formula;
use crate::syntax::{Comparison, Op};
use crate::version::Version;
use crate::version::spelling::Spelling;

const VERSIONS: Spelling = Spelling { max_number: i64::MAX as u64, ..aqua_version::VERSIONS };

pub(super) const OPERATORS: &[&str] = &["", "=", "!=", ">", ">=", "<", "<=", "~>"];

pub(super) static RULES: Rules = Rules {
    name: "hashicorp",
    aliases: &["terraform", "opentofu"],
    tools: "Terraform, OpenTofu",
    family: "Terraform",
    versions: VERSIONS,
    syntax: Syntax { operators: OPERATORS, bounds: VERSIONS, ..Syntax::BASIC },
    meaning: Meaning {
        prereleases: "A prerelease matches only if each comparison other than `=` and `!=` names a prerelease with the same numbers.",
        has_defects: false,
        fold: folding!(RULES.syntax, PrereleaseRule::NeedsFullLowering, reach),
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library { caveat, ..Library::PLAIN },
};

/// Of any operator but `!=`. `~>` keeps all but the last number, and so `~> 18` keeps none.
#[inline(always)]
fn reach(ComparisonShape { op, pattern, .. }: ComparisonShape, _: Options) -> Reach {
    let end = if op == Op::Pessimistic { Limit::past(pattern.given - 1) } else { Limit::Ceiling };
    Reach::compared(op, Limit::Floor, end)
}

fn comparison(whole @ Comparison { op, pattern, .. }: &Comparison<'_>, context: &mut Context) -> Lowered {
    if matches!(op, Op::Bare | Op::Equal | Op::NotEqual) {
        return Ok(pattern.compared(*op));
    }
    let mut formula = reach(whole.shape(), context.options).formula(whole);
    if *op == Op::Pessimistic && pattern.is_prerelease() && !context.options.include_prerelease {
        formula = formula.and(Formula::releases().negated());
    }
    Ok(context.gated_to_numbers(formula, [pattern].into_iter()))
}

fn caveat(text: &str) -> Option<&'static str> {
    let numbers: Vec<u64> = Version::spelled(text, &Spelling::ANY).ok()?.numbers().collect();
    let is_padded = numbers.len() > 3 && numbers.last() == Some(&0);
    prerelease_caveat(text)
        .or(is_padded.then_some("the library tells a long version that ends in `.0` from its short form"))
}

/// Both of Terraform's libraries go wrong on a word after the first identifier, and on leading zeros.
pub(super) fn prerelease_caveat(text: &str) -> Option<&'static str> {
    let mut labels = labels(text.split('+').next().unwrap_or_default()).enumerate();
    let is_sound = labels.all(|(index, label)| match label.parse::<i64>() {
        Ok(number) => number >= 0 && number.to_string() == label,
        Err(_) => index == 0 && !label.starts_with('-') && !label.bytes().all(|byte| byte.is_ascii_digit()),
    });
    (!is_sound).then_some(MISORDERED)
}

pub(super) const MISORDERED: &str = "the library does not order prereleases of this shape as SemVer does";
