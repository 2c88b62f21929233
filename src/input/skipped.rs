//! An account of the records that have no version, and a guess at the flag that would find it.

use std::fmt;

use super::layout::{Layout, prefix_of};
use crate::Dialect;
use crate::reason::notes;
use crate::text::{printable, quote};
use crate::version::scan::scan;
use crate::version::spelling::Spelling;

#[derive(Debug, Default)]
pub(crate) struct Skipped {
    count: usize,
    /// For the first few: words such as "list.txt, line", and the number.
    first: Vec<(String, usize)>,
    /// What is wrong with the very first.
    cause: Option<String>,
    samples: Vec<Vec<u8>>,
    /// How many names the flags left out on purpose, and the first of them.
    passed_over: (usize, Vec<Vec<u8>>),
    /// Enough samples have been taken before this chunk.
    is_sampled: bool,
}

impl Skipped {
    const SHOWN: usize = 5;
    /// How many names a guess goes by.
    pub(super) const SAMPLED: usize = 10_000;

    /// The account for a chunk that follows those in this one.
    pub(crate) fn next_chunk(&self) -> Skipped {
        Skipped { is_sampled: self.samples.len() == Skipped::SAMPLED, ..Skipped::default() }
    }

    pub(super) fn sample(name: &[u8]) -> Vec<u8> {
        name[..name.len().min(200)].to_vec()
    }

    pub(super) fn add(&mut self, name: &[u8], line: impl FnOnce() -> usize, cause: impl FnOnce() -> String) {
        self.count += 1;
        self.cause.get_or_insert_with(cause);
        if self.first.len() < Skipped::SHOWN {
            self.first.push((String::new(), line()));
        }
        if !self.is_sampled && self.samples.len() < Skipped::SAMPLED {
            // The keys of an object are all that is needed of it.
            let object = (self.count == 1)
                .then(|| serde_json::from_slice::<serde_json::Map<String, serde_json::Value>>(name).ok())
                .flatten();
            let keys = object.map(|object| {
                format!("{{{}", object.keys().take(20).map(|key| quote(key)).collect::<Vec<_>>().join(", "))
            });
            self.samples.push(keys.map_or_else(|| Skipped::sample(name), String::into_bytes));
        }
    }

    pub(super) fn pass_over(&mut self, count: usize, names: &[Vec<u8>]) {
        self.passed_over.0 += count;
        let room = Skipped::SAMPLED - self.passed_over.1.len();
        self.passed_over.1.extend(names.iter().take(room).cloned());
    }

    /// Adds the records of a chunk that follows `passed` lines of `place`.
    pub(crate) fn absorb(&mut self, chunk: Skipped, place: &str, passed: usize) {
        self.count += chunk.count;
        self.cause = self.cause.take().or(chunk.cause);
        let room = Skipped::SHOWN - self.first.len();
        self.first
            .extend(chunk.first.into_iter().take(room).map(|(_, line)| (place.to_owned(), passed + line)));
        self.samples.extend(chunk.samples.into_iter().take(Skipped::SAMPLED - self.samples.len()));
        self.pass_over(chunk.passed_over.0, &chunk.passed_over.1);
    }

    /// The first line and what is wrong with it, if any was skipped.
    pub(crate) fn first(&self) -> Option<String> {
        let (place, line) = self.first.first()?;
        Some(format!("{place} {line} is no version: {}", self.cause.as_ref()?))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Whether any record was left out, on purpose or not.
    pub(crate) fn has_any(&self) -> bool {
        self.count + self.passed_over.0 > 0
    }

    /// What to try, if most records had no version or the flags left out every one.
    pub(crate) fn advice(&self, versions: usize, layout: &Layout, dialect: Dialect) -> Option<String> {
        let texts: Option<Vec<&str>> =
            self.samples.iter().map(|sample| str::from_utf8(sample).ok()).collect();
        let other = texts
            .filter(|texts| texts.len() > versions / 100)
            .and_then(|texts| notes::other_dialect(&texts, dialect));
        if other.is_some() {
            return other;
        }
        let has_prefix = |name: &&Vec<u8>| {
            name.strip_prefix(b"v").is_some_and(|rest| scan(rest, &Spelling::STRICT).is_ok())
        };
        if let Some(tag) = self.passed_over.1.iter().find(has_prefix).filter(|_| layout.oci) {
            let tag = String::from_utf8_lossy(tag);
            return Some(format!(
                "Helm drops OCI tags that start with `v`, such as {tag}; publish {} instead",
                &tag[1..]
            ));
        }
        if self.count > versions {
            return Some(format!("most lines were skipped; {}", guess(&self.samples, layout)?));
        }
        let (count, names) = &self.passed_over;
        (versions == 0 && *count > 0).then(|| {
            let example = format!("the first is {}", quote(&String::from_utf8_lossy(&names[0])));
            format!("the flags passed over every line; {}", guess(names, layout).unwrap_or(example))
        })
    }
}

fn guess(samples: &[Vec<u8>], layout: &Layout) -> Option<String> {
    let first = String::from_utf8_lossy(samples.first()?);
    if let Some(keys) = first.strip_prefix('{').filter(|keys| keys.starts_with('`')) {
        return Some(format!("they are JSON objects with the keys {keys}; --field NAME picks one"));
    }
    let has_fields = |sample: &&Vec<u8>| sample.iter().any(|byte| b" \t,;".contains(byte));
    if layout.field.is_none() && 2 * samples.iter().filter(has_fields).count() > samples.len() {
        return Some("they have several fields; --field picks one by its name or number".to_owned());
    }
    let mut prefixes: Vec<&[u8]> = samples
        .iter()
        .filter_map(|name| prefix_of(name.strip_prefix(b"refs/tags/").unwrap_or(name)))
        .collect();
    prefixes.sort();
    let mut commonest: Vec<(&[u8], usize)> =
        prefixes.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect();
    commonest.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let listed: Vec<String> = commonest
        .iter()
        .take(3)
        .map(|(prefix, count)| format!("{} ({count})", quote(&String::from_utf8_lossy(prefix))))
        .collect();
    let best = String::from_utf8_lossy(commonest.first()?.0);
    Some(format!("the commonest prefixes are {}; try --prefix {}", listed.join(", "), printable(&best)))
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.count {
            1 => f.write_str("skipped 1 line that is no version (")?,
            count => write!(f, "skipped {count} lines that are no version (")?,
        }
        let mut previous = None;
        for (place, line) in &self.first {
            match previous.replace(place) {
                None => write!(f, "{place} {line}"),
                Some(same) if same == place => write!(f, ", {line}"),
                Some(_) => write!(f, "; {place} {line}"),
            }?;
        }
        let more = if self.count > self.first.len() { ", ..." } else { "" };
        write!(f, "{more}): {}", self.cause.as_deref().unwrap_or_default())
    }
}
