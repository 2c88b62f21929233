//! `stale-lock`: a manifest has left its lock behind.
//!
//! The lock holds 1.9.0 where `^2` is required, or has no entry at all, or records that `^1.4` was asked for.
//! It may also hold a package that is no longer required, or an earlier version of the project itself.

use super::in_role;
use crate::lint::Rule;
use crate::project::{Claim, Fault, Role, Scope};
use crate::text::{printable, quote};

pub(super) fn check(scope: &Scope, claims: &[&Claim]) -> Vec<Fault> {
    let mut required = in_role(claims, Role::Requires).peekable();
    if required.peek().is_none() {
        return Vec::from_iter(own_version(scope, claims).or_else(|| left_over(scope, claims)));
    }
    let stale = |required| refused(scope, required, claims).or_else(|| unrecorded(scope, required, claims));
    Vec::from_iter(required.find_map(stale))
}

/// Where the lock holds several versions, each requirement needs just one of them.
fn refused(scope: &Scope, required: &Claim, claims: &[&Claim]) -> Option<Fault> {
    let (range, locked) = (required.range()?, in_role(claims, Role::Locked));
    if locked.clone().any(|locked| locked.version().is_none_or(|version| range.matches(version))) {
        return None;
    }
    let newest = locked.max_by_key(|locked| locked.version())?;
    required.set()?;
    let (name, version) = (required.name(), printable(&newest.text));
    // The line that brings a requirement in may be the lock's own.
    let cause = match required.shown_at() {
        at if *at == newest.place => {
            format!("the lock file holds {version} of {name}, which {} refuses", required.cited(at))
        }
        at => format!(
            "{} refuses {name} {version}, the version in {}",
            quote(&required.text),
            newest.place.seen_from(at)
        ),
    };
    let other = if *required.shown_at() == newest.place { required } else { newest };
    Some(scope.fault(Rule::StaleLock, required, Some(other), cause))
}

fn unrecorded(scope: &Scope, required: &Claim, claims: &[&Claim]) -> Option<Fault> {
    let (name, at) = (required.name(), required.shown_at());
    if let Some(missing) = in_role(claims, Role::Missing).next() {
        let cause = format!("{name} is missing from {}", missing.place.file_from(at));
        return Some(scope.fault(Rule::StaleLock, required, Some(missing), cause));
    }
    let mut recorded = claims.iter().filter(|claim| matches!(claim.role, Role::Recorded { .. }));
    let is_same = |recorded: &&Claim| {
        recorded.text == required.text
            || recorded.role == Role::Recorded { as_text: false }
                && recorded.set().zip(required.set()).is_none_or(|(a, b)| a == b)
    };
    let first = recorded.clone().next().filter(|_| !recorded.any(is_same))?;
    let range = |text: &str| if text.is_empty() { "no range".to_owned() } else { quote(text) };
    let cause = format!(
        "{} records {} for {name}, and the manifest has {}",
        first.place.seen_from(at),
        range(&first.text),
        range(&required.text)
    );
    Some(scope.fault(Rule::StaleLock, required, Some(first), cause))
}

fn own_version(scope: &Scope, claims: &[&Claim]) -> Option<Fault> {
    let (own, locked) = (in_role(claims, Role::Local).next()?, in_role(claims, Role::Locked).next()?);
    let (version, old) = own.version().zip(locked.version()).filter(|(version, old)| version != old)?;
    let cause = format!(
        "{} is at {version}, but {} still has {old}",
        own.name(),
        locked.place.seen_from(own.shown_at())
    );
    Some(scope.fault(Rule::StaleLock, own, Some(locked), cause))
}

fn left_over(scope: &Scope, claims: &[&Claim]) -> Option<Fault> {
    let at = scope.complete_at.as_ref().filter(|_| in_role(claims, Role::Local).next().is_none())?;
    let held = claims.iter().find(|claim| matches!(claim.role, Role::Locked | Role::Recorded { .. }))?;
    let cause = format!("{} still has {}, which nothing asks for", held.place.seen_from(at), held.name());
    Some(Fault { place: at.clone(), ..scope.fault(Rule::StaleLock, held, Some(held), cause) })
}
