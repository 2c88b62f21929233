//! Matching the records of a list: chunks on several threads, hits in input order.
//!
//! A record may have hundreds of hits, so a thread does not keep a chunk's output for later. When
//! it has a buffer full, it waits for its chunk's turn and prints.

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::cli::shared::output::{self, Failure, Progress};
use crate::cli::shared::threads::lock;
use crate::input::Source;
use crate::matcher::files::account::{Counts, Unread};
use crate::matcher::files::format::Format;
use crate::matcher::files::record::Judge;
use crate::matcher::files::seen::{GROUP, Seen};
use crate::text::quote;

/// Output is printed in pieces that stay in the cache, or kept up to a limit until its turn.
const PIECE: usize = 32 << 10;
const MOST_OUTPUT: usize = 4 << 20;

pub(super) struct Total {
    pub(super) counts: Counts,
    /// The rows of a table, which are printed once all are there.
    pub(super) rows: Vec<u8>,
    pub(super) progress: Progress,
    pub(super) unread: Unread,
    pub(super) failure: Option<Failure>,
    /// The lines of this file before the chunk whose turn it is.
    pub(super) lines: usize,
}

pub(super) struct Run<'r> {
    pub(super) judge: Judge<'r>,
    pub(super) is_strict: bool,
    pub(super) threads: usize,
    pub(super) place: String,
    /// With the number of its next chunk, until it has ended.
    pub(super) source: Mutex<(Source, Option<usize>)>,
    pub(super) total: &'r Mutex<Total>,
    /// The chunk whose turn it is. It changes only while `total` is locked.
    pub(super) turn: AtomicUsize,
    pub(super) turned: Condvar,
}

impl Run<'_> {
    pub(super) fn work(&self) {
        let (mut buffer, mut out) = (Vec::new(), Vec::new());
        let mut seen = Seen::new(self.threads, self.judge.converted.is_none());
        loop {
            let (number, chunk) = {
                let (source, next) = &mut *lock(&self.source);
                let Some(number) = *next else { return };
                let chunk = source.next_chunk(&mut buffer);
                *next = chunk.as_ref().is_ok_and(|chunk| !chunk.is_empty()).then_some(number + 1);
                (number, chunk)
            };
            let (mut counts, mut unread) =
                (Counts::default(), Unread::<(usize, Option<usize>, String)>::default());
            let mut records = Vec::new();
            let lines = chunk.map(|chunk| {
                self.judge.table.each_record(chunk, |line, record| records.push((line, record)))
            });
            'chunk: for group in records.chunks(GROUP) {
                for (&(line, record), hash) in group.iter().zip(seen.look_ahead(group)) {
                    match seen.answer((record, hash), &mut counts.hits, &mut out, |hits, out| {
                        self.judge.record(record, hits, out)
                    }) {
                        Ok(has_rules) => counts.add(has_rules),
                        Err(cause) => {
                            let (place, shown, _) = self.judge.cells(record);
                            unread.add(|| {
                                (line, place, format!("{}, {cause}", quote(&String::from_utf8_lossy(shown))))
                            });
                            if self.is_strict {
                                break 'chunk;
                            }
                        }
                    }
                    if out.len() > PIECE && (out.len() > MOST_OUTPUT || self.turn.load(Relaxed) == number) {
                        drop(self.print(number, &mut out));
                    }
                }
            }

            let total = &mut *self.print(number, &mut out);
            let placed = |line: usize, place: Option<usize>, cause: &dyn std::fmt::Display| {
                format!("{} {}: {cause}", self.place, place.unwrap_or(total.lines + line + 1))
            };
            let first: Vec<String> =
                unread.first.iter().map(|(line, place, cause)| placed(*line, *place, cause)).collect();
            // The reader of a format knows the place of its error.
            let unreadable = |error| match self.judge.converted {
                Some(_) => format!("{}: {error}", self.place.rsplit_once(", ").map_or("", |(file, _)| file)),
                None => placed(0, None, error),
            };
            let fatal = lines
                .as_ref()
                .err()
                .map(|error| unreadable(error as &dyn std::fmt::Display))
                .or(first.first().filter(|_| self.is_strict).cloned());
            total.failure = total.failure.take().or(fatal.map(Failure::new));
            total.unread.absorb(Unread { count: unread.count, first });
            total.counts.absorb(counts);
            total.progress.advance(records.len() as u64);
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
        if self.judge.format == Some(Format::Table) {
            total.rows.append(out);
        } else if total.failure.is_none() {
            total.failure = output::written(io::stdout().write_all(out)).err();
            total.failure =
                total.failure.take().or((output::is_closed() && !self.is_strict).then_some(Failure::Closed));
        }
        out.clear();
        total
    }
}
