//! The rules over the claims about one subject. A rule is one file, and one row in [`RULES`].

mod conflict;
mod floor_too_low;
mod stale_dependency;
mod stale_lock;
mod unpublished;
mod unsupported_runtime;

use super::{Claim, Fault, Role, Scope};

type Check = fn(&Scope, &[&Claim]) -> Vec<Fault>;

/// The weightiest is first.
const RULES: [Check; 6] = [
    conflict::check,
    stale_dependency::check,
    stale_lock::check,
    floor_too_low::check,
    unsupported_runtime::check,
    unpublished::check,
];

/// One cause gives one finding, so the first rule that finds anything is the only one to speak.
pub(super) fn check(scope: &Scope, claims: &[&Claim]) -> Vec<Fault> {
    RULES.iter().map(|rule| rule(scope, claims)).find(|faults| !faults.is_empty()).unwrap_or_default()
}

fn in_role<'c>(claims: &[&'c Claim], role: Role) -> impl Iterator<Item = &'c Claim> + Clone {
    claims.iter().copied().filter(move |claim| claim.role == role)
}
