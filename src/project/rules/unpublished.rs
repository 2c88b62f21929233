//! `no-such-package`, `no-such-version` and `deprecated`: a requirement beside what its source publishes.
//!
//! `~2.3` finds nothing in a repository that has 2.2.9 and 2.3.0-rc.1, and the message says why the second does
//! not count.

use super::in_role;
use crate::lint::Rule;
use crate::project::choice::Miss;
use crate::project::{Choice, Claim, Fault, Role, Scope, Versions};
use crate::text::{printable, quote};

pub(super) fn check(scope: &Scope, claims: &[&Claim]) -> Vec<Fault> {
    let Some(Versions::Published(choice)) =
        in_role(claims, Role::Published).next().map(|claim| &claim.versions)
    else {
        return Vec::new();
    };
    let fault = |required: &Claim| match &choice.pick {
        _ if !choice.exists => Some(scope.fault(
            Rule::NoSuchPackage,
            required,
            None,
            format!("{} is not published", choice.address),
        )),
        None => {
            required.set()?;
            let cause = format!(
                "no version of {} matches {} ({})",
                choice.address,
                quote(&required.text),
                nearest(choice, required)
            );
            Some(scope.fault(Rule::NoSuchVersion, required, None, cause))
        }
        Some(_) if choice.is_deprecated => {
            let fault = scope.fault(Rule::Deprecated, required, None, String::new());
            Some(Fault {
                message: format!("{} is marked as deprecated, and may get no more fixes", choice.address),
                ..fault
            })
        }
        Some(_) => None,
    };
    in_role(claims, Role::Requires).filter_map(fault).collect()
}

fn nearest(choice: &Choice, required: &Claim) -> String {
    if let Some((release, miss)) = &choice.near_miss {
        let (tag, tool) = (printable(&release.tag), choice.tool);
        return match miss {
            Miss::Prerelease => format!("{tag} is only a prerelease"),
            Miss::Dropped => format!("{tool} passes over the tag {tag}, which is no strict SemVer"),
            Miss::Pinned => {
                format!("{tool} takes it for the name of a tag, and not for a range that holds {tag}")
            }
        };
    }
    let first = required.set().and_then(|set| set.example());
    let above = choice
        .releases
        .partition_point(|release| first.as_ref().is_some_and(|first| release.version < *first));
    let around: Vec<_> = choice
        .releases
        .iter()
        .take(above + 1)
        .skip(above.saturating_sub(1))
        .map(|release| printable(&release.tag))
        .collect();
    match &around[..] {
        [] => "it has none".to_owned(),
        [only] => format!("the nearest is {only}"),
        both => format!("the nearest are {}", both.join(" and ")),
    }
}
