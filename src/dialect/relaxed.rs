//! `relaxed`: bugst/relaxed-semver 0.15.0.

use crate::Options;
use crate::lower::context::{Context, Lowered};
use crate::lower::defect::{DefectKind, Misreading};
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Blanks, Empty, Library, Meaning, Or, Rules, Syntax};
use crate::lower::shape::ComparisonShape;
use crate::syntax::{Comparison, Joint, Op};
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "relaxed",
    aliases: &["arduino"],
    tools: "Arduino",
    family: "Arduino",
    versions: Spelling { short: true, empty: true, ..Spelling::STRICT },
    syntax: Syntax {
        operators: &["=", "!=", ">", ">=", "<", "<=", "^"],
        operator_gap: 0,
        and: &[Joint::Ampersands],
        or: Or::Yes,
        groups: true,
        negation: true,
        empty: Empty::Constraint,
        blanks: Blanks::SpaceWithin,
        ..Syntax::BASIC
    },
    meaning: Meaning {
        misreadings: &[stop_at_stray_parenthesis],
        fold: folding!(RULES.syntax, PrereleaseRule::All, reach),
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library::PLAIN,
};

static STRAY_PARENTHESIS: DefectKind =
    DefectKind { name: "stray-parenthesis", summary: "everything from an unmatched `)` on is ignored" };

/// Of any operator but `!=`.
#[inline(always)]
fn reach(ComparisonShape { op, pattern, .. }: ComparisonShape, _: Options) -> Reach {
    let end = match op {
        // Missing numbers are zeros here too, so `^0` is `^0.0.0`.
        Op::Caret if pattern.is_zero() => Limit::Past(3),
        Op::Caret => Limit::past(pattern.caret_keeps()),
        _ => Limit::Ceiling,
    };
    Reach::compared(op, Limit::Floor, end)
}

fn comparison(comparison: &Comparison<'_>, context: &mut Context) -> Lowered {
    Ok(match comparison.op {
        Op::NotEqual => comparison.pattern.compared(Op::NotEqual),
        _ => reach(comparison.shape(), context.options).formula(comparison),
    })
}

fn stop_at_stray_parenthesis(text: &str) -> Option<Misreading> {
    let mut depth = 0;
    let at = text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth < 0
    })?;
    // The library does need a comparison before it, with nothing but spaces in between.
    let kept = text[..at].trim_end_matches(' ');
    let readable = !kept.is_empty() && !kept.ends_with(char::is_whitespace);
    readable.then(|| Misreading { kind: &STRAY_PARENTHESIS, span: at..at + 1, text: kept.to_owned() })
}
