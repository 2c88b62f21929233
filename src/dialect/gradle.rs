//! `gradle`: Gradle's `DefaultVersionSelectorScheme`.
//!
//! The library compares text in three places: an exact version such as `1.0` or `[1.0]`, a prefix such as `1.+`,
//! and the end of a range. As a set, each stands for the versions that equal such a text.

use crate::lower::bounds::{below_both, compared_to, enclosed};
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered, refusal};
use crate::lower::rules::{Blanks, Library, Meaning, Rules, Syntax};
use crate::order::Order;
use crate::order::bytes::raised;
use crate::order::gradle::BELOW_WORDS;
use crate::set::{Edge, Formula, Test};
use crate::syntax::{Branch, Op, Pattern, Term, TermKind};
use crate::text::Edit;
use crate::version::Version;
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "gradle",
    aliases: &[],
    tools: "Gradle",
    family: "JVM",
    versions: Spelling::of(Order::Gradle),
    syntax: Syntax {
        operators: &[""],
        intervals: true,
        open_brackets: true,
        blanks: Blanks::Space,
        extra,
        ..Syntax::worded(Order::Gradle)
    },
    meaning: Meaning { has_defects: false, ..Meaning::of_terms(term) },
    library: Library {
        matches_prefixes: true,
        unread_caveat: |_| Some("the library takes any text for a version"),
        pair_caveat: |ours, theirs| {
            crate::order::gradle::stops_early(ours, theirs).then_some("the library stops at a special word such as `rc` that the two write in different letter case, and takes them for equal")
        },
        starts: &["0"],
        endings: &[
            "-SNAPSHOT",
            "-alpha01",
            "a",
            "-beta-2",
            "-M1",
            "-RC1",
            ".Final",
            "-sp1",
            "-jre",
            "-dev-1",
            "_1",
            ".0",
            ".+",
        ],
        ..Library::PLAIN
    },
};

fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    if let Some(term) = branch.terms.get(1) {
        checker.refuse(term.span.clone(), "takes one version, prefix or interval", None);
    }
    let is_single = |term: &Term<'_>| match &term.kind {
        TermKind::Interval(interval) => interval.low.is_some() && interval.low == interval.high,
        _ => false,
    };
    let text = checker.text;
    let tight =
        if branch.terms.iter().any(is_single) { text.replace(' ', "") } else { text.trim().to_owned() };
    if tight != text && !tight.is_empty() {
        checker.refuse(
            0..text.len(),
            "would take the white space for a part of a version",
            Some(Edit::new(0..text.len(), tight)),
        );
    }
}

/// The place below all that go on from a version with a word, such as 2-rc1 and 2-SNAPSHOT for 2.
fn below_words(version: &Version) -> Edge {
    below_both(version, &version.limit("-*", BELOW_WORDS))
}

fn term(term: &Term<'_>, context: &mut Context) -> Lowered {
    let TermKind::Interval(interval) = &term.kind else {
        return context.logic(term, |bare, context| word(&bare.pattern, context));
    };
    if let (Some(low), Some(high), [true, true]) = (&interval.low, &interval.high, interval.includes)
        && low.text == high.text
    {
        let version = context.bound(low)?;
        return Ok(if context.wants_set {
            compared_to(Op::Equal, &version)
        } else {
            Formula::Test(Test::TextStarts(low.text.into(), false))
        });
    }
    let (ends, includes) = (context.ends(interval)?, interval.includes);
    if ends == [None, None] || (0..2).any(|side| ends[side].is_none() && includes[side]) {
        return refusal(term.span.clone(), "gradle needs a bound beside a square bracket, and one at least");
    }
    // An end that is left out takes with it all that start as it does.
    let rest = match ends[1].as_ref().filter(|_| !includes[1]) {
        Some(end) if context.copies_version_bugs => {
            Formula::Test(Test::TextStarts(end.as_str().into(), true)).negated()
        }
        Some(end) => Formula::below(below_words(end)),
        None => Formula::everything(),
    };
    Ok(enclosed(ends, includes).and(rest))
}

fn word(pattern: &Pattern<'_>, context: &Context) -> Lowered {
    let (text, version) = (pattern.text, context.bound(pattern)?);
    let prefix = text.strip_suffix('+');
    let stem = prefix
        .and_then(|prefix| prefix.strip_suffix('.'))
        .filter(|stem| stem.ends_with(|c: char| c.is_ascii_digit()));
    Ok(match (prefix, stem) {
        _ if text.starts_with("latest.") => {
            return refusal(pattern.span(), "this depends on a repository's metadata, and is no range");
        }
        _ if text.ends_with(".x") || text.contains(".+.") => {
            return refusal(pattern.span(), "gradle would look for this very text; a prefix ends in `+`");
        }
        (Some(""), _) => Formula::everything(),
        (None, _) if context.wants_set => compared_to(Op::Equal, &version),
        (_, Some(stem)) if context.wants_set => {
            let first = below_words(&context.made(&format!("{stem}.0"), pattern)?);
            Formula::between(first, below_words(&context.made(&raised(stem), pattern)?))
        }
        _ => Formula::Test(Test::TextStarts(prefix.unwrap_or(text).into(), prefix.is_some())),
    })
}
