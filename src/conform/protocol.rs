//! The JSON Lines protocol: requests, answers, and cases that hold one of each.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Read};

use serde::{Deserialize, Serialize};

use crate::lower::Caveats;
use crate::storage::stored_constraint;
use crate::{Dialect, Options};

/// The most bytes in a line of the protocol.
const MAX_LINE: u64 = 64 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) dialect: Option<String>,
    pub(crate) constraint: String,
    #[serde(default)]
    pub(crate) versions: Vec<String>,
    #[serde(default, deserialize_with = "null_as_empty")]
    pub(crate) options: Vec<String>,
}

/// Go writes an empty list as `null`.
fn null_as_empty<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    Option::deserialize(deserializer).map(Option::unwrap_or_default)
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Answer {
    pub(crate) valid: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) matches: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error: Option<String>,
    /// The versions, and perhaps the constraint, for which the library's answer may differ, each with the cause.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) caveats: BTreeMap<String, String>,
}

/// Where a recorded case's constraint came from. A case without a kind is in the default reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Plain,
    Real,
    /// A typo or foreign syntax, which the library may accept by accident.
    Mangled,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Case {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) kind: Option<Kind>,
    #[serde(flatten)]
    pub(crate) request: Request,
    #[serde(flatten)]
    pub(crate) answer: Answer,
}

impl Request {
    /// semvm's answer. `dialect` stands in for a missing one, and `options` are on in any case.
    pub(crate) fn answer(&self, dialect: Dialect, options: Options) -> Answer {
        let (dialect, names) =
            (self.dialect.as_deref().unwrap_or(dialect.name()), self.options.iter().map(String::as_str));
        let constraint = match stored_constraint(&self.constraint, dialect, names, options) {
            Ok(constraint) => constraint,
            Err(error) => return Answer::refusal(error),
        };
        let mark = |text: &String| match constraint.parse_version(text) {
            Ok(version) if constraint.matches(&version) => '1',
            Ok(_) => '0',
            Err(_) => '-',
        };
        let caveats =
            constraint.options().bug_compatible.then(|| Caveats::new(constraint.dialect(), &self.constraint));
        let caveat = |text: &String| {
            Some((text.clone(), caveats.as_ref()?.of_text(text, constraint.options())?.to_owned()))
        };
        let own = caveats
            .as_ref()
            .and_then(Caveats::of_constraint)
            .map(|bug| (self.constraint.clone(), bug.to_owned()));
        let caveats = self.versions.iter().filter_map(caveat).chain(own).collect();
        Answer { valid: true, matches: Some(self.versions.iter().map(mark).collect()), error: None, caveats }
    }

    /// The request as it is put to an implementation for a case of this kind.
    pub(crate) fn for_kind(&self, kind: Option<Kind>) -> Request {
        let mut request = self.clone();
        if kind.is_some() && !self.options.iter().any(|name| name == "bug-compatible") {
            request.options.push("bug-compatible".to_owned());
        }
        request
    }
}

impl Answer {
    pub(crate) fn refusal(error: String) -> Answer {
        Answer { valid: false, matches: None, error: Some(error), caveats: BTreeMap::new() }
    }

    pub(crate) fn marks(&self) -> &str {
        self.matches.as_deref().unwrap_or_default()
    }

    /// What keeps this from being an answer to `request`, if anything does.
    pub(crate) fn fault(&self, request: &Request) -> Option<String> {
        let well_formed = self.marks().len() == request.versions.len()
            && self.marks().bytes().all(|mark| b"01-".contains(&mark));
        (self.valid && !well_formed).then(|| {
            format!("\"matches\" needs one of 1, 0 and - for each of the {} versions", request.versions.len())
        })
    }

    /// How this answer stands to the reference's, for a case of this kind.
    pub(crate) fn verdict(&self, reference: &Answer, request: &Request, kind: Option<Kind>) -> Verdict {
        let names_cause = self.error.as_ref().is_some_and(|cause| !cause.is_empty());
        match (self.valid, reference.valid) {
            (true, true) if self.marks() != reference.marks() => {
                let mut marks =
                    request.versions.iter().zip(self.marks().bytes().zip(reference.marks().bytes()));
                let has_warned = marks
                    .all(|(version, (ours, theirs))| ours == theirs || self.caveats.contains_key(version));
                if has_warned { Verdict::Warned } else { Verdict::Failed }
            }
            (true, true) if self.marks().is_empty() => Verdict::Empty,
            (true, true) | (false, false) => Verdict::Passed,
            (true, false) if self.caveats.contains_key(&request.constraint) => Verdict::Warned,
            (false, true) if kind == Some(Kind::Mangled) && names_cause => Verdict::Refused,
            _ => Verdict::Failed,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Passed,
    Failed,
    /// A typo that the reference accepts was refused, with the cause.
    Refused,
    /// Both accept the constraint, and there was no version to compare.
    Empty,
    /// The answers differ only for versions that were warned of.
    Warned,
}

/// The lines of a stream that are not blank, in bounded memory.
pub(crate) struct JsonLines<R> {
    reader: R,
    line: Vec<u8>,
    number: usize,
}

impl<R: BufRead> JsonLines<R> {
    pub(crate) fn new(reader: R) -> JsonLines<R> {
        JsonLines { reader, line: Vec::new(), number: 0 }
    }

    pub(crate) fn next_line(&mut self) -> io::Result<Option<&[u8]>> {
        loop {
            self.line.clear();
            self.number += 1;
            match (&mut self.reader).take(MAX_LINE).read_until(b'\n', &mut self.line)? as u64 {
                0 => return Ok(None),
                MAX_LINE => {
                    return Err(io::Error::other(format!(
                        "line {} is over the limit of 64 MiB",
                        self.number
                    )));
                }
                _ if self.line.trim_ascii().is_empty() => {}
                _ => return Ok(Some(self.line.trim_ascii())),
            }
        }
    }

    /// The number of the line that was read last, from 1.
    pub(crate) fn number(&self) -> usize {
        self.number
    }
}
