//! `universal`: every dialect's syntax, with the meaning of `masterminds` and a pessimistic `~>`.

use super::masterminds;
use crate::lower::context::{Context, Lowered};
use crate::lower::rules::{Library, Meaning, Rules, Syntax};
use crate::set::Formula;
use crate::syntax::{Comparison, Joint, Op};
use crate::version::spelling::Spelling;

const VERSIONS: Spelling = Spelling { long: true, ..masterminds::VERSIONS };

pub(super) static RULES: Rules = Rules {
    name: "universal",
    aliases: &[],
    family: "Any",
    versions: VERSIONS,
    syntax: Syntax {
        operators: &[">=", "<", "^", "", "=", "~", "~>", ">", "<=", "!=", "==", "=>", "=<"],
        and: &[Joint::Comma, Joint::Space, Joint::Ampersands],
        groups: true,
        negation: true,
        bounds: VERSIONS,
        ..masterminds::SYNTAX
    },
    meaning: Meaning {
        term: |term, context| context.logic(term, comparison),
        has_defects: false,
        misreadings: &[],
        ..masterminds::MEANING
    },
    library: Library::WITH_PRERELEASE_OPTION,
};

fn comparison(comparison: &Comparison<'_>, context: &mut Context) -> Lowered {
    let pattern = &comparison.pattern;
    match comparison.op {
        Op::Pessimistic => Ok(Formula::between(pattern.floor(), pattern.past(pattern.pessimistic_keeps()))),
        _ => masterminds::comparison(comparison, context),
    }
}
