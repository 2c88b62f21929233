//! The names and places of library defects.

use std::fmt;
use std::ops::Range;

use crate::error::Span;

/// One kind of defect. Its dialect's file declares it, and docs/defects.md has its row.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct DefectKind {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
}

/// A place in a constraint where a defect acts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Occurrence {
    pub(crate) kind: &'static DefectKind,
    pub(crate) span: Span,
}

/// The occurrences at which a reading does as the library does.
#[derive(Clone, Debug)]
pub(crate) enum Copied {
    None,
    All,
    Only(Occurrence),
    AllBut(Occurrence),
}

impl Copied {
    pub(crate) fn includes(&self, occurrence: &Occurrence) -> bool {
        match self {
            Copied::None => false,
            Copied::All => true,
            Copied::Only(only) => occurrence == only,
            Copied::AllBut(but) => occurrence != but,
        }
    }
}

/// A defect that changes a constraint's text before it is parsed. Unless it is the last of its
/// dialect's, it must leave all other text where it was.
pub(crate) struct Misreading {
    pub(crate) kind: &'static DefectKind,
    /// The first place that is changed.
    pub(crate) span: Span,
    /// The whole constraint as the library goes on to see it.
    pub(crate) text: String,
}

/// A bug in a dialect's library that makes its answers for a constraint differ from the default
/// reading's. See [`Dialect::defects`](crate::Dialect::defects).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Defect(pub(super) Occurrence);

impl Defect {
    /// The defect's stable name, such as `not-equal-wildcard`.
    pub fn name(&self) -> &'static str {
        self.0.kind.name
    }

    /// What the library does, in a line.
    pub fn summary(&self) -> &'static str {
        self.0.kind.summary
    }

    /// The bytes of the constraint that it acts on.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }
}

impl fmt::Display for Defect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name(), self.summary())
    }
}
