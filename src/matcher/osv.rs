//! OSV records as sets, by the algorithm in the schema.

use std::borrow::Cow;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;

use super::ecosystem::Ecosystem;
use super::shelf::{Entry, Rule};
use super::{MatcherBuilder, Package};
use crate::set::{Cuts, Edge, Side};

use crate::text::{printable, quote};
use crate::{Error, ErrorKind, Version};

/// A string that is borrowed unless it has escapes.
#[derive(Deserialize)]
struct Text<'j>(#[serde(borrow)] Cow<'j, str>);

/// What is kept raw has no fixed shape, or must not cost the record if it has another.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'j"))]
struct Record<'j> {
    id: Text<'j>,
    withdrawn: Option<IgnoredAny>,
    affected: Option<Vec<Affected<'j>>>,
    aliases: Option<&'j RawValue>,
    upstream: Option<&'j RawValue>,
    summary: Option<&'j RawValue>,
    severity: Option<&'j RawValue>,
    database_specific: Option<&'j RawValue>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'j"))]
struct Affected<'j> {
    package: Option<Named<'j>>,
    ranges: Option<Vec<Range<'j>>>,
    versions: Option<Vec<Text<'j>>>,
    severity: Option<&'j RawValue>,
    ecosystem_specific: Option<&'j RawValue>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'j"))]
struct Named<'j> {
    ecosystem: Text<'j>,
    name: Text<'j>,
    purl: Option<&'j RawValue>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'j"))]
struct Range<'j> {
    #[serde(rename = "type")]
    kind: Text<'j>,
    events: Vec<Event<'j>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case", bound(deserialize = "'de: 'j"))]
enum Event<'j> {
    Introduced(Text<'j>),
    Fixed(Text<'j>),
    LastAffected(Text<'j>),
    Limit(Text<'j>),
}

#[derive(Deserialize)]
struct Score {
    #[serde(rename = "type")]
    kind: Box<str>,
    score: Box<str>,
}

#[derive(Deserialize)]
struct Specific {
    severity: Box<str>,
}

fn parsed<'j, T: Deserialize<'j>>(raw: Option<&'j RawValue>) -> Option<T> {
    serde_json::from_str(raw?.get()).ok()
}

impl Record<'_> {
    fn rule(&self) -> Rule {
        let of_package = || self.affected.iter().flatten().find_map(|affected| parsed(affected.severity));
        let scores: Vec<Score> = parsed(self.severity).or_else(of_package).unwrap_or_default();
        let word = parsed(self.database_specific)
            .map(|Specific { severity }| ["database_specific".into(), severity]);
        Rule {
            number: 0,
            id: printable(&self.id.0).into(),
            aliases: parsed(self.aliases).unwrap_or_default(),
            upstream: parsed(self.upstream).unwrap_or_default(),
            summary: parsed(self.summary),
            severity: scores.into_iter().map(|Score { kind, score }| [kind, score]).chain(word).collect(),
        }
    }
}

impl Affected<'_> {
    /// The name and version of each binary. Ubuntu has two keys for them, and SUSE makes the name a key.
    fn binaries(&self) -> Vec<(String, String)> {
        let specific: Value = parsed(self.ecosystem_specific).unwrap_or_default();
        let listed = specific["binaries"].as_array().into_iter().flatten().filter_map(Value::as_object);
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        listed
            .flat_map(|binary| match binary.get("binary_name") {
                Some(name) => vec![(text(name), binary.get("binary_version").map(text).unwrap_or_default())],
                None => binary.iter().map(|(name, version)| (name.clone(), text(version))).collect(),
            })
            .collect()
    }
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
        let record: Record<'_> = serde_json::from_str(json).map_err(|error| placed(&error, json))?;
        let (id, mut rule, mut omissions) = (&record.id.0, None, Vec::new());
        for affected in record.affected.iter().flatten().filter(|_| record.withdrawn.is_none()) {
            let commits = affected.ranges.iter().flatten().filter(|range| range.kind.0 == "GIT").count();
            omissions.extend(vec![Omission::GitRange; commits]);
            let Some(Named { ecosystem: Text(ecosystem), name, purl }) = &affected.package else {
                omissions.extend((commits == 0).then(|| Omission::Range(format!("{id} names no package"))));
                continue;
            };
            let (mut package, before) = (Package::named(ecosystem, &name.0), omissions.len());
            let modular = purl
                .filter(|url| url.get().contains("rpmmod="))
                .and_then(|url| Package::parse(&parsed::<String>(Some(url))?).ok());
            if let Some(modular) = modular {
                package.distribution = package.distribution.in_stream(modular.distribution.stream());
            }
            if package.ecosystem.kind.is_empty() {
                omissions
                    .push(Omission::Ecosystem(ecosystem.split(':').next().unwrap_or_default().to_owned()));
            } else {
                let rule = rule.get_or_insert_with(|| self.rule(record.rule()));
                self.add_affected(rule, &package, affected, &mut omissions);
            }
            let has_only_commits = commits > 0
                && affected.ranges.iter().flatten().count() == commits
                && affected.versions.iter().flatten().count() == 0;
            if has_only_commits
                || omissions[before..].iter().any(|omission| !matches!(omission, Omission::Listed(_)))
            {
                self.left_out.entry(package.key).or_insert_with(|| printable(id).into());
            }
        }
        Ok(omissions)
    }

    fn add_affected(
        &mut self,
        rule: &Arc<Rule>,
        package: &Package,
        affected: &Affected<'_>,
        omissions: &mut Vec<Omission>,
    ) {
        let (ecosystem, mut sets, mut ends) = (package.ecosystem, Vec::new(), [String::new(), String::new()]);
        // The ranges of the type `SEMVER` in an ecosystem of another order, as each of the two ranks them.
        let mut foreign: Vec<[Cuts; 2]> = Vec::new();
        for range in affected.ranges.iter().flatten().filter(|range| range.kind.0 != "GIT") {
            let is_foreign =
                range.kind.0 == "SEMVER" && ecosystem.dialect.order() != crate::order::Order::SemVer;
            match range.set(ecosystem) {
                Ok(set) => match is_foreign.then(|| range.set(&super::ecosystem::NONE).ok()).flatten() {
                    Some(by_semver) => foreign.push([set, by_semver]),
                    None => sets.push(set),
                },
                Err(cause) => omissions.push(Omission::Range(format!("{}: {cause}", rule.id))),
            }
            for event in &range.events {
                if let Event::Fixed(end) | Event::LastAffected(end) = event {
                    ends[usize::from(matches!(event, Event::LastAffected(_)))].extend([end.0.trim(), " "]);
                }
            }
        }
        let (mut sets, mut texts) = (vec![Cuts::reduce(&mut sets, Cuts::union)], Vec::new());
        for Text(text) in affected.versions.iter().flatten() {
            // Most lie within a range, which their keys show.
            let key = crate::version::scan::key_of(text.as_bytes(), ecosystem.dialect.spelling())
                .filter(|_| ecosystem.is_plainly_spelled());
            if key.is_some_and(|key| sets[0].holds(key, text.as_bytes())) {
                continue;
            }
            match ecosystem.version(ecosystem.dialect, text) {
                Ok(version) => sets.push(Cuts::only(&version)),
                Err(_) => texts.push(text.to_string()),
            }
        }
        omissions.extend(texts.iter().cloned().map(Omission::Listed));
        let own = Cuts::reduce(&mut sets, Cuts::union);
        let [in_own_order, in_semver] =
            [0, 1].map(|side| foreign.iter().fold(Cuts::none(), |all, sets| all.union(&sets[side])));
        let (set, by_semver) = match foreign.is_empty() {
            true => (own, None),
            false => (own.union(&in_own_order), Some(Box::new([own, in_semver]))),
        };
        let entry = Entry { set, by_semver, texts, ends: ends.map(Into::into), ..self.entry(rule, package) };
        let binaries = if ecosystem.is_distribution() { affected.binaries() } else { Vec::new() };
        for (name, version) in binaries.iter().filter(|(name, _)| *name != package.name) {
            // A binary may have versions of its own, and is then listed at the one that has the fix.
            let is_own =
                entry.ends[0].split_terminator(' ').count() == 1 && entry.ends[0].trim_end() != version;
            let mut binary = Entry { is_binary: true, ..entry.clone() };
            if let Some(fixed) = ecosystem.version(ecosystem.dialect, version).ok().filter(|_| is_own) {
                (binary.set, binary.ends[0]) = (
                    Cuts::between(Edge::BOTTOM, Edge::beside(Side::Before, &fixed)),
                    format!("{fixed} ").into(),
                );
            }
            self.shelve(&Package::of(ecosystem, name), ecosystem.dialect, binary);
        }
        self.shelve(package, ecosystem.dialect, entry);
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

impl Range<'_> {
    fn set(&self, ecosystem: &Ecosystem) -> Result<Cuts, String> {
        if !matches!(&*self.kind.0, "SEMVER" | "ECOSYSTEM") {
            return Err(format!("{} is no type of range", quote(&self.kind.0)));
        }
        let refused =
            |text: &str, error: Error| format!("{} is no version: {}", quote(text), error.message());
        let version = |Text(text): &Text<'_>| {
            ecosystem.version(ecosystem.dialect, text).map_err(|error| refused(text, error))
        };
        // `None` is below every version.
        let mut steps: Vec<(Option<Version>, &Event<'_>)> = Vec::new();
        let (mut limits, mut is_unlimited) = (Vec::new(), false);
        for event in &self.events {
            match event {
                Event::Introduced(text) if text.0 == "0" => steps.push((None, event)),
                Event::Introduced(text) | Event::Fixed(text) => steps.push((Some(version(text)?), event)),
                Event::LastAffected(Text(text)) => {
                    steps.push((
                        Some(ecosystem.last_version(text).map_err(|error| refused(text, error))?),
                        event,
                    ));
                }
                Event::Limit(text) if text.0.contains('*') => is_unlimited = true,
                Event::Limit(text) => limits.push(version(text)?),
            }
        }
        if !steps.iter().any(|(_, event)| matches!(event, Event::Introduced(_))) {
            return Err("a range has no `introduced`".to_owned());
        }
        steps.sort_by(|a, b| a.0.cmp(&b.0));
        let points: Vec<Point<'_>> = steps.chunk_by(|a, b| a.0 == b.0).map(Point::of).collect();
        let (mut parts, mut is_open) = (Vec::new(), false);
        for (index, point) in points.iter().enumerate() {
            let next = points.get(index + 1);
            let goes_on = point.goes_on(is_open, next);
            let is_last = point.last_affected > 0 && (point.introduced > 0 || is_open && point.fixed == 0);
            if goes_on || is_last {
                let end = if goes_on {
                    next.map_or(Edge::TOP, |next| next.edge(Side::Before))
                } else {
                    point.edge(Side::After)
                };
                parts.push(Cuts::between(point.edge(Side::Before), end));
            }
            is_open = goes_on;
        }
        let limit = limits
            .iter()
            .max()
            .filter(|_| !is_unlimited)
            .map_or(Edge::TOP, |limit| Edge::beside(Side::Before, limit));
        Ok(Cuts::reduce(&mut parts, Cuts::union).intersection(&Cuts::between(Edge::BOTTOM, limit)))
    }
}

/// The events at one version, counted by their kinds.
struct Point<'v> {
    version: Option<&'v Version>,
    introduced: usize,
    fixed: usize,
    last_affected: usize,
}

impl<'v> Point<'v> {
    fn of(events: &'v [(Option<Version>, &Event<'_>)]) -> Point<'v> {
        let count =
            |is_kind: fn(&Event<'_>) -> bool| events.iter().filter(|(_, event)| is_kind(event)).count();
        Point {
            version: events[0].0.as_ref(),
            introduced: count(|event| matches!(event, Event::Introduced(_))),
            fixed: count(|event| matches!(event, Event::Fixed(_))),
            last_affected: count(|event| matches!(event, Event::LastAffected(_))),
        }
    }

    fn edge(&self, side: Side) -> Edge {
        self.version.map_or(Edge::BOTTOM, |version| Edge::beside(side, version))
    }

    /// Whether the versions after this point are affected. The schema does not say which of two events at one
    /// version comes first, so each end is paired with a start. A start that is left over goes on, and so does
    /// one that the next end needs.
    fn goes_on(&self, was_open: bool, next: Option<&Point<'_>>) -> bool {
        let is_left_over = usize::from(was_open) + self.introduced > self.fixed + self.last_affected;
        self.introduced > 0 && (is_left_over || next.is_some_and(|next| next.introduced == 0))
    }
}
