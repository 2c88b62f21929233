//! Library defects: naming them, and finding those that change a constraint's answers.

use std::fmt;
use std::ops::Range;

use super::context::{Context, Lowered};
use crate::error::Span;
use crate::set::Difference;
use crate::text::quote;
use crate::version::Version;
use crate::{Dialect, Options};

/// Up to this many occurrences are each tried alone. Beyond it, all are reported.
const MOST_TRIALS: usize = 64;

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
/// reading's. See [`Dialect::defects`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Defect(Occurrence);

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

/// How the two readings of a constraint differ.
#[derive(Debug)]
pub(crate) struct Audit {
    pub(crate) defects: Vec<Defect>,
    pub(crate) outcome: Outcome,
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    LibraryRefuses,
    /// The default reading refuses the constraint, and the library reads this in its place.
    LibraryAccepts(String),
    /// The readings differ on this version, which the library matches or not.
    Witness(Version, bool),
    Differs,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::LibraryRefuses => f.write_str("the library refuses this constraint"),
            Outcome::LibraryAccepts(seen) => {
                write!(f, "the library accepts this constraint and reads it as {}", quote(seen))
            }
            Outcome::Witness(version, true) => write!(f, "the library wrongly matches {version}"),
            Outcome::Witness(version, false) => write!(f, "the library wrongly refuses {version}"),
            Outcome::Differs => f.write_str("the library matches other versions"),
        }
    }
}

impl Dialect {
    /// The defects that make this dialect's library answer `constraint` otherwise than the default
    /// reading does. The list is empty when the readings agree. Either reading may be a refusal.
    ///
    /// ```
    /// use semvm::{Dialect, Options};
    ///
    /// let defects = Dialect::Blang.defects(">=1.0.0 !=1.2.x", Options::new());
    /// assert_eq!((defects[0].name(), defects[0].span()), ("not-equal-wildcard", 8..15));
    /// ```
    pub fn defects(self, constraint: &str, options: Options) -> Vec<Defect> {
        self.audit(constraint, options).map_or_else(Vec::new, |audit| audit.defects)
    }

    pub(crate) fn audit(self, text: &str, options: Options) -> Option<Audit> {
        if !self.rules().meaning.has_defects {
            return None;
        }
        let read = |copied: Copied| {
            let mut context = Context::copying(self, options, copied);
            (self.read_copying(text, &mut context), context.occurrences)
        };
        let (actual, actual_occurrences) = read(Copied::All);
        if actual_occurrences.is_empty() {
            return None;
        }
        let (intended, intended_occurrences) = read(Copied::None);
        let mut outcome = self.outcome(&intended, &actual)?;

        // A misreading moves the occurrences after it, and a refusal hides them. The default reading
        // has them all in place.
        let (seen, misread) = self.misread(text, &mut Context::copying(self, options, Copied::All));
        if let Outcome::LibraryAccepts(shown) = &mut outcome {
            *shown = seen.split_whitespace().collect::<Vec<&str>>().join(" ");
        }
        let mut occurrences = if misread.is_some() { Vec::new() } else { actual_occurrences };
        if misread.is_some() || actual.is_err() {
            occurrences.extend(intended_occurrences);
        }
        occurrences.retain(|occurrence| text.get(occurrence.span.clone()).is_some());
        occurrences
            .sort_by_key(|occurrence| (occurrence.span.start, occurrence.span.end, occurrence.kind.name));
        occurrences.dedup();
        if (2..=MOST_TRIALS).contains(&occurrences.len()) {
            let matters = |occurrence: &&Occurrence| {
                self.outcome(&intended, &read(Copied::Only((*occurrence).clone())).0).is_some()
                    || self.outcome(&actual, &read(Copied::AllBut((*occurrence).clone())).0).is_some()
            };
            let telling: Vec<Occurrence> = occurrences.iter().filter(matters).cloned().collect();
            if !telling.is_empty() {
                occurrences = telling;
            }
        }
        Some(Audit { defects: occurrences.into_iter().map(Defect).collect(), outcome })
    }

    fn outcome(self, intended: &Lowered, actual: &Lowered) -> Option<Outcome> {
        match (intended, actual) {
            (Err(_), Err(_)) => None,
            (Ok(_), Err(_)) => Some(Outcome::LibraryRefuses),
            (Err(_), Ok(_)) => Some(Outcome::LibraryAccepts(String::new())),
            (Ok(intended), Ok(actual)) => match Difference::between(intended, actual, self.universe()) {
                Difference::None => None,
                Difference::Presumed => Some(Outcome::Differs),
                Difference::At(version) => {
                    let matched = actual.contains(&version);
                    Some(Outcome::Witness(version, matched))
                }
            },
        }
    }
}
