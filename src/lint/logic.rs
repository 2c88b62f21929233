//! Rules about a constraint's logic: what its library does, what cannot match, and what does nothing.

use super::Severity;
use super::subject::{Draft, Reading, Subject};
use crate::VersionSet;
use crate::error::Span;
use crate::lower::{Audit, Outcome};
use crate::set::Formula;
use crate::syntax::{Branch, Op, Term, TermKind, Tree};
use crate::text::{Edit, apply, quote};

/// Each part is tried on the whole, which takes quadratic time. Longer constraints are let be.
const MOST_TERMS: usize = 256;

pub(super) fn defect_drafts(text: &str, audit: &Audit) -> Vec<Draft> {
    let severity =
        if matches!(audit.outcome, Outcome::LibraryRefuses) { Severity::Error } else { Severity::Warning };
    let draft = |defect: &crate::Defect| {
        let message = format!("{}, because of {} ({defect})", audit.outcome, quote(&text[defect.span()]));
        Draft::new(&defect.span(), message).with_severity(severity)
    };
    audit.defects.iter().map(draft).collect()
}

pub(super) fn library_defect(subject: &Subject<'_>) -> Vec<Draft> {
    let Some(audit) = subject.reading.audit(subject.text) else { return Vec::new() };
    let mut drafts = defect_drafts(subject.text, &audit);
    // Build metadata that the library compares may be just what the author wants.
    if !compares_builds(&audit)
        && let (Some(first), Some(fixed)) =
            (drafts.first_mut(), subject.reading.without_defects(subject.text))
    {
        first.edits.push(Edit::new(0..subject.text.len(), fixed));
    }
    drafts
}

pub(super) fn compares_builds(audit: &Audit) -> bool {
    audit.defects.iter().any(|defect| defect.name() == "exact-build")
}

pub(super) fn unsatisfiable(subject: &Subject<'_>) -> Vec<Draft> {
    let reading = subject.reading;
    let cause = |text: &str| {
        let lifted = Reading { options: reading.options.include_prerelease(true), ..reading };
        let example = lifted.set(text).and_then(|set| set.example());
        example.map_or(String::new(), |example| {
            format!("; only prereleases such as {example} lie within it, and they are refused")
        })
    };
    // Two terms need no singling out.
    let clash = |branch: &Branch<'_>| {
        let terms = reading
            .dialect
            .clashing_terms(branch, reading.options)
            .filter(|terms| terms.len() < branch.terms.len());
        terms.map_or(String::new(), |terms| {
            format!(": {}", crate::reason::intersect::clash_in_words(subject.text, &terms))
        })
    };
    if subject.set.is_empty() {
        let start = subject.text.len() - subject.text.trim_start().len();
        let span = start..subject.text.trim_end().len().max(start);
        return vec![Draft::new(
            &span,
            format!(
                "no version matches {}{}{}",
                subject.quote(&span),
                subject.tree.branches.iter().map(clash).collect::<String>(),
                cause(subject.text)
            ),
        )];
    }
    let mut dead = Vec::new();
    dead_branches(&subject.tree, reading, true, &mut dead);
    let draft = |span: &Span| {
        Draft::new(
            span,
            format!(
                "no version matches the branch {}{}{}",
                subject.quote(span),
                subject
                    .tree
                    .branches
                    .iter()
                    .filter(|branch| branch.span == *span)
                    .map(clash)
                    .collect::<String>(),
                cause(&subject.text[span.clone()])
            ),
        )
    };
    dead.iter().map(|span| draft(span).with_severity(Severity::Warning)).collect()
}

/// Within a group, the rule for prereleases has not yet applied.
fn dead_branches(tree: &Tree<'_>, reading: Reading, top: bool, dead: &mut Vec<Span>) {
    let level =
        if top { reading } else { Reading { options: reading.options.include_prerelease(true), ..reading } };
    for branch in &tree.branches {
        if tree.branches.len() > 1 && branch_set(branch, level).is_some_and(|set| set.is_empty()) {
            dead.push(branch.span.clone());
            continue;
        }
        for term in &branch.terms {
            if let TermKind::Group(inner) = &term.kind {
                dead_branches(inner, reading, false, dead);
            }
        }
    }
}

pub(super) fn branch_set(branch: &Branch<'_>, reading: Reading) -> Option<VersionSet> {
    reading.set_of(&reading.context().branch(branch).ok()?)
}

/// As `!=1.4.0 || !=1.4.1` or `>=1 || <2`, which keep nothing out.
pub(super) fn or_for_and(subject: &Subject<'_>) -> Vec<Draft> {
    let Subject { text, reading, tree, set } = subject;
    let is_one_bound = |branch: &Branch<'_>| {
        matches!(branch.comparisons().collect::<Vec<_>>()[..], [only] if only.op == Op::NotEqual || only.op.is_lower() || only.op.is_upper())
            && branch_set(branch, *reading).is_some_and(|own| !own.complement().releases().is_empty())
    };
    if !(2..=MOST_TERMS).contains(&tree.branches.len())
        || !set.complement().releases().is_empty()
        || !tree.branches.iter().all(is_one_bound)
    {
        return Vec::new();
    }
    let and = reading.dialect.rules().syntax.and_text();
    let edits = tree.branches.windows(2).map(|pair| Edit::new(pair[0].span.end..pair[1].span.start, and));
    vec![
        Draft::new(
            &(0..text.len()),
            format!("{} matches every release: each branch admits what another keeps out", quote(text)),
        )
        .with_edits(edits),
    ]
}

pub(super) fn redundant(subject: &Subject<'_>) -> Vec<Draft> {
    let Subject { text, reading, tree, set } = subject;
    if !(2..=MOST_TERMS).contains(&tree.comparisons().len()) {
        return Vec::new();
    }
    // A branch that matches nothing is another rule's.
    let sets: Vec<Option<VersionSet>> = tree
        .branches
        .iter()
        .map(|branch| branch_set(branch, *reading).filter(|set| !set.is_empty()))
        .collect();
    let spans: Vec<Span> = tree.branches.iter().map(|branch| branch.span.clone()).collect();
    let removable = |index: usize| spans.len() > 1 && sets[index].is_some() && !spans[index].is_empty();
    let mut drafts =
        needless(subject, &spans, removable, |edits| reading.set(&apply(text, edits)).as_ref() == Some(set));
    for draft in &mut drafts {
        draft.is_harmless = !is_swallowed_floor(tree, &draft.span);
    }
    for (branch, set) in tree.branches.iter().zip(&sets) {
        if set.is_some()
            && reading.dialect.lost_floor(branch).is_none()
            && !drafts.iter().any(|draft| draft.span == branch.span)
        {
            let outside = [Edit::new(0..branch.span.start, ""), Edit::new(branch.span.end..text.len(), "")];
            let is_same = |edits: Vec<Edit>| {
                reading.set(&apply(text, edits.into_iter().chain(outside.clone()))) == *set
            };
            drafts.extend(needless_terms(subject, branch, &is_same));
        }
    }
    drafts
}

/// As `1.2.0 <2`, where the upper bound shows that a floor was meant.
pub(super) fn lost_floor(subject: &Subject<'_>) -> Vec<Draft> {
    let draft = |branch: &Branch<'_>| {
        let bare = subject.reading.dialect.lost_floor(branch)?;
        branch_set(branch, subject.reading).filter(|set| !set.is_empty())?;
        let message = format!(
            "{} has no operator, so it is a pin and no floor; it may have lost its `>=`",
            subject.quote(&bare)
        );
        Some(Draft::new(&bare, message).with_edits([Edit::new(bare.start..bare.start, ">=")]))
    };
    subject.tree.branches.iter().filter_map(draft).collect()
}

/// As the first branch of `>=1.31.5 || >=1.30.8`, whose author meant a floor for each minor version.
fn is_swallowed_floor(tree: &Tree<'_>, span: &Span) -> bool {
    let floors =
        tree.branches.iter().filter_map(|branch| match branch.comparisons().collect::<Vec<_>>()[..] {
            [only] if matches!(only.op, Op::Greater | Op::GreaterOrEqual) => Some(only),
            _ => None,
        });
    let (own, others): (Vec<_>, Vec<_>) = floors.partition(|floor| floor.span == *span);
    own.first().is_some_and(|own| {
        others.iter().any(|other| {
            let (ours, theirs) = (&own.pattern.numbers, &other.pattern.numbers);
            let shared = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
            ours > theirs && ours.iter().skip(shared + 1).any(|&number| number > 0)
        })
    })
}

/// Whether a needless bound beside `other` suggests an operator that is wrong or missing.
fn is_slip(needless: Op, other: Op) -> bool {
    let direction = |op: Op| match op {
        Op::Greater | Op::GreaterOrEqual => Some(true),
        Op::Less | Op::LessOrEqual => Some(false),
        _ => None,
    };
    direction(needless).is_some() && (direction(needless) == direction(other) || other == Op::Bare)
}

/// The needless terms of a branch, and the needless parts of its groups.
fn needless_terms(
    subject: &Subject<'_>,
    branch: &Branch<'_>,
    is_same: &dyn Fn(Vec<Edit>) -> bool,
) -> Vec<Draft> {
    let spans: Vec<Span> = branch.terms.iter().map(|term| term.span.clone()).collect();
    // Most terms keep out some release, which shows without parsing anything again.
    let meanings: Vec<Formula> =
        branch.terms.iter().filter_map(|term| subject.reading.context().term(term).ok()).collect();
    let releases = |skipped: Option<usize>| {
        let terms = meanings
            .iter()
            .enumerate()
            .filter(|&(index, _)| Some(index) != skipped)
            .map(|(_, term)| term.clone());
        subject.reading.set_of(&Formula::all(terms).without_prereleases())
    };
    let with_all = releases(None);
    let mut drafts =
        needless(subject, &spans, |index| spans.len() > 1 && releases(Some(index)) == with_all, is_same);
    for draft in &mut drafts {
        let own = branch.comparisons().find(|comparison| comparison.span == draft.span).map(|own| own.op);
        let mut others = branch.comparisons().filter(|comparison| comparison.span != draft.span);
        draft.is_harmless = !own.is_some_and(|own| others.any(|other| is_slip(own, other.op)));
        // `!=` records a broken release, even one that is out of range by now.
        draft.severity = (own == Some(Op::NotEqual)).then_some(Severity::Info);
    }
    let inner = branch.terms.iter().filter_map(Term::group);
    // Two removals that are each harmless may not be so together, so groups wait their turn.
    let mut nested =
        inner.flat_map(|tree| &tree.branches).map(|branch| needless_terms(subject, branch, is_same));
    if drafts.is_empty() { nested.find(|drafts| !drafts.is_empty()).unwrap_or_default() } else { drafts }
}

/// Drops siblings one by one, from the right, for as long as the result `is_same`.
fn needless(
    subject: &Subject<'_>,
    siblings: &[Span],
    removable: impl Fn(usize) -> bool,
    is_same: impl Fn(Vec<Edit>) -> bool,
) -> Vec<Draft> {
    let removal = |kept: &[bool], index: usize| match kept[..index].contains(&true) {
        true => Edit::new(siblings[index - 1].end..siblings[index].end, ""),
        false => Edit::new(siblings[index].start..siblings[index + 1].start, ""),
    };
    let mut kept = vec![true; siblings.len()];
    let dropped = |kept: &[bool]| (0..kept.len()).filter(|&index| !kept[index]).collect::<Vec<usize>>();
    for index in (0..siblings.len()).rev().filter(|&index| removable(index)) {
        kept[index] = false;
        kept[index] = !kept.contains(&true)
            || !is_same(dropped(&kept).into_iter().map(|index| removal(&kept, index)).collect());
    }
    let draft = |index: usize| {
        let message = format!(
            "{} changes nothing: the same versions match without it",
            subject.quote(&siblings[index])
        );
        Draft::new(&siblings[index], message).with_edits([removal(&kept, index)])
    };
    dropped(&kept).into_iter().map(draft).collect()
}
