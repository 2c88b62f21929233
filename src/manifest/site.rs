//! A constraint in a file, with what its tool adds to the dialect.

use std::path::{Path, PathBuf};

use super::format::Value;
use crate::error::Span;
use crate::lint::{Rule, Severity, Usage};
use crate::position::Locator;
use crate::{Constraint, Dialect, Version, VersionSet};

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub(crate) value: Value,
    pub(crate) dialect: Dialect,
    pub(crate) usage: Usage,
    pub(super) role: Role,
    /// semvm.toml may give it another dialect.
    pub(super) is_helms: bool,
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
        }
    }

    pub(super) fn at(self, span: Span) -> Remark {
        Remark { span: Some(span), ..self }
    }

    /// It rests on `value`, in the `text` of another file.
    pub(super) fn linked(self, file: &Path, text: &str, value: &Value) -> Remark {
        Remark { related: Some((file.to_owned(), Locator::new(text).at(value.span.start).line + 1)), ..self }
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
            role: Role::Constraint,
            is_helms: false,
            exempt: Vec::new(),
            remarks: Vec::new(),
        }
    }

    /// A remark on text that is no constraint.
    pub(super) fn other(value: &Value, dialect: Dialect, remark: Remark) -> Site {
        Site { role: Role::Other, ..Site::new(value, dialect).with(Some(remark)) }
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
