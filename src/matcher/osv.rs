//! OSV records as sets, by the algorithm in the schema.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{MatcherBuilder, Package};
use crate::set::{Cuts, Edge, Side};
use crate::text::quote;
use crate::{Dialect, Error, ErrorKind, Version};

#[derive(Deserialize)]
struct Record {
    id: String,
    withdrawn: Option<IgnoredAny>,
    affected: Option<Vec<Affected>>,
}

#[derive(Deserialize)]
struct Affected {
    package: Option<Named>,
    ranges: Option<Vec<Range>>,
    versions: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct Named {
    ecosystem: String,
    name: String,
}

#[derive(Deserialize)]
struct Range {
    #[serde(rename = "type")]
    kind: String,
    events: Vec<Event>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Event {
    Introduced(String),
    Fixed(String),
    LastAffected(String),
    Limit(String),
}

/// A part of an OSV record that a [`Matcher`](super::Matcher) cannot judge by.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Omission {
    /// A range of Git commits.
    GitRange,
    /// A package of this ecosystem, which has no order here.
    Ecosystem(String),
    /// A range that cannot be read: the record's id and the cause.
    Range(String),
    /// Listed text that is no version. It matches only the very same text.
    Listed(String),
}

impl std::fmt::Display for Omission {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Omission::GitRange => f.write_str("a range of Git commits"),
            Omission::Ecosystem(name) => write!(f, "a package of {}, which has no order here", quote(name)),
            Omission::Range(cause) => f.write_str(cause),
            Omission::Listed(text) => write!(f, "{} is listed, and is no version", quote(text)),
        }
    }
}

impl MatcherBuilder {
    /// Adds one OSV record, given as JSON, and says what it had to leave out. A withdrawn record
    /// adds nothing. This needs the feature `osv`.
    pub fn add_osv(&mut self, json: &str) -> Result<Vec<Omission>, Error> {
        let Record { id, withdrawn, affected } =
            serde_json::from_str(json).map_err(|error| placed(&error, json))?;
        let mut omissions = Vec::new();
        for Affected { package, ranges, versions } in
            affected.into_iter().flatten().filter(|_| withdrawn.is_none())
        {
            let (commits, ranges): (Vec<Range>, Vec<Range>) =
                ranges.into_iter().flatten().partition(|range| range.kind == "GIT");
            omissions.extend(commits.iter().map(|_| Omission::GitRange));
            let Some(Named { ecosystem, name }) = package else {
                omissions
                    .extend(commits.is_empty().then(|| Omission::Range(format!("{id} names no package"))));
                continue;
            };
            let package = Package::named(&ecosystem, &name);
            if package.ecosystem.kind.is_empty() {
                omissions
                    .push(Omission::Ecosystem(ecosystem.split(':').next().unwrap_or_default().to_owned()));
                continue;
            }
            let dialect = package.ecosystem.dialect;
            let mut sets = Vec::new();
            for range in ranges {
                match range.set(dialect) {
                    Ok(set) => sets.push(set),
                    Err(cause) => omissions.push(Omission::Range(format!("{id}: {cause}"))),
                }
            }
            let (mut sets, mut texts) = (vec![Cuts::reduce(&mut sets, Cuts::union)], Vec::new());
            for text in versions.into_iter().flatten() {
                match dialect.parse_version(&text) {
                    Ok(version) if sets[0].contains(&version) => {}
                    Ok(version) => sets.push(Cuts::only(&version)),
                    Err(_) => texts.push(text),
                }
            }
            omissions.extend(texts.iter().cloned().map(Omission::Listed));
            self.add_set(&id, &package, dialect, Cuts::reduce(&mut sets, Cuts::union), texts);
        }
        Ok(omissions)
    }
}

fn placed(error: &serde_json::Error, json: &str) -> Error {
    let before: usize = json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at =
        (0..=before + error.column().saturating_sub(1)).rfind(|&at| json.is_char_boundary(at)).unwrap_or(0);
    let message = error.to_string();
    Error::new(
        ErrorKind::Syntax,
        message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause),
        json,
        at..at,
    )
}

impl Range {
    fn set(&self, dialect: Dialect) -> Result<Cuts, String> {
        if !matches!(&*self.kind, "SEMVER" | "ECOSYSTEM") {
            return Err(format!("{} is no type of range", quote(&self.kind)));
        }
        let version = |text: &str| {
            dialect
                .parse_version(text)
                .map_err(|error| format!("{} is no version: {}", quote(text), error.message()))
        };
        // Each event has a place, and says whether what lies above is affected. `None` is below all.
        let mut steps: Vec<(Option<(Version, Side)>, bool)> = Vec::new();
        let (mut limits, mut is_unlimited) = (Vec::new(), false);
        for event in &self.events {
            match event {
                Event::Introduced(text) if text == "0" => steps.push((None, true)),
                Event::Introduced(text) => steps.push((Some((version(text)?, Side::Before)), true)),
                Event::Fixed(text) => steps.push((Some((version(text)?, Side::Before)), false)),
                Event::LastAffected(text) => steps.push((Some((version(text)?, Side::After)), false)),
                Event::Limit(text) if text.contains('*') => is_unlimited = true,
                Event::Limit(text) => limits.push(version(text)?),
            }
        }
        if !steps.iter().any(|&(_, is_affected)| is_affected) {
            return Err("a range has no `introduced`".to_owned());
        }
        steps.sort_by(|a, b| a.0.cmp(&b.0));
        let edges: Vec<Edge> = steps
            .iter()
            .map(|(place, _)| {
                place.as_ref().map_or(Edge::BOTTOM, |(version, side)| Edge::beside(*side, version))
            })
            .chain([Edge::TOP])
            .collect();
        let affected = steps.iter().zip(edges.windows(2)).filter(|((_, is_affected), _)| *is_affected);
        let mut parts: Vec<Cuts> =
            affected.map(|(_, pair)| Cuts::between(pair[0].clone(), pair[1].clone())).collect();
        let limit = limits
            .iter()
            .max()
            .filter(|_| !is_unlimited)
            .map_or(Edge::TOP, |limit| Edge::beside(Side::Before, limit));
        Ok(Cuts::reduce(&mut parts, Cuts::union).intersection(&Cuts::between(Edge::BOTTOM, limit)))
    }
}
