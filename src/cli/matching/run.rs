//! Matching the records of a list: chunks on several threads, hits in input order.
//!
//! A record may have hundreds of hits, so a thread does not keep a chunk's output for later. When
//! it has a buffer full, it waits for its chunk's turn and prints.

use std::borrow::Cow;
use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use serde::Serialize;

use super::seen::{GROUP, Seen};
use super::{Format, Match, Unread, package};
use crate::cli::input::{Source, Table};
use crate::cli::lists::{lock, threads};
use crate::cli::output::Failure;
use crate::text::quote;
use crate::{Matcher, Package};

/// Output is printed in pieces that stay in the cache, or kept up to a limit until its turn.
const PIECE: usize = 32 << 10;
const MOST_OUTPUT: usize = 4 << 20;

#[derive(Default)]
pub(super) struct Total {
    pub(super) hits: usize,
    pub(super) unread: Unread,
    pub(super) failure: Option<Failure>,
    /// The lines of this file before the chunk whose turn it is.
    pub(super) lines: usize,
}

pub(super) struct Run<'r> {
    pub(super) flags: &'r Match,
    pub(super) matcher: &'r Matcher,
    /// That of a name which has none.
    pub(super) ecosystem: &'r str,
    pub(super) table: Table<'r, 3>,
    pub(super) place: String,
    /// With the number of its next chunk, until it has ended.
    pub(super) source: Mutex<(Source, Option<usize>)>,
    pub(super) total: &'r Mutex<Total>,
    /// The chunk whose turn it is. It changes only while `total` is locked.
    pub(super) turn: AtomicUsize,
    pub(super) turned: Condvar,
}

#[derive(Serialize)]
struct Line<'a> {
    record: Cow<'a, str>,
    package: &'a str,
    version: Option<&'a str>,
    id: &'a str,
    fixed: Option<String>,
    last_affected: Option<String>,
}

impl Run<'_> {
    pub(super) fn work(&self) {
        let (mut buffer, mut out) = (Vec::new(), Vec::new());
        let mut seen = Seen::new(threads(self.flags.threads));
        loop {
            let (number, chunk) = {
                let (source, next) = &mut *lock(&self.source);
                let Some(number) = *next else { return };
                let chunk = source.next_chunk(&mut buffer);
                *next = chunk.as_ref().is_ok_and(|chunk| !chunk.is_empty()).then_some(number + 1);
                (number, chunk)
            };
            let (mut hits, mut unread) = (0, Unread::<(usize, String)>::default());
            let mut records = Vec::new();
            let lines =
                chunk.map(|chunk| self.table.each_record(chunk, |line, record| records.push((line, record))));
            'chunk: for group in records.chunks(GROUP) {
                for (&(line, record), hash) in group.iter().zip(seen.look_ahead(group)) {
                    if let Err(cause) = seen.answer((record, hash), &mut hits, &mut out, |hits, out| {
                        self.record(record, hits, out)
                    }) {
                        unread
                            .add(|| (line, format!("{}, {cause}", quote(&String::from_utf8_lossy(record)))));
                        if self.flags.strict {
                            break 'chunk;
                        }
                    }
                    if out.len() > PIECE && (out.len() > MOST_OUTPUT || self.turn.load(Relaxed) == number) {
                        drop(self.print(number, &mut out));
                    }
                }
            }

            let total = &mut *self.print(number, &mut out);
            let placed = |line: usize, cause: &dyn std::fmt::Display| {
                format!("{} {}: {cause}", self.place, total.lines + line + 1)
            };
            let first: Vec<String> = unread.first.iter().map(|(line, cause)| placed(*line, cause)).collect();
            let fatal = lines
                .as_ref()
                .err()
                .map(|error| placed(0, error))
                .or(first.first().filter(|_| self.flags.strict).cloned());
            total.failure = total.failure.take().or(fatal.map(Failure::new));
            total.unread.absorb(Unread { count: unread.count, first });
            total.hits += hits;
            total.lines += lines.unwrap_or(0);
            self.turn.store(number + 1, Relaxed);
            self.turned.notify_all();
            if total.failure.is_some() {
                return;
            }
        }
    }

    /// Waits for the turn of a chunk, and prints.
    fn print(&self, number: usize, out: &mut Vec<u8>) -> MutexGuard<'_, Total> {
        let is_early = |total: &mut Total| self.turn.load(Relaxed) < number && total.failure.is_none();
        let mut total =
            self.turned.wait_while(lock(self.total), is_early).unwrap_or_else(PoisonError::into_inner);
        if total.failure.is_none() {
            total.failure = io::stdout().write_all(out).err().map(Failure::from);
        }
        out.clear();
        total
    }

    fn record(&self, record: &[u8], hits: &mut usize, out: &mut Vec<u8>) -> Result<(), String> {
        let mut print = |id: &[u8]| {
            *hits += 1;
            if !self.flags.count {
                out.extend_from_slice(record);
                out.push(b'\t');
                out.extend_from_slice(id);
                out.push(b'\n');
            }
        };
        let is_text = self.flags.format == Format::Text || self.flags.count;
        if is_text && self.table.is_plain() && self.matcher.visit_plain(record, &mut print) {
            return Ok(());
        }
        let package = self.package(record)?;
        let (found, error) = self.matcher.judge(&package);
        if is_text {
            found.iter().map(|hit| hit.id().as_bytes()).for_each(print);
        } else {
            *hits += found.len();
            for hit in found {
                let [fixed, last_affected] =
                    [hit.fixed(), hit.last_affected()].map(|version| Some(version?.to_string()));
                let (record, version) = (String::from_utf8_lossy(record), package.written_version());
                let line =
                    Line { record, package: package.name(), version, id: hit.id(), fixed, last_affected };
                serde_json::to_writer(&mut *out, &line).map_err(|error| error.to_string())?;
                out.push(b'\n');
            }
        }
        error.map_or(Ok(()), |error| {
            Err(match package.written_version().filter(|_| error.kind() != crate::ErrorKind::Order) {
                Some(version) => format!("{} is no version: {}", quote(version), error.message()),
                None => error.message().to_owned(),
            })
        })
    }

    fn package(&self, record: &[u8]) -> Result<Package, String> {
        if self.table.is_plain() {
            let url = str::from_utf8(record).map_err(|_| "it is not in UTF-8")?;
            return Package::parse(url).map_err(|error| error.to_string());
        }
        let [name, version, ecosystem] = self.table.cells(record);
        if name.is_empty() || name.contains(char::is_control) {
            return Err("the name of its package is empty, or has a control character".to_owned());
        }
        let package = package(&name, if ecosystem.is_empty() { self.ecosystem } else { &ecosystem })
            .map_err(|error| error.to_string())?;
        Ok(if version.is_empty() || package.written_version().is_some() {
            package
        } else {
            package.at(&version)
        })
    }
}
