//! What every dialect makes of one string.

use super::explain::Explanation;
use crate::{Constraint, Dialect, Error, Options, Version, VersionSet};

/// The dialects, grouped by what they make of one string.
///
/// ```
/// let survey = semvm::Survey::new("~>1.2", semvm::Options::new());
/// let terraform = survey.meanings().iter().find(|one| one.dialects().contains(&semvm::Dialect::Hashicorp));
/// assert_eq!(terraform.unwrap().explanation().unwrap().releases(), [">=1.2.0 <2.0.0"]);
/// ```
#[derive(Debug)]
pub struct Survey {
    meanings: Vec<Meaning>,
    refusals: Vec<(Dialect, Error)>,
}

/// A group of dialects that agree on every version that they can all spell, or have the same bounds.
#[derive(Debug)]
pub struct Meaning {
    members: Vec<(Constraint, Option<VersionSet>)>,
    explanation: Option<Explanation>,
    verdicts: Vec<(Version, bool)>,
}

impl Survey {
    /// Reads `text` in each dialect.
    pub fn new(text: &str, options: Options) -> Survey {
        let mut survey = Survey { meanings: Vec::new(), refusals: Vec::new() };
        for &dialect in Dialect::ALL {
            match Constraint::with_options(text, dialect, options) {
                Ok(constraint) => survey.add(constraint),
                Err(error) => survey.refusals.push((dialect, error)),
            }
        }
        let mut witnesses: Vec<Version> = Vec::new();
        for (index, meaning) in survey.meanings.iter().enumerate() {
            for earlier in &survey.meanings[..index] {
                let differs = |version: &Version| {
                    meaning.verdict(version).zip(earlier.verdict(version)).is_some_and(|(a, b)| a != b)
                };
                if !witnesses.iter().any(differs) {
                    let pairs = earlier.sets().flat_map(|a| meaning.sets().map(move |b| (a, b)));
                    let found = pairs.filter_map(|(a, b)| a.symmetric_difference(b).example()).find(differs);
                    witnesses.extend(found);
                }
            }
        }
        witnesses.sort();
        for meaning in &mut survey.meanings {
            meaning.verdicts = witnesses
                .iter()
                .filter_map(|version| Some((version.clone(), meaning.verdict(version)?)))
                .collect();
        }
        survey
    }

    /// The groups, in the order of their first dialects.
    pub fn meanings(&self) -> &[Meaning] {
        &self.meanings
    }

    /// The dialects in which the string is no constraint.
    pub fn refusals(&self) -> &[(Dialect, Error)] {
        &self.refusals
    }

    fn add(&mut self, constraint: Constraint) {
        let set = constraint.to_set().ok();
        let explanation = set.as_ref().map(|set| Explanation::new(&constraint, set));
        let takes = |meaning: &&mut Meaning| {
            let (Some(ours), Some(theirs)) = (&explanation, &meaning.explanation) else { return false };
            meaning.members.iter().all(|(_, other)| *other == set)
                || (ours.releases(), ours.prereleases()) == (theirs.releases(), theirs.prereleases())
        };
        match self.meanings.iter_mut().find(takes) {
            Some(meaning) => meaning.members.push((constraint, set)),
            None => self.meanings.push(Meaning {
                members: vec![(constraint, set)],
                explanation,
                verdicts: Vec::new(),
            }),
        }
    }
}

impl Meaning {
    /// The dialects that share the first one's order of versions, and then the rest.
    pub fn dialects(&self) -> Vec<Dialect> {
        let mut dialects: Vec<Dialect> =
            self.members.iter().map(|(constraint, _)| constraint.dialect()).collect();
        let order = dialects[0].order();
        dialects.sort_by_key(|dialect| dialect.order() != order);
        dialects
    }

    /// Those of the dialects that rank versions otherwise than the first, and so agree only on plain releases.
    /// For the playground, and no part of the library's API.
    #[doc(hidden)]
    pub fn of_other_orders(&self) -> Vec<Dialect> {
        self.dialects()
            .into_iter()
            .filter(|dialect| dialect.order() != self.members[0].0.dialect().order())
            .collect()
    }

    /// What the string means in the first dialect, unless that has no bounds.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.as_ref()
    }

    /// The versions that tell groups apart, each with whether it matches here.
    pub fn verdicts(&self) -> &[(Version, bool)] {
        &self.verdicts
    }

    fn sets(&self) -> impl Iterator<Item = &VersionSet> {
        self.members.iter().filter_map(|(_, set)| set.as_ref())
    }

    fn verdict(&self, version: &Version) -> Option<bool> {
        let mut spelling =
            self.members.iter().filter(|(constraint, _)| constraint.parse_version(version.as_str()).is_ok());
        spelling.find_map(|(constraint, _)| constraint.try_matches(version).ok())
    }
}
