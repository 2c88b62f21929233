//! Finding the defects of a library that change its answers for one constraint.
//!
//! The constraint is lowered twice, once as the manual says and once as the library does, and the two sets
//! are compared. For blang's `>=1.0.0 !=1.2.x` they differ, and the result names the defect, its place in the
//! text, and a version that the library gets wrong. Where several defects occur, each is switched on and off
//! alone, so that only those that matter are named.

use std::fmt;

use super::context::{Context, Lowered};
use super::defect::{Copied, Defect, Occurrence};
use crate::set::Difference;
use crate::text::quote;
use crate::version::Version;
use crate::{Dialect, Options};

/// Up to this many occurrences are each tried alone. Beyond it, all are reported.
const MOST_TRIALS: usize = 64;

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
