//! `universal`: every dialect's syntax, with the meaning of `masterminds` and a pessimistic `~>`.

use super::masterminds;
use crate::Options;
use crate::lower::context::{Context, Lowered};
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Library, Meaning, Rules, Syntax};
use crate::lower::shape::ComparisonShape;
use crate::syntax::{Comparison, Joint, Op};
use crate::version::spelling::Spelling;

const VERSIONS: Spelling = Spelling { long: true, ..masterminds::VERSIONS };

pub(super) static RULES: Rules = Rules {
    name: "universal",
    aliases: &[],
    tools: "Any tool",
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
        fold: folding!(RULES.syntax, PrereleaseRule::IfNamed, reach),
        misreadings: &[],
        ..masterminds::MEANING
    },
    library: Library::WITH_PRERELEASE_OPTION,
};

/// Of any operator but `!=`.
#[inline(always)]
fn reach(sketch: ComparisonShape, options: Options) -> Reach {
    match sketch.op {
        Op::Pessimistic => Reach::between(Limit::Floor, Limit::past(sketch.pattern.pessimistic_keeps())),
        _ => masterminds::whole_reach(sketch, options),
    }
}

fn comparison(comparison: &Comparison<'_>, context: &mut Context) -> Lowered {
    match comparison.op {
        Op::Pessimistic => Ok(reach(comparison.shape(), context.options).formula(comparison)),
        _ => masterminds::comparison(comparison, context),
    }
}
