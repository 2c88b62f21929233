//! `stale-dependency`: a package of the same repository has a version that its dependent refuses.
//!
//! `core = { path = "../core", version = "0.4" }` is stale once that crate says `version = "0.5.0"`.

use super::in_role;
use crate::lint::Rule;
use crate::project::{Claim, Fault, Role, Scope};
use crate::text::quote;

pub(super) fn check(scope: &Scope, claims: &[&Claim]) -> Vec<Fault> {
    let fault = |required: &Claim| {
        let (range, local) = (required.range()?, in_role(claims, Role::Local).next()?);
        let version =
            local.version().filter(|version| !range.matches(version) && required.set().is_some())?;
        let file = local.place.seen_from(required.shown_at());
        let cause =
            format!("{} refuses {} {version}, the version in {file}", quote(&required.text), required.name());
        // Where the tool takes no range, the text is just a version.
        let fix = if range.as_str() == required.text {
            range.admit(version).ok().map(|wider| wider.to_string())
        } else {
            Some(local.text.clone())
        };
        Some(Fault { fix, ..scope.fault(Rule::StaleDependency, required, Some(local), cause) })
    };
    in_role(claims, Role::Requires).filter_map(fault).collect()
}
