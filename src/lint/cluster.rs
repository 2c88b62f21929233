//! The rule for constraints on a Kubernetes cluster, whose vendor may make its version a prerelease.

use super::Severity;
use super::logic::branch_set;
use super::subject::{Draft, Subject};
use crate::syntax::{Branch, Comparison, Op, Pattern};
use crate::text::{Edit, apply};
use crate::{Dialect, Version, VersionSet};

/// The suffix of a version that Amazon EKS reports.
const VENDOR: &str = "eks-036c24b";
/// The minor versions of Kubernetes 1 to take an example from, where the bounds give none.
const MINORS: std::ops::RangeInclusive<u64> = 0..=33;

pub(super) fn prerelease_excluded(subject: &Subject<'_>) -> Vec<Draft> {
    let draft = |branch: &Branch<'_>| {
        let release = real_release(&branch_set(branch, subject.reading)?)?;
        let (reported, quoted) = (release.relabelled(VENDOR), subject.quote(&branch.span));
        let refusal = format!("refuses v{reported}, as a managed cluster reports {release}");
        let draft = if !branch.names_prerelease() && !subject.set.contains(&reported) {
            Draft::new(&branch.span, format!("{quoted} {refusal}: that is a prerelease"))
        } else if branch.names_prerelease()
            && subject.reading.dialect == Dialect::Masterminds
            && branch.comparisons().any(|comparison| unmarked(comparison).next().is_some())
        {
            let message =
                format!("in Helm 3.18 and older, {quoted} {refusal}: they need `-0` on every bound");
            Draft::new(&branch.span, message).with_severity(Severity::Info)
        } else {
            return None;
        };
        Some(draft.with_edits(admit_prereleases(subject, branch)))
    };
    subject.tree.branches.iter().filter(|_| subject.reading.kubernetes).filter_map(draft).collect()
}

/// A member that some cluster has run.
fn real_release(set: &VersionSet) -> Option<Version> {
    let first = set.releases().example()?;
    let near_first = Version::new(first.major(), first.minor(), first.patch().saturating_add(4));
    let is_real = first >= Version::new(1, 1, 0);
    let newest = MINORS.rev().map(|minor| Version::new(1, minor, 4));
    let mut candidates = [near_first, first.clone()].into_iter().filter(|_| is_real).chain(newest);
    Some(candidates.find(|version| set.contains(version)).unwrap_or(first))
}

/// The bounds that keep prereleases out. `!=` does not.
fn unmarked<'c, 't>(comparison: &'c Comparison<'t>) -> impl Iterator<Item = &'c Pattern<'t>> {
    comparison.patterns().filter(|pattern| comparison.op != Op::NotEqual && !pattern.is_prerelease())
}

/// Gives every bound a `-0`, and keeps its releases.
fn admit_prereleases(subject: &Subject<'_>, branch: &Branch<'_>) -> Vec<Edit> {
    let and = subject.reading.dialect.rules().syntax.and_text();
    let releases = |text: &str| subject.reading.set(text).map(|set| set.releases());
    let reworded = |comparison: &Comparison<'_>| {
        let Comparison { op, pattern, upper, span, .. } = comparison;
        let written = &subject.text[span.clone()];
        let marks = unmarked(comparison).map(|pattern| pattern.core_span().end - span.start);
        let marked = apply(written, marks.map(|at| Edit::new(at..at, "-0")));
        let last = upper.as_deref().unwrap_or(pattern);
        let next = Version::assemble(&last.numbers, "").bump_patch().ok()?;
        let lower =
            if pattern.is_prerelease() { pattern.text.to_owned() } else { format!("{}-0", pattern.core) };
        let beyond = match op {
            Op::Greater => format!(">={next}-0"),
            Op::LessOrEqual => format!("<{next}-0"),
            _ => format!(">={lower}{and}<{next}-0"),
        };
        let text = [marked, beyond].into_iter().find(|text| releases(text) == releases(written))?;
        (text != written).then(|| Edit::new(span.clone(), text))
    };
    let edits: Vec<Edit> = branch.comparisons().filter_map(reworded).collect();
    let end = branch.span.end;
    if edits.is_empty() { vec![Edit::new(end..end, format!("{and}>=0.0.0-0"))] } else { edits }
}
