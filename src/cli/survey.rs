//! `semvm explain --all-dialects`

use std::io::{self, Write};

use serde_json::{Value, json};

use super::explain::write_bounds;
use super::output;
use crate::reason::explain::Explanation;
use crate::{Constraint, Dialect, Options, Version, VersionSet};

/// What every dialect makes of one string.
pub(super) struct Survey {
    /// Within a group, any two agree on every version that both can spell.
    groups: Vec<Vec<(Constraint, Option<VersionSet>)>>,
    refusals: Vec<(Dialect, String)>,
    /// For any two groups, a version that tells them apart.
    witnesses: Vec<Version>,
}

impl Survey {
    pub(super) fn new(text: &str, options: Options) -> Survey {
        let mut survey = Survey { groups: Vec::new(), refusals: Vec::new(), witnesses: Vec::new() };
        for &dialect in Dialect::ALL {
            if let Some(audit) = dialect.audit(text, options) {
                output::warn(format_args!(
                    "{dialect} has the library defect {}: {}",
                    audit.defects[0].name(),
                    audit.outcome
                ));
            }
            match Constraint::with_options(text, dialect, options) {
                Ok(constraint) => survey.add(constraint),
                Err(error) => survey.refusals.push((dialect, error.message().to_owned())),
            }
        }
        for (index, group) in survey.groups.iter().enumerate() {
            for earlier in &survey.groups[..index] {
                let differs = |version: &Version| matches!((verdict(group, version), verdict(earlier, version)), (Some(a), Some(b)) if a != b);
                if !survey.witnesses.iter().any(differs) {
                    let mut sets =
                        earlier.iter().filter_map(|(_, set)| set.as_ref().zip(group[0].1.as_ref()));
                    survey.witnesses.extend(sets.find_map(|(a, b)| a.symmetric_difference(b).example()));
                }
            }
        }
        survey.witnesses.sort();
        survey
    }

    pub(super) fn is_accepted(&self) -> bool {
        !self.groups.is_empty()
    }

    fn add(&mut self, constraint: Constraint) {
        let set = constraint.to_set().ok();
        match self
            .groups
            .iter_mut()
            .find(|group| set.is_some() && group.iter().all(|(_, other)| *other == set))
        {
            Some(group) => group.push((constraint, set)),
            None => self.groups.push(vec![(constraint, set)]),
        }
    }

    fn witnesses(&self, group: &Group, matching: bool) -> Vec<&str> {
        self.witnesses
            .iter()
            .filter(|version| verdict(group, version) == Some(matching))
            .map(Version::as_str)
            .collect()
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        for group in &self.groups {
            let (own, others): (Vec<_>, Vec<_>) = group
                .iter()
                .cloned()
                .partition(|(constraint, _)| constraint.dialect().order() == group[0].0.dialect().order());
            let others = if others.is_empty() {
                String::new()
            } else {
                format!("; for plain releases also {}", names(&others).join(", "))
            };
            writeln!(out, "{}{others}", names(&own).join(", "))?;
            match explanation(group) {
                Some(explanation) => write_bounds(out, &explanation)?,
                None => writeln!(out, "  has no bounds; see --bytecode")?,
            }
            for (label, versions) in
                [("matches", self.witnesses(group, true)), ("refuses", self.witnesses(group, false))]
            {
                if !versions.is_empty() {
                    writeln!(out, "  {label}      {}", versions.join(", "))?;
                }
            }
        }
        if !self.refusals.is_empty() {
            writeln!(out, "not a constraint in")?;
        }
        self.refusals.iter().try_for_each(|(dialect, cause)| {
            writeln!(out, "  {dialect}: {}", cause.strip_prefix(dialect.name()).unwrap_or(cause).trim_start())
        })
    }

    pub(super) fn json(&self) -> Value {
        let group = |group: &Vec<_>| {
            let explanation = explanation(group);
            json!({
                "dialects": names(group),
                "releases": explanation.as_ref().map(|explanation| &explanation.releases),
                "prereleases": explanation.as_ref().map(|explanation| &explanation.prereleases),
                "matches": self.witnesses(group, true),
                "refuses": self.witnesses(group, false),
            })
        };
        let refusal =
            |(dialect, error): &(Dialect, String)| json!({ "dialect": dialect.name(), "error": error });
        json!({ "groups": self.groups.iter().map(group).collect::<Value>(), "invalid": self.refusals.iter().map(refusal).collect::<Value>() })
    }
}

type Group = [(Constraint, Option<VersionSet>)];

fn names(group: &Group) -> Vec<&'static str> {
    group.iter().map(|(constraint, _)| constraint.dialect().name()).collect()
}

fn explanation(group: &Group) -> Option<Explanation> {
    let (constraint, set) = &group[0];
    Some(Explanation::new(constraint, set.as_ref()?))
}

/// Whether the group matches `version`, if any of its dialects can spell it.
fn verdict(group: &Group, version: &Version) -> Option<bool> {
    let mut spelling =
        group.iter().filter(|(constraint, _)| constraint.dialect().parse_version(version.as_str()).is_ok());
    spelling.find_map(|(constraint, _)| constraint.try_matches(version).ok())
}
