//! `conflict`: requirements that must all hold have no version in common.
//!
//! `tarnwick==1.4.2` and `tarnwick>=2.0` in one requirements file conflict. They do not if one is for
//! `python_version < "3.10"` and the other for later versions, since no install reads both.

use crate::VersionSet;
use crate::lint::Rule;
use crate::project::{Claim, Condition, Fault, Role, Scope};
use crate::reason::intersect::fewest_in_clash;

pub(super) fn check(scope: &Scope, claims: &[&Claim]) -> Vec<Fault> {
    let binding = || {
        claims.iter().copied().filter(|claim| {
            matches!(claim.role, Role::Requires | Role::Limits) && claim.condition != Condition::UNKNOWN
        })
    };
    if binding().count() < 2 {
        return Vec::new();
    }
    // Claims are tried together for each environment in which another choice of them holds.
    let mut tried: Vec<Vec<bool>> = Vec::new();
    let environments =
        if binding().all(|claim| claim.condition == Condition::ALWAYS) { 1 } else { u128::BITS };
    for environment in 0..environments {
        let holds: Vec<bool> = binding().map(|claim| claim.condition.0 >> environment & 1 == 1).collect();
        if !tried.contains(&holds) {
            let met: Vec<&Claim> =
                binding().zip(&holds).filter(|(_, holds)| **holds).map(|(claim, _)| claim).collect();
            if let Some(fault) = among(scope, &met) {
                return vec![fault];
            }
            tried.push(holds);
        }
    }
    Vec::new()
}

fn among(scope: &Scope, claims: &[&Claim]) -> Option<Fault> {
    claims.iter().find(|claim| claim.role == Role::Requires)?;
    let mut texts = std::collections::HashSet::new();
    let distinct = claims.iter().filter(|claim| texts.insert(&claim.text));
    let (claims, sets): (Vec<&Claim>, Vec<VersionSet>) =
        distinct.filter_map(|claim| Some((*claim, claim.set()?))).unzip();
    let clash: Vec<&Claim> = fewest_in_clash(&sets)?.into_iter().map(|at| claims[at]).collect();
    // A conflict that lies wholly within an included file is that file's finding.
    if clash
        .iter()
        .all(|claim| claim.via.as_ref().is_some_and(|(_, is_linted)| *is_linted) && claim.via == clash[0].via)
    {
        return None;
    }
    let mut own = clash.iter().filter(|claim| claim.via.is_none() && claim.by.is_none());
    let blamed = *(if scope.blames_first { own.next() } else { own.next_back() }).unwrap_or(&clash[0]);
    let at = blamed.shown_at();
    let cited: Vec<String> = clash.iter().map(|claim| claim.cited(at)).collect();
    let others = || clash.iter().copied().filter(|other| other.place != *at);
    let related = others().find(|other| other.place.file.path != at.file.path).or(others().next());
    let cause = format!("no version of {} satisfies {}", blamed.name(), cited.join(" and "));
    Some(scope.fault(Rule::Conflict, blamed, related, cause))
}
