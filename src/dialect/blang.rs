//! `blang`: blang/semver 4.0.0.

use crate::error::Span;

use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered};
use crate::lower::defect::{DefectKind, Misreading};
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Blanks, Library, Meaning, Or, Rules, Syntax};
use crate::lower::shape::{ComparisonShape, PatternShape};
use crate::set::Formula;
use crate::syntax::{Branch, Joint, Op, Pattern, Term, TermKind};
use crate::text::{Edit, apply};
use crate::version::scan::scan_labels;
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "blang",
    aliases: &["olm"],
    tools: "OLM",
    family: "Operators",
    versions: Spelling::STRICT,
    syntax: Syntax {
        operators: OPERATORS,
        and: &[Joint::Space],
        or: Or::Spaced,
        negation: true,
        wildcards: "x",
        bounds: Spelling { short_labels: false, ..Spelling::STRICT },
        blanks: Blanks::Space,
        extra,
        ..Syntax::BASIC
    },
    meaning: Meaning {
        misreadings: &[drop_characters, join_operators, zero_wildcards, ignore_operators],
        fold: folding!(RULES.syntax, PrereleaseRule::All, |ComparisonShape { op, pattern, .. }, _| reach(
            op,
            pattern,
            pattern.given
        )),
        ..Meaning::of_terms(term)
    },
    library: Library::PLAIN,
};

const OPERATORS: &[&str] = &["", "=", "==", "!=", ">", ">=", "<", "<="];

static NOT_EQUAL_WILDCARD: DefectKind =
    DefectKind { name: "not-equal-wildcard", summary: "`!=` with a wildcard matches nothing" };
static DOUBLE_WILDCARD: DefectKind =
    DefectKind { name: "double-wildcard", summary: "`1.x.x` is read as `1.0.x`" };
static LETTER_X: DefectKind = DefectKind {
    name: "letter-x",
    summary: "an `x` in a prerelease or in build metadata is taken for a wildcard",
};
static DROPPED_CHARACTER: DefectKind = DefectKind {
    name: "dropped-character",
    summary: "a character that stands alone between spaces is ignored",
};
static IGNORED_OPERATOR: DefectKind = DefectKind {
    name: "ignored-operator",
    summary: "before a wildcard, an unknown operator or a `v` makes the comparison `=`, with 0 for the wildcard",
};
static SPACED_OPERATOR: DefectKind =
    DefectKind { name: "spaced-operator", summary: "a space within an operator is ignored" };
static INNER_WILDCARD: DefectKind = DefectKind {
    name: "inner-wildcard",
    summary: "after `>=` or `<`, a wildcard with something behind it is read as 0",
};

fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    for term in &branch.terms {
        if let TermKind::Not(inner) = &term.kind
            && !matches!(&inner.kind, TermKind::Comparison(comparison) if comparison.op == Op::Bare)
        {
            checker.refuse(term.span.clone(), "puts `!` only before a version", None);
        }
    }
    branch.walk(&mut |_, comparison| {
        let pattern = &comparison.pattern;
        if pattern.given() == 0 {
            checker.refuse(pattern.span(), "needs a major number before a wildcard", None);
        } else if pattern.has_wildcard() && !pattern.labels().is_empty() {
            checker.refuse(pattern.span(), "allows no prerelease or build metadata after a wildcard", None);
        }
    });
}

/// `!=` has the reach of `=`. A wildcard stands for all that keep its first `kept` numbers.
#[inline(always)]
fn reach(op: Op, pattern: PatternShape, kept: usize) -> Reach {
    let end = if pattern.has_wildcard { Limit::next_release(kept) } else { Limit::Ceiling };
    Reach::compared(op, Limit::Floor, end)
}

fn term(term: &Term<'_>, context: &mut Context) -> Lowered {
    match &term.kind {
        TermKind::Not(inner) => context
            .logic(inner, |negated, context| compare(Op::NotEqual, &negated.pattern, &term.span, context)),
        _ => context.logic(term, |comparison, context| {
            compare(comparison.op, &comparison.pattern, &term.span, context)
        }),
    }
}

fn compare(op: Op, pattern: &Pattern<'_>, span: &Span, context: &mut Context) -> Lowered {
    if pattern.labels().contains('x') {
        return letter_x(op, pattern, span, context);
    }
    if op == Op::NotEqual && pattern.has_wildcard() && context.copies(&NOT_EQUAL_WILDCARD, span) {
        return Ok(Formula::nothing());
    }
    let doubled = pattern.parts == 3
        && pattern.given() == 1
        && !matches!(op, Op::GreaterOrEqual | Op::Less | Op::NotEqual);
    let kept = if doubled && context.copies(&DOUBLE_WILDCARD, span) { 2 } else { pattern.given() };
    let formula = reach(op, pattern.form(), kept).formula_of(pattern, pattern);
    Ok(if op == Op::NotEqual { formula.negated() } else { formula })
}

/// The library zeroes the first `.x`. Only `>=` and `<` get by without a number to raise.
fn letter_x(op: Op, pattern: &Pattern<'_>, span: &Span, context: &mut Context) -> Lowered {
    let zeroed = pattern.prerelease.replacen(".x.x", ".x", 1).replacen(".x", ".0", 1);
    let is_valid =
        zeroed.is_empty() || scan_labels(format!("-{zeroed}").as_bytes(), &Spelling::STRICT).is_ok();
    if !matches!(op, Op::GreaterOrEqual | Op::Less) || !is_valid {
        context.refuses(&LETTER_X, span)?;
    } else if zeroed != pattern.prerelease && context.copies(&LETTER_X, span) {
        return Ok(Pattern { prerelease: &zeroed, ..pattern.clone() }.compared(op));
    }
    Ok(pattern.compared(op))
}

/// The library's words: it splits on each space that does not follow `<`, `>` or `=`.
fn words(text: &str) -> impl Iterator<Item = Span> + '_ {
    let (mut start, mut joined) = (0, false);
    let ends = text.bytes().enumerate().filter_map(move |(at, byte)| {
        if byte != b' ' {
            joined = b"<>=".contains(&byte);
        }
        (byte == b' ' && !joined).then_some(at)
    });
    ends.chain([text.len()]).map(move |end| std::mem::replace(&mut start, end + 1)..end)
}

fn drop_characters(text: &str) -> Option<Misreading> {
    let edits: Vec<Edit> =
        words(text).filter(|word| word.len() == 1).map(|word| Edit::new(word, " ")).collect();
    Some(Misreading { kind: &DROPPED_CHARACTER, span: edits.first()?.span.clone(), text: apply(text, edits) })
}

fn join_operators(text: &str) -> Option<Misreading> {
    let joined = |word: Span| {
        let length = text[word.clone()].trim_start_matches(['<', '>', '=', ' ']).len();
        let operator = text[word.start..word.end - length].trim_end();
        let tight = format!("{:width$}", operator.replace(' ', ""), width = operator.len());
        (tight != operator).then(|| Edit::new(word.start..word.start + operator.len(), tight))
    };
    let edits: Vec<Edit> = words(text).filter_map(joined).collect();
    Some(Misreading { kind: &SPACED_OPERATOR, span: edits.first()?.span.clone(), text: apply(text, edits) })
}

fn zero_wildcards(text: &str) -> Option<Misreading> {
    let zeroed = |word: Span| {
        let version = text[word.clone()]
            .strip_prefix(">=")
            .or_else(|| text[word.clone()].strip_prefix('<'))?
            .trim_start_matches(' ');
        let (stem, rest) = version.split_once(".x")?;
        let is_inner = stem.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && !rest.is_empty()
            && !rest.contains(".x");
        let at = word.end - rest.len() - 1;
        (is_inner && version.matches('.').count() > 1).then(|| Edit::new(at..at + 1, "0"))
    };
    let edits: Vec<Edit> = words(text).filter_map(zeroed).collect();
    Some(Misreading { kind: &INNER_WILDCARD, span: edits.first()?.span.clone(), text: apply(text, edits) })
}

fn ignore_operators(text: &str) -> Option<Misreading> {
    let pinned = |word: Span| {
        let (operator, version) =
            text[word.clone()].split_at(text[word.clone()].find(|c: char| c.is_ascii_digit())?);
        let operator = operator.replace(' ', "");
        let stem = version.strip_suffix(".x.x").or_else(|| version.strip_suffix(".x"))?;
        let zeros =
            ".0".repeat(2_usize.checked_sub(stem.matches('.').count()).filter(|&missing| missing > 0)?);
        let known = OPERATORS.contains(&operator.trim()) || operator.trim() == "!";
        let plain = stem.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && version.matches('.').count() < 3;
        (!known && plain).then(|| Edit::new(word, format!("{stem}{zeros}")))
    };
    let edits: Vec<Edit> = words(text).filter_map(pinned).collect();
    Some(Misreading { kind: &IGNORED_OPERATOR, span: edits.first()?.span.clone(), text: apply(text, edits) })
}
