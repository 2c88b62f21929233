//! The faults that lie between files: a model of what a project says about versions, and the rules over it.
//!
//! A tool's reader states [`Claim`]s, such as "package.json requires tarnwick `^2`" and "the lock holds tarnwick
//! 1.9.0". It puts those that meet into one [`Scope`], which is what one install, build or job resolves
//! together. [`Fault`]s come out, here a `stale-lock` that names both places.
//!
//! The rules know no tool. They take the claims about one subject and compare their sets of versions. Each
//! file of rules/ is one of them. What the tool then does, and which command mends it, are words that the scope
//! brings along. Where it is unclear whether two claims meet, a reader does not put them together.

mod address;
mod choice;
mod claim;
mod place;
mod rules;

use std::collections::BTreeMap;
use std::sync::OnceLock;

pub(crate) use self::address::{Address, Listing, Protocol, Resolved};
pub(crate) use self::choice::{Choice, Picker, Tags, Wanted};
pub(crate) use self::claim::{Claim, Condition, Role, Versions};
pub(crate) use self::place::{File, Place, relative};
use crate::Dialect;
use crate::lint::{Rule, Severity};

/// Claims that meet, and what their tool does when they disagree.
#[derive(Default)]
pub(crate) struct Scope {
    pub(crate) claims: Vec<Claim>,
    /// It follows "so" in a message, as in "`npm ci` fails".
    effect: String,
    /// The command that mends a fault, where no edit does.
    remedy: Option<&'static str>,
    /// In place of the rule's usual one.
    severity: Option<Severity>,
    /// The lock must hold nothing that is not required. What is left over is reported here.
    complete_at: Option<Place>,
    /// A conflict is reported at the first of its claims, and not at the last.
    blames_first: bool,
    faults: OnceLock<Vec<Fault>>,
}

/// What a rule has found.
#[derive(Clone)]
pub(crate) struct Fault {
    pub(crate) rule: Rule,
    pub(crate) severity: Severity,
    pub(crate) subject: String,
    pub(crate) dialect: Dialect,
    pub(crate) message: String,
    /// Where it is reported, and the other place that it rests on.
    pub(crate) place: Place,
    pub(crate) related: Option<Place>,
    /// The text for `place` that mends it. It changes what gets installed, and so is never safe.
    pub(crate) fix: Option<String>,
}

impl Scope {
    pub(crate) fn new(effect: impl Into<String>, claims: impl IntoIterator<Item = Claim>) -> Scope {
        Scope { claims: claims.into_iter().collect(), effect: effect.into(), ..Scope::default() }
    }

    pub(crate) fn mended_by(self, command: &'static str) -> Scope {
        Scope { remedy: Some(command), ..self }
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Scope {
        Scope { severity: Some(severity), ..self }
    }

    pub(crate) fn complete_at(self, place: Option<Place>) -> Scope {
        Scope { complete_at: place, ..self }
    }

    pub(crate) fn blaming_first(self) -> Scope {
        Scope { blames_first: true, ..self }
    }

    /// The scope with just its faults, for one that many files share.
    pub(crate) fn settled(self) -> Scope {
        Scope { faults: self.faults().to_vec().into(), ..Scope::default() }
    }

    /// They are found once, however many files share the scope.
    pub(crate) fn faults(&self) -> &[Fault] {
        self.faults.get_or_init(|| {
            let mut subjects: BTreeMap<&str, Vec<&Claim>> = BTreeMap::new();
            self.claims.iter().for_each(|claim| subjects.entry(&claim.subject).or_default().push(claim));
            let lone = |claims: &&Vec<&Claim>| claims.len() == 1 && self.complete_at.is_none();
            subjects
                .values()
                .filter(|claims| !lone(claims))
                .flat_map(|claims| rules::check(self, claims))
                .collect()
        })
    }

    /// A fault at `claim`. The message gets the scope's effect and remedy.
    fn fault(&self, rule: Rule, claim: &Claim, other: Option<&Claim>, cause: String) -> Fault {
        let remedy = self.remedy.map_or(String::new(), |command| format!("; run `{command}`"));
        Fault {
            rule,
            severity: self.severity.unwrap_or(rule.usual_severity()),
            subject: claim.subject.clone(),
            dialect: claim.dialect(),
            message: format!("{cause}, so {}{remedy}", self.effect),
            place: claim.shown_at().clone(),
            related: other.map(|other| other.place.clone()),
            fix: None,
        }
    }
}
