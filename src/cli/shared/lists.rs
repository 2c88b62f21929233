//! Reading the lists that a command names: chunks on several threads, results in input order.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::{Condvar, Mutex, PoisonError};

use super::Reading;
use super::caveats::CaveatTally;
use super::output::{self, Failure, Progress};
use super::threads::{self, lock, lock_soon};
use crate::input::{self, Layout, Records, Room, Shape, Skipped, Source, name_of};
use crate::lower::Caveats;
use crate::version::spelling::Spelling;
use crate::vm::{UNREAD, ones};

/// Threads stop reading while more chunks than this wait for their turn, which bounds memory.
const MOST_EARLY: usize = 16;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Lists {
    /// Lists of versions or names, tables, or JSON [default: standard input]
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Stop with an error at a line that is no version, where the default is to skip it
    #[arg(long)]
    pub(crate) strict: bool,
    #[command(flatten)]
    pub(crate) layout: super::layout::LayoutFlags,
}

/// What the lists held.
pub(crate) struct Read {
    pub(crate) versions: usize,
    pub(crate) left_out_any: bool,
}

/// What a command does with a list.
pub(crate) trait Job: Sync {
    /// What one thread makes of one chunk. It is reused, so `commit` leaves it empty.
    type Part: Default + Send;
    /// Where the parts end up.
    type Total: Send;

    /// Whether lines that are no version are wanted.
    fn keeps_other_text(&self) -> bool {
        false
    }

    /// Whether `commit` prints.
    fn streams(&self) -> bool {
        false
    }

    /// Called before the chunks of each file.
    fn begin(&self, shape: &Shape, total: &mut Self::Total) -> Result<(), Failure>;

    /// Takes in the lines of the current block that come before the index `end`.
    fn block(&self, records: &Records<'_>, end: usize, part: &mut Self::Part);

    /// Called for each chunk in input order.
    fn commit(&self, part: &mut Self::Part, total: &mut Self::Total) -> Result<(), Failure>;
}

/// One chunk's result.
struct Done<P> {
    part: P,
    bytes: usize,
    lines: usize,
    versions: usize,
    caveat_tally: CaveatTally,
    skipped: Skipped,
}

/// What the threads share once they have done their chunk.
struct Ordered<'t, J: Job> {
    total: &'t mut J::Total,
    /// Chunks that are done before their turn, each with its number.
    early: Vec<(usize, io::Result<Done<J::Part>>)>,
    spare: Vec<J::Part>,
    skipped: Skipped,
    versions: usize,
    caveat_tally: CaveatTally,
    progress: Progress,
    /// The chunk whose turn it is, and the lines of this file before it.
    turn: usize,
    lines: usize,
    failure: Option<Failure>,
}

impl Lists {
    /// The line to print above whole records.
    pub(crate) fn header(&self, shape: &Shape) -> Option<Vec<u8>> {
        shape
            .header
            .as_ref()
            .filter(|_| !self.layout.only_version)
            .map(|header| [header, &b"\n"[..]].concat())
    }

    pub(crate) fn run<J: Job>(
        &self,
        job: &J,
        total: &mut J::Total,
        reading: Reading,
        constraint: &str,
        threads: usize,
    ) -> Result<Read, Failure> {
        let (standard_input, layout) = ([PathBuf::from("-")], self.layout.layout());
        let files = if self.files.is_empty() { &standard_input[..] } else { &self.files };
        let size = files
            .iter()
            .map(|file| file.metadata().ok().filter(|meta| meta.is_file()).map(|meta| meta.len()))
            .sum();
        let mut progress = Progress::new(size, "{bytes}");
        if job.streams() && io::stdout().is_terminal() || size.is_none() && io::stdin().is_terminal() {
            progress.hide();
        }
        let ordered = Mutex::new(Ordered::<J> {
            total,
            early: Vec::new(),
            spare: Vec::new(),
            skipped: Skipped::default(),
            versions: 0,
            caveat_tally: CaveatTally::default(),
            progress,
            turn: 0,
            lines: 0,
            failure: None,
        });
        for file in files {
            let opened = input::open(file).and_then(|reader| Source::new(reader, &layout));
            let (source, shape) = opened.map_err(|error| Failure::in_file(file, error))?;
            let place = format!("{}, {}", name_of(file), shape.unit);
            {
                let ordered = &mut *lock(&ordered);
                (ordered.turn, ordered.lines) = (0, shape.top_lines);
                job.begin(&shape, ordered.total)?;
            }
            let run = Run {
                lists: self,
                layout: &layout,
                job,
                spelling: reading.spelling(),
                caveats: reading.caveats(constraint),
                shape,
                place,
                source: Mutex::new((source, Some(0))),
                ordered: &ordered,
                turned: Condvar::new(),
            };
            threads::run(threads, &|| run.work());
            lock(&ordered).failure.take().map_or(Ok(()), Err)?;
        }
        let Ordered { skipped, versions, caveat_tally, progress, .. } =
            ordered.into_inner().unwrap_or_else(PoisonError::into_inner);
        drop(progress);
        if !skipped.is_empty() {
            output::warn(&skipped);
        }
        caveat_tally.warn();
        skipped.advice(versions, &layout, reading.dialect()).into_iter().for_each(output::note);
        Ok(Read { versions, left_out_any: skipped.has_any() })
    }
}

/// The work on one file.
struct Run<'r, 't, J: Job> {
    lists: &'r Lists,
    layout: &'r Layout,
    job: &'r J,
    spelling: &'static Spelling,
    caveats: Option<Caveats>,
    shape: Shape,
    place: String,
    /// With the number of its next chunk, until it has ended.
    source: Mutex<(Source, Option<usize>)>,
    ordered: &'r Mutex<Ordered<'t, J>>,
    turned: Condvar,
}

impl<J: Job> Run<'_, '_, J> {
    /// Each thread reads a chunk, works on it, and commits every chunk whose turn has come.
    ///
    /// A thread that is early leaves its chunk to another and goes on, so that no core idles.
    fn work(&self) {
        let (mut buffer, mut room, mut part) = (Vec::new(), Room::default(), J::Part::default());
        let mut skipped = Skipped::default();
        loop {
            let (number, chunk) = {
                let (source, next) = &mut *lock_soon(&self.source);
                let Some(number) = *next else { return };
                let chunk = source.next_chunk(&mut buffer);
                *next = chunk.as_ref().is_ok_and(|chunk| !chunk.is_empty()).then_some(number + 1);
                room.has_tricky_quotes = source.has_tricky_quotes;
                (number, chunk)
            };
            let done = chunk.map(|chunk| self.process(chunk, &mut room, std::mem::take(&mut part), skipped));

            let mut ordered = lock_soon(self.ordered);
            ordered.early.push((number, done));
            while ordered.failure.is_none()
                && let Some(at) = ordered.early.iter().position(|&(number, _)| number == ordered.turn)
            {
                let (_, done) = ordered.early.swap_remove(at);
                ordered.failure = self.commit(&mut ordered, done).err();
                ordered.turn += 1;
            }
            self.turned.notify_all();
            let too_far =
                |ordered: &mut Ordered<'_, J>| ordered.early.len() > MOST_EARLY && ordered.failure.is_none();
            let mut ordered =
                self.turned.wait_while(ordered, too_far).unwrap_or_else(PoisonError::into_inner);
            if ordered.failure.is_some() {
                return;
            }
            (part, skipped) = (ordered.spare.pop().unwrap_or_default(), ordered.skipped.next_chunk());
        }
    }

    fn process(
        &self,
        chunk: &mut [u8],
        room: &mut Room,
        mut part: J::Part,
        mut skipped: Skipped,
    ) -> Done<J::Part> {
        let bytes = chunk.len();
        let mut records = Records::new(chunk, room, (self.layout, &self.shape), self.spelling);
        let (mut versions, mut caveat_tally) = (0, CaveatTally::default());
        records.note_passed_over(&mut skipped);
        while records.advance() {
            versions += records.block.version_count();
            if let Some(caveats) = &self.caveats {
                let read = (0..records.block.len()).filter(|&index| records.block.keys()[index] != UNREAD);
                read.map(|index| records.block.version(index))
                    .for_each(|version| caveat_tally.add(caveats.of(&version), version));
            }
            if !self.job.keeps_other_text() {
                records.note_refused(&mut skipped);
            }
            if self.lists.strict && !skipped.is_empty() {
                self.job.block(&records, ones(records.block.refused()).next().unwrap_or(0), &mut part);
                break;
            }
            self.job.block(&records, records.block.len(), &mut part);
        }
        Done { part, bytes, lines: records.lines_before(0), versions, caveat_tally, skipped }
    }

    fn commit(&self, ordered: &mut Ordered<'_, J>, done: io::Result<Done<J::Part>>) -> Result<(), Failure> {
        let unreadable = |error| Failure::new(format_args!("{} {}: {error}", self.place, ordered.lines + 1));
        let Done { mut part, bytes, lines, versions, caveat_tally, skipped } = done.map_err(unreadable)?;
        self.job.commit(&mut part, ordered.total)?;
        ordered.spare.push(part);
        ordered.skipped.absorb(skipped, &self.place, ordered.lines);
        ordered.lines += lines;
        ordered.caveat_tally.absorb(caveat_tally);
        ordered.versions += versions;
        ordered.progress.advance(bytes as u64);
        match ordered.skipped.first() {
            Some(first) if self.lists.strict => Err(Failure::new(first)),
            _ if output::is_closed() && !self.lists.strict => Err(Failure::Closed),
            _ => Ok(()),
        }
    }
}
