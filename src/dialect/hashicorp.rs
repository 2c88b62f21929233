//! `hashicorp`: hashicorp/go-version 1.9.0.

use super::aqua_version;
use super::context::{Context, Lowered};
use super::rules::{Meaning, Rules, Syntax};
use crate::set::Formula;
use crate::syntax::{Comparison, Op};
use crate::version::spelling::Spelling;

const VERSIONS: Spelling = Spelling { max_number: i64::MAX as u64, ..aqua_version::VERSIONS };

pub(super) const OPERATORS: &[&str] = &["", "=", "!=", ">", ">=", "<", "<=", "~>"];

pub(super) static RULES: Rules = Rules {
    name: "hashicorp",
    alias: Some("terraform"),
    versions: VERSIONS,
    syntax: Syntax { operators: OPERATORS, bounds: VERSIONS, ..Syntax::BASIC },
    meaning: Meaning {
        prereleases: "A prerelease matches only if each comparison other than `=` and `!=` names a prerelease with the same numbers.",
        has_defects: false,
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
};

fn comparison(Comparison { op, pattern, .. }: &Comparison<'_>, context: &mut Context) -> Lowered {
    let formula = match op {
        Op::Bare | Op::Equal | Op::NotEqual => return Ok(pattern.compared(*op)),
        Op::Pessimistic => {
            // All but the last number are kept, so `~> 18` keeps none.
            let range = Formula::between(pattern.floor(), pattern.past(pattern.given() - 1));
            let prereleases_only = pattern.is_prerelease() && !context.options.include_prerelease;
            if prereleases_only { range.and(Formula::releases().negated()) } else { range }
        }
        _ => pattern.compared(*op),
    };
    Ok(context.gated_to_numbers(formula, [pattern].into_iter()))
}
