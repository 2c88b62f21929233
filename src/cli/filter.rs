//! `semvm filter`

use std::cmp::Ordering;
use std::io::Write;
use std::num::NonZeroUsize;

use super::Reading;
use super::lists::{Job, Lists};
use super::output::{self, Failure, Outcome};
use crate::cli::input::Records;
use crate::vm::{Kernel, ones};
use crate::{Constraint, Version, version};

/// More threads than this gain nothing: reading and writing take turns.
const USUAL_THREADS: usize = 8;
/// Each thread holds a chunk, so this bounds memory.
const MOST_THREADS: usize = 16;

/// Print the lines that match a constraint, as written and in order
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm filter '>=1.2, <3 !2.0.1 || ~>4.1' corpus/versions/npm.txt
  semvm filter --newest -d helm '^1.2' corpus/versions/go.txt")]
pub(super) struct Filter {
    constraint: String,
    #[command(flatten)]
    lists: Lists,
    /// Print only how many lines match
    #[arg(short, long, group = "result")]
    count: bool,
    /// Print only the line with the greatest matching version
    #[arg(long, group = "result")]
    newest: bool,
    /// Print only the line with the least matching version
    #[arg(long, group = "result")]
    oldest: bool,
    /// Take the versions that do not match
    #[arg(short = 'v', long)]
    invert: bool,
    /// Threads to use [default: one for each core, up to 8]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

struct Selection<'a> {
    flags: &'a Filter,
    constraint: Constraint,
    /// How a version must compare to the best so far to replace it, if only one is wanted.
    better: Option<Ordering>,
}

#[derive(Default)]
struct Found {
    count: usize,
    /// The matching lines, or only the best one.
    lines: Vec<u8>,
    best: Option<Version>,
}

impl Filter {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let better = self.newest.then_some(Ordering::Greater).or(self.oldest.then_some(Ordering::Less));
        let selection = Selection { flags: self, constraint: reading.constraint(&self.constraint)?, better };
        let cores = super::cores().min(USUAL_THREADS);
        let mut found = Found::default();
        self.lists.run(
            &selection,
            &mut found,
            reading.spelling(),
            self.threads.map_or(cores, NonZeroUsize::get).min(MOST_THREADS),
        )?;
        output::print(|out| {
            if self.count { writeln!(out, "{}", found.count) } else { out.write_all(&found.lines) }
        })?;
        Ok(found.count > 0)
    }
}

impl Job for Selection<'_> {
    type Part = Found;
    type Total = Found;

    fn streams(&self) -> bool {
        !self.flags.count && self.better.is_none()
    }

    fn block(&self, records: &Records<'_>, end: usize, found: &mut Found) {
        let mask = records.block.select(self.constraint.as_ref(), self.flags.invert);
        found.count += Kernel::best().count(&mask);
        if self.flags.count {
            return;
        }
        for index in ones(mask).take_while(|&index| index < end) {
            if let Some(better) = self.better {
                let (key, text) = (records.block.keys()[index], || records.block.line(index));
                if found.best.as_ref().is_some_and(|best| {
                    version::compare(key, best.key(), || [text(), best.bytes()]) != better
                }) {
                    continue;
                }
                found.best = Some(Version::scanned(key, text()));
                found.lines.clear();
            }
            found.lines.extend_from_slice(records.line(index));
            found.lines.push(b'\n');
        }
    }

    fn commit(&self, part: &mut Found, total: &mut Found) -> Result<(), Failure> {
        total.count += std::mem::take(&mut part.count);
        if let Some(best) = part.best.take() {
            if total.best.as_ref().is_none_or(|so_far| Some(best.cmp(so_far)) == self.better) {
                total.best = Some(best);
                total.lines.clone_from(&part.lines);
            }
        } else {
            std::io::stdout().write_all(&part.lines)?;
        }
        part.lines.clear();
        Ok(())
    }
}
