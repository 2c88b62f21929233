//! One thing that a file says about the versions of one package or runtime.

use super::Place;
use crate::text::{printable, quote};
use crate::{Constraint, Dialect, Version, VersionSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A dependency, or a peer range that a lock records.
    Requires,
    /// As `Requires`, but only if something else requires the package: a line of pip's constraints file.
    Limits,
    /// The version that a lock holds.
    Locked,
    /// The lock has no entry for the package.
    Missing,
    /// The range that a lock records as the one that was asked for. Some tools compare its very text.
    Recorded { as_text: bool },
    /// The version that a package of the same repository gives itself.
    Local,
    /// The runtimes that a project says it works on, as in `requires-python`.
    Supports,
    /// The runtime of a job, an image or a version file.
    Uses,
    /// The runtimes that a locked dependency or a feature of the language demands.
    Needs,
    /// The versions that a registry lists.
    Published,
}

#[derive(Clone)]
pub(crate) enum Versions {
    Range(Constraint),
    One(Version),
    Published(std::sync::Arc<super::Choice>),
    /// A tag, a URL or a path, or text that has a finding of its own.
    Unknown,
}

/// The environments in which a claim holds, one for each bit. See `tool::marker` for what the bits stand for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Condition(pub(crate) u128);

impl Condition {
    pub(crate) const ALWAYS: Condition = Condition(u128::MAX);
    /// A requirement whose condition is not known conflicts with no other.
    pub(crate) const UNKNOWN: Condition = Condition(0);
}

#[derive(Clone)]
pub(crate) struct Claim {
    pub(crate) role: Role,
    /// A package by its normalised name, or a runtime.
    pub(crate) subject: String,
    pub(crate) versions: Versions,
    /// The versions as they were written.
    pub(crate) text: String,
    pub(crate) place: Place,
    pub(crate) condition: Condition,
    /// Who makes the claim, if not the project: a locked package, or a feature of the language.
    pub(crate) by: Option<String>,
    /// The line that brings the claim in from another file, such as `-r base.txt`, and whether that file gets
    /// findings of its own.
    pub(crate) via: Option<(Place, bool)>,
}

impl Claim {
    pub(crate) fn new(role: Role, subject: &str, versions: Versions, text: &str, place: Place) -> Claim {
        let (subject, text) = (subject.to_owned(), text.to_owned());
        Claim { role, subject, versions, text, place, condition: Condition::ALWAYS, by: None, via: None }
    }

    pub(crate) fn by(self, author: impl Into<String>) -> Claim {
        Claim { by: Some(author.into()), ..self }
    }

    pub(crate) fn via(self, line: Place, has_own_findings: bool) -> Claim {
        Claim { via: Some((line, has_own_findings)), ..self }
    }

    /// The same for a scope in which it meets a lock, and no other requirement.
    pub(crate) fn alone(self) -> Claim {
        Claim { condition: Condition::UNKNOWN, ..self }
    }

    pub(crate) fn in_role(self, role: Role) -> Claim {
        Claim { role, ..self }
    }

    pub(crate) fn range(&self) -> Option<&Constraint> {
        if let Versions::Range(constraint) = &self.versions { Some(constraint) } else { None }
    }

    pub(crate) fn version(&self) -> Option<&Version> {
        if let Versions::One(version) = &self.versions { Some(version) } else { None }
    }

    /// The set of a range. An empty one has a finding of its own, and counts as none.
    pub(crate) fn set(&self) -> Option<VersionSet> {
        self.range()?.to_set().ok().filter(|set| !set.is_empty())
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.range().map_or(Dialect::Universal, Constraint::dialect)
    }

    /// Where a fault of this claim is reported.
    pub(super) fn shown_at(&self) -> &Place {
        self.via.as_ref().map_or(&self.place, |(line, _)| line)
    }

    pub(super) fn name(&self) -> String {
        printable(&self.subject).into_owned()
    }

    /// As "`^2` (package.json:5)".
    pub(super) fn cited(&self, reader: &Place) -> String {
        let by = self.by.as_ref().map_or(String::new(), |author| format!(" of {}", printable(author)));
        format!("{}{by} ({})", quote(&self.text), self.place.seen_from(reader))
    }
}
