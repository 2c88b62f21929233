//! `floor-too-low`: the project promises a runtime on which something that it needs does not work.
//!
//! `"node": ">=18"` is too low if the lock holds a dependency that needs `>=22`. Only floors are compared: a
//! dependency that skips Node.js 19 troubles nobody.

use super::in_role;
use crate::lint::{Rule, Severity};
use crate::project::{Claim, Fault, Role, Scope};
use crate::syntax::Op;
use crate::text::{Edit, apply, printable, quote};
use crate::{Constraint, Version, VersionSet};

pub(super) fn check(scope: &Scope, claims: &[&Claim]) -> Vec<Fault> {
    Vec::from_iter(fault(scope, claims))
}

/// The oldest release, as plain numbers. Without a lower bound that is 0.0.0.
fn oldest(set: &VersionSet) -> Option<Version> {
    use std::ops::Bound::{Excluded, Included, Unbounded};
    Some(match set.release_bounds().next()?.0 {
        Included(first) | Excluded(first) => first.stem().relabelled(""),
        Unbounded => Version::new(0, 0, 0),
    })
}

fn fault(scope: &Scope, claims: &[&Claim]) -> Option<Fault> {
    let needs = in_role(claims, Role::Needs).filter_map(|need| Some((oldest(&need.set()?)?, need)));
    let (first, need) = needs.reduce(|highest, next| if next.0 > highest.0 { next } else { highest })?;
    // Where several ranges hold together, the first is the one to raise.
    let promise = in_role(claims, Role::Supports).next()?;
    let supported =
        in_role(claims, Role::Supports).filter_map(Claim::set).reduce(|a, b| a.intersection(&b))?;
    let floor = oldest(&supported).filter(|floor| *floor < first)?;
    let (at, author) = (promise.shown_at(), printable(need.by.as_deref().unwrap_or_default()));
    let cause = format!(
        "{} admits {} {floor}, but {author} ({}) needs {}",
        quote(&promise.text),
        promise.name(),
        need.place.seen_from(at),
        quote(&need.text)
    );
    let mut fault =
        Fault { fix: raised(promise, &first), ..scope.fault(Rule::FloorTooLow, promise, Some(need), cause) };
    // `>=18` beside a need for 18.17 is right for all who keep their series up to date.
    let series = if first.major() >= 10 { 1 } else { 2 };
    if scope.severity.is_none() && floor.numbers().take(series).eq(first.numbers().take(series)) {
        fault.severity = Severity::Info;
    }
    Some(fault)
}

/// The range with its floor at `first`, if that leaves a version and admits no new one.
fn raised(promise: &Claim, first: &Version) -> Option<String> {
    let range = promise.range().filter(|range| range.as_str() == promise.text)?;
    let tree = range.dialect().tree(&promise.text).ok().filter(|tree| tree.branches.len() == 1)?;
    let is_floor = |op: Op| matches!(op, Op::GreaterOrEqual | Op::Pessimistic | Op::Caret | Op::Tilde);
    let floor = tree.comparisons().into_iter().find(|bound| is_floor(bound.op))?;
    let numbers: Vec<u64> = first.numbers().collect();
    let needed = numbers.iter().rposition(|&number| number > 0).map_or(1, |last| last + 1);
    let count = needed.max(floor.pattern.text.split('.').count()).min(numbers.len());
    let fix =
        apply(&promise.text, [Edit::new(floor.pattern.span(), crate::version::dotted(&numbers[..count]))]);
    let after = Constraint::with_options(&fix, range.dialect(), range.options()).ok()?.to_set().ok()?;
    (!after.is_empty() && after.is_subset(&promise.set()?)).then_some(fix)
}
