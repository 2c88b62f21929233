//! `semvm sort`

use std::io::Write;
use std::sync::{Mutex, PoisonError};

use super::shared::Reading;
use super::shared::lists::{Job, Lists};
use super::shared::output::{self, Failure, Outcome};
use super::shared::threads::lock;
use crate::input::{Records, Shape};
use crate::list::runs::{Group, Sorted, Sorter};
use crate::list::short::append;
use crate::reason::notes;
use crate::vm::{UNREAD, ones};

/// Print lines in version order; equal versions keep their order
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semvm sort --reverse --unique corpus/versions/go.txt")]
pub(super) struct Sort {
    /// Print the greatest version first
    #[arg(short, long)]
    reverse: bool,
    /// Of equal versions, print only the first
    #[arg(short, long)]
    unique: bool,
    /// Keep lines that are no version, and sort them below every version
    #[arg(long, conflicts_with = "strict")]
    relaxed: bool,
    #[command(flatten)]
    lists: Lists,
}

struct Collected {
    sorter: Sorter,
    /// The records that have no version, for `--relaxed`.
    others: Vec<Box<[u8]>>,
    header: Option<Vec<u8>>,
}

impl Sort {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let sorter = Sorter::new(reading.dialect().order(), self.unique);
        let sorting = Sorting {
            flags: self,
            collected: Mutex::new(Collected { sorter, others: Vec::new(), header: None }),
        };
        let read = self.lists.run(&sorting, &mut (), reading, "", 1)?;
        let Collected { sorter, mut others, header } =
            sorting.collected.into_inner().unwrap_or_else(PoisonError::into_inner);
        let sorted = sorter.finish();
        others.sort();
        if self.unique {
            others.dedup();
        }
        let header = header.filter(|_| !others.is_empty() || !sorted.groups.is_empty());
        output::print(|out| {
            out.write_all(&header.unwrap_or_default())?;
            let other = |out: &mut dyn Write, record: &[u8]| {
                out.write_all(record).and_then(|()| out.write_all(b"\n"))
            };
            let mut equals =
                sorted.groups.chunk_by(|&a, &b| (self.unique || self.reverse) && sorted.are_equal(a, b));
            let most = if self.unique { 1 } else { usize::MAX };
            if !self.reverse {
                others.iter().try_for_each(|record| other(out, record))?;
            }
            let mut lines = Vec::new();
            while let Some(groups) = if self.reverse { equals.next_back() } else { equals.next() } {
                groups.iter().take(most).for_each(|&group| append(&mut lines, sorted.records(group)));
                if lines.len() > out.capacity() {
                    out.write_all(&lines)?;
                    lines.clear();
                }
            }
            out.write_all(&lines)?;
            others.iter().rev().filter(|_| self.reverse).try_for_each(|record| other(out, record))
        })?;
        notes(&sorted).for_each(output::note);
        Ok(read.versions > 0 || !read.left_out_any)
    }
}

fn notes(sorted: &Sorted) -> impl Iterator<Item = String> {
    let pairs = || sorted.groups.windows(2).map(|pair| [pair[0], pair[1]]);
    let versions = |pair: [Group; 2]| pair.map(|group| sorted.version(group));
    let is_numbered = |pair: &[Group; 2]| pair.iter().all(|&group| notes::is_numbered(sorted.text(group)));
    let ties = pairs().rev().filter(|&[low, high]| sorted.key(low) == sorted.key(high));
    let by_text =
        ties.filter(is_numbered).map(versions).find_map(|[low, high]| notes::text_order(&high, &low));
    let is_dotted = sorted.groups.first().is_some_and(|&least| sorted.version(least).numbers().count() > 1);
    let by_date = sorted
        .groups
        .last()
        .filter(|_| is_dotted)
        .and_then(|&greatest| notes::date_wins(&sorted.version(greatest)));
    // Most neighbours are plain numbers, which shows without making a version of each.
    let has_label =
        |&group: &Group| !sorted.text(group).iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'v'));
    let by_part = || {
        let mut is_low_labelled = sorted.groups.first().is_some_and(has_label);
        let labelled = pairs()
            .filter(|[_, high]| std::mem::replace(&mut is_low_labelled, has_label(high)) | is_low_labelled);
        let unlike = labelled.filter(|&[low, high]| sorted.text(low) != sorted.text(high));
        notes::first_surprise(unlike.map(|pair| versions(pair).into()).take(100_000))
    };
    by_text.or_else(by_part).into_iter().chain(by_date)
}

/// It runs on one thread, so its blocks come in order and go straight to the collection.
struct Sorting<'a> {
    flags: &'a Sort,
    collected: Mutex<Collected>,
}

impl Job for Sorting<'_> {
    type Part = ();
    type Total = ();

    fn keeps_other_text(&self) -> bool {
        self.flags.relaxed
    }

    fn begin(&self, shape: &Shape, (): &mut ()) -> Result<(), Failure> {
        let header = &mut lock(&self.collected).header;
        *header = header.take().or_else(|| self.flags.lists.header(shape));
        Ok(())
    }

    fn block(&self, records: &Records<'_>, _: usize, (): &mut ()) {
        let collected = &mut *lock(&self.collected);
        for (index, &key) in records.block.keys().iter().enumerate().filter(|&(_, &key)| key != UNREAD) {
            collected.sorter.push(key, records.block.line(index), records.output(index));
        }
        if self.flags.relaxed {
            collected.others.extend(ones(records.block.refused()).map(|index| records.record(index).into()));
        }
    }

    fn commit(&self, (): &mut (), (): &mut ()) -> Result<(), Failure> {
        Ok(())
    }
}
