//! `unsupported-runtime`: a job, an image or a version file names a runtime that the project forbids.
//!
//! `FROM python:3.9` is unsupported under `requires-python = ">=3.11"`. `3.11` is fine under `>=3.11.4`, since
//! it names a series, and the newest of that fits.

use super::in_role;
use crate::lint::Rule;
use crate::project::{Claim, Fault, Role, Scope};
use crate::text::quote;

pub(super) fn check(scope: &Scope, claims: &[&Claim]) -> Vec<Fault> {
    let fault = |used: &Claim| {
        let series = used.set()?;
        let refuses =
            |promise: &&Claim| promise.set().is_some_and(|set| set.intersection(&series).is_empty());
        let promise = in_role(claims, Role::Supports).find(refuses)?;
        let cause =
            format!("{} {} lies outside {}", used.name(), quote(&used.text), promise.cited(used.shown_at()));
        Some(scope.fault(Rule::UnsupportedRuntime, used, Some(promise), cause))
    };
    in_role(claims, Role::Uses).filter_map(fault).collect()
}
