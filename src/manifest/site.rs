//! A constraint in a file, with what its tool adds to the dialect.

use std::path::PathBuf;

use super::format::Value;
use crate::error::Span;
use crate::lint::{Rule, Severity, Usage};
use crate::project::{self, Claim, Fault, Versions};
use crate::{Constraint, Dialect, Version, VersionSet};

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub(crate) value: Value,
    pub(crate) dialect: Dialect,
    pub(crate) usage: Usage,
    /// The package or runtime that it is about, and the version that a lock holds of that.
    pub(crate) name: Option<String>,
    pub(crate) locked: Option<String>,
    pub(super) role: Role,
    /// semvm.toml may give it another dialect.
    pub(super) is_helms: bool,
    /// The tool takes no comma here, so a fix that has one cannot be written.
    pub(super) takes_one_term: bool,
    /// Rules that have nothing to say here, such as about an everyday idiom.
    pub(super) exempt: Vec<Rule>,
    pub(super) remarks: Vec<Remark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Constraint,
    /// The tool's remarks are all that there is to say.
    Settled,
    /// Other text, such as a key, that a remark is about.
    Other,
}

/// A finding by a tool's own check.
#[derive(Clone, Debug)]
pub(super) struct Remark {
    pub(super) rule: Rule,
    pub(super) severity: Severity,
    pub(super) message: String,
    /// Within the value, where it is not all of it.
    pub(super) span: Option<Span>,
    pub(super) fix: Option<String>,
    pub(super) is_safe: bool,
    pub(super) related: Option<(PathBuf, usize)>,
    /// What a fault between files is about.
    pub(super) subject: Option<String>,
}

impl Remark {
    pub(super) fn new(rule: Rule, message: impl Into<String>) -> Remark {
        let severity = rule.usual_severity();
        Remark {
            rule,
            severity,
            message: message.into(),
            span: None,
            fix: None,
            is_safe: false,
            related: None,
            subject: None,
        }
    }

    pub(super) fn at(self, span: Span) -> Remark {
        Remark { span: Some(span), ..self }
    }

    pub(super) fn of(fault: &Fault) -> Remark {
        Remark {
            severity: fault.severity,
            fix: fault.fix.clone(),
            related: fault.related.as_ref().map(|place| (place.file.path.clone(), place.line())),
            subject: Some(fault.subject.clone()),
            ..Remark::new(fault.rule, &fault.message)
        }
    }

    /// Offers the edit that widens a site's constraint to a version.
    pub(super) fn admitting(self, site: &Site, version: &Version) -> Remark {
        let wider = site.constraint().and_then(|constraint| constraint.admit(version).ok());
        Remark { fix: wider.map(|wider| wider.to_string()), is_safe: false, ..self }
    }

    pub(super) fn fixed_by(self, fix: impl Into<String>, is_safe: bool) -> Remark {
        Remark { fix: Some(fix.into()), is_safe, ..self }
    }
}

impl Site {
    pub(super) fn new(value: &Value, dialect: Dialect) -> Site {
        Site {
            value: value.clone(),
            dialect,
            usage: Usage { in_manifest: true, ..Usage::default() },
            name: None,
            locked: None,
            role: Role::Constraint,
            is_helms: false,
            takes_one_term: false,
            exempt: Vec::new(),
            remarks: Vec::new(),
        }
    }

    /// A remark on text that is no constraint.
    pub(super) fn other(value: &Value, dialect: Dialect, remark: Remark) -> Site {
        Site { role: Role::Other, ..Site::new(value, dialect).with(Some(remark)) }
    }

    pub(super) fn named(self, name: &str) -> Site {
        Site { name: Some(name.to_owned()).filter(|name| !name.is_empty()), ..self }
    }

    /// Adds a fault between files, unless that is told already. Several scopes may find the same one, and a stale
    /// lock is often only the consequence of another fault.
    pub(super) fn add_fault(&mut self, subject: &str, remark: Remark) {
        let is_told = |earlier: &Remark| {
            earlier.rule == Rule::UnquotedNumber
                || earlier.subject.as_deref() == Some(subject) && earlier.severity >= remark.severity
        };
        if !self.remarks.iter().any(is_told) {
            self.remarks.retain(|earlier| earlier.subject.as_deref() != Some(subject));
            self.remarks.push(remark);
        }
    }

    /// What the constraint claims about a subject.
    pub(super) fn claim(&self, role: project::Role, subject: &str, source: &super::Source) -> Claim {
        let versions = self.constraint().map_or(Versions::Unknown, Versions::Range);
        Claim::new(role, subject, versions, &self.value.text, source.place(&self.value))
    }

    pub(super) fn with(mut self, remark: Option<Remark>) -> Site {
        self.remarks.extend(remark);
        self
    }

    /// If there is a remark, the dialect's rules have nothing to add to it.
    pub(super) fn settled_by(self, remark: Option<Remark>) -> Site {
        match remark {
            Some(_) if self.role == Role::Constraint => Site { role: Role::Settled, ..self.with(remark) },
            _ => self,
        }
    }

    pub(super) fn exempt_from(mut self, rule: Rule) -> Site {
        self.exempt.push(rule);
        self
    }

    pub(super) fn on_cluster(mut self, kubernetes: bool) -> Site {
        self.usage.kubernetes = kubernetes;
        self
    }

    pub(crate) fn is_constraint(&self) -> bool {
        self.role != Role::Other
    }

    /// The constraint as its tool reads it, if it is one.
    pub(crate) fn constraint(&self) -> Option<Constraint> {
        Constraint::with_options(&self.value.text, self.dialect, self.usage.options)
            .ok()
            .filter(|_| self.is_constraint())
    }

    pub(super) fn set(&self) -> Option<VersionSet> {
        self.constraint()?.to_set().ok()
    }
}
