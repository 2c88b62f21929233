//! Rules about comparisons that mean something other than they seem to.

use std::ops::Bound;

use super::logic::compares_builds;
use super::subject::{Draft, Reading, Subject};
use crate::lower::rules::Ranges;
use crate::syntax::{Comparison, Op, Pattern};
use crate::text::Edit;
use crate::{Dialect, Version};

pub(super) fn hyphen_without_spaces(subject: &Subject<'_>) -> Vec<Draft> {
    subject.each(|_, comparison| {
        let Comparison { op, pattern: low, span, .. } = comparison;
        let rest = low.labels().strip_prefix('-').filter(|_| comparison.upper.is_none())?;
        let tree = Dialect::Universal.tree(rest).ok()?;
        let high = &tree.branches[0].comparisons().next()?.pattern;
        // A date or a count after the hyphen is an ordinary prerelease.
        let same_shape = high.parts == low.parts || high.parts > 1 && high.labels().is_empty();
        if high.text != rest || !same_shape || high.numbers <= low.numbers {
            return None;
        }
        let first = &subject.text[low.start..low.core_span().end];
        let message =
            format!("{} is the prerelease `{rest}` of {first}, not a range", subject.quote(&low.span()));
        let syntax = &subject.reading.dialect.rules().syntax;
        let range = match syntax.ranges {
            Ranges::No => format!(">={first}{}<={rest}", syntax.and_text()),
            _ => format!("{first} - {rest}"),
        };
        Some(
            Draft::new(span, message)
                .with_edits(matches!(op, Op::Bare | Op::Equal).then(|| Edit::new(span.clone(), range))),
        )
    })
}

pub(super) fn unbounded_pessimistic(subject: &Subject<'_>) -> Vec<Draft> {
    subject.each(|term, comparison| {
        let major = comparison.pattern.numbers.first().filter(|_| comparison.op == Op::Pessimistic)?;
        let next = Version::new(major.checked_add(1)?, 0, 0);
        let is_unbounded =
            |set: &crate::VersionSet| set.release_bounds().any(|(_, high)| high == Bound::Unbounded);
        if !(is_unbounded(&subject.reading.term(term)?) && is_unbounded(&subject.set)) {
            return None;
        }
        let witness =
            if subject.set.contains(&next) { format!(", and admits {next}") } else { String::new() };
        let end = comparison.pattern.core_span().end;
        let message = format!("{} has no upper bound{witness}", subject.quote(&comparison.span));
        Some(Draft::new(&comparison.span, message).with_edits([Edit::new(end..end, ".0")]))
    })
}

pub(super) fn prerelease_leak(subject: &Subject<'_>) -> Vec<Draft> {
    // Of a cluster, that is the other side of `prerelease-excluded`.
    if subject.set.prereleases().is_empty() || subject.reading.kubernetes {
        return Vec::new();
    }
    subject.each(|term, comparison| {
        let Comparison { op, pattern, span, .. } = comparison;
        if *op == Op::NotEqual || *op == Op::Less && pattern.is_prerelease() {
            return None;
        }
        let (_, Bound::Excluded(end)) = subject.reading.term(term)?.release_bounds().last()? else {
            return None;
        };
        let leaked = end.relabelled("rc.1");
        let is_named = pattern.is_prerelease() && Version::assemble(&pattern.numbers, "") == end;
        let lifted = Reading { options: subject.reading.options.include_prerelease(true), ..subject.reading };
        let admits = lifted.term(term)?.contains(&leaked) && subject.set.contains(&leaked);
        if is_named || !admits || subject.set.contains(&end) {
            return None;
        }
        let message = format!("{} refuses {end} and admits {leaked}", subject.quote(span));
        Some(
            Draft::new(span, message)
                .with_edits((*op == Op::Less).then(|| Edit::new(pattern.core_span(), format!("{end}-0")))),
        )
    })
}

pub(super) fn partial_version(subject: &Subject<'_>) -> Vec<Draft> {
    subject.each(|term, comparison| {
        let pattern = comparison.upper.as_deref().unwrap_or(&comparison.pattern);
        if pattern.given() > 2
            || pattern.has_wildcard()
            || matches!(comparison.op, Op::Caret | Op::Tilde | Op::Pessimistic)
        {
            return None;
        }
        let padded = Reading { options: subject.reading.options.zero_padding(true), ..subject.reading };
        let written = subject.reading.term(term)?;
        let differing = written.symmetric_difference(&padded.term(term)?).releases();
        let typical = Version::new(pattern.numbers[0], pattern.numbers.get(1).copied().unwrap_or(5), 5);
        let witness = if differing.contains(&typical) { typical } else { differing.example()? };
        let verb = if written.contains(&witness) { "matches" } else { "skips" };
        let message = format!(
            "{} {verb} {witness}: {1} stands for all of {1}.x",
            subject.quote(&comparison.span),
            pattern.core
        );
        Some(Draft::new(&comparison.span, message))
    })
}

pub(super) fn caret_zero(subject: &Subject<'_>) -> Vec<Draft> {
    subject.each(|term, Comparison { op, pattern, span, .. }| {
        if !matches!(op, Op::Caret | Op::Bare) || pattern.numbers.iter().take(2).any(|&number| number != 0) {
            return None;
        }

        // Where a bare version is no caret range, it is a pin on purpose.
        if *op == Op::Bare && subject.reading.set("1.0.0") != subject.reading.set("^1.0.0") {
            return None;
        }
        let pinned = Version::assemble(&pattern.numbers, "");
        let next = pinned.bump_patch().ok()?;
        let message = format!("{} is a pin to {pinned}: it refuses {next}", subject.quote(span));
        subject
            .reading
            .term(term)
            .is_some_and(|set| set.contains(&pinned) && !set.contains(&next))
            .then(|| Draft::new(span, message))
    })
}

pub(super) fn prerelease_order(subject: &Subject<'_>) -> Vec<Draft> {
    subject.each(|_, comparison| {
        let is_exact =
            matches!(comparison.op, Op::Bare | Op::Equal | Op::NotEqual) && comparison.upper.is_none();
        let pattern =
            comparison.patterns().find(|pattern| misordered(pattern).is_some()).filter(|_| !is_exact)?;
        let (bound, other) = (Version::assemble(&pattern.numbers, pattern.prerelease), misordered(pattern)?);
        let (low, high) = if other < bound { (other, bound) } else { (bound, other) };
        Some(Draft::new(
            &pattern.span(),
            format!("{high} sorts above {low}: a number within an identifier is compared as text"),
        ))
    })
}

/// A prerelease like the pattern's, such as rc10 for rc9, whose text and number sort differently.
fn misordered(pattern: &Pattern<'_>) -> Option<Version> {
    let stem = pattern.prerelease.trim_end_matches(|c: char| c.is_ascii_digit());
    let (word, digits) = (stem.rsplit('.').next()?, &pattern.prerelease[stem.len()..]);
    if word.is_empty() || !word.bytes().all(|byte| byte.is_ascii_alphabetic()) || digits.len() > 3 {
        return None;
    }
    let number: u32 = digits.parse().ok()?;
    let other = [10_u32.pow(digits.len() as u32), 9].into_iter().find(|other| {
        let padded =
            format!("{other:0width$}", width = if digits.starts_with('0') { digits.len() } else { 0 });
        padded.as_str().cmp(digits) != other.cmp(&number)
    })?;
    Some(Version::assemble(&pattern.numbers, &format!("{stem}{other}")))
}

pub(super) fn build_metadata_ignored(subject: &Subject<'_>) -> Vec<Draft> {
    let comparisons = subject.tree.comparisons();
    let patterns = comparisons.iter().flat_map(|comparison| comparison.patterns());
    let draft = |pattern: &Pattern<'_>| {
        let span = pattern.span().end - pattern.build()?.len() - 1..pattern.span().end;
        let other = Version::assemble(&pattern.numbers, pattern.prerelease);
        let message = format!("{} is ignored: {other} and {other}+other fare the same", subject.quote(&span));
        Some(Draft::new(&span, message).with_edits([Edit::new(span.clone(), "")]))
    };
    let drafts: Vec<Draft> = patterns.filter_map(draft).collect();
    let is_compared =
        !drafts.is_empty() && subject.reading.audit(subject.text).as_ref().is_some_and(compares_builds);
    if is_compared { Vec::new() } else { drafts }
}
