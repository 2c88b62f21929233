//! `semvm sort`

use std::io::Write;

use super::Reading;
use super::lists::{Job, Lists};
use super::output::{self, Failure, Outcome};
use crate::VersionList;
use crate::cli::input::Records;
use crate::vm::{UNREAD, ones};

/// Print lines in version order; equal versions keep their order
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semvm sort --reverse --unique corpus/versions/go.txt")]
pub(super) struct Sort {
    #[command(flatten)]
    lists: Lists,
    /// Print the greatest version first
    #[arg(short, long)]
    reverse: bool,
    /// Of equal versions, print only the first
    #[arg(short, long)]
    unique: bool,
    /// Keep lines that are no version, and sort them below every version
    #[arg(long, conflicts_with = "strict")]
    relaxed: bool,
}

#[derive(Default)]
pub(super) struct Collected {
    versions: VersionList,
    /// The line of each version, where versions are only fields of them.
    lines: Vec<Box<[u8]>>,
    others: Vec<Box<[u8]>>,
}

impl Sort {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let mut collected = Collected::default();
        self.lists.run(self, &mut collected, reading.spelling(), 1)?;
        let Collected { versions, lines, mut others } = collected;
        others.sort();
        if self.unique {
            others.dedup();
        }
        let positions = versions.sorted_positions();
        let line =
            |&position: &usize| lines.get(position).map_or_else(|| versions.text(position), Box::as_ref);
        let runs = positions.chunk_by(|&a, &b| versions.compare(a, b).is_eq());
        let runs = runs.map(|run| if self.unique { &run[..1] } else { run });
        let others = others.iter().map(|other| &**other);
        output::print(|out| {
            let write = |line: &[u8]| out.write_all(line).and_then(|()| out.write_all(b"\n"));
            match self.reverse {
                true => runs.rev().flatten().map(line).chain(others.rev()).try_for_each(write),
                false => others.chain(runs.flatten().map(line)).try_for_each(write),
            }
        })?;
        Ok(true)
    }
}

impl Job for Sort {
    type Part = Collected;
    type Total = Collected;

    fn keeps_other_text(&self) -> bool {
        self.relaxed
    }

    fn block(&self, records: &Records<'_>, _: usize, part: &mut Collected) {
        for (index, &key) in records.block.keys().iter().enumerate().filter(|&(_, &key)| key != UNREAD) {
            part.versions.push_scanned(key, records.block.line(index));
            if self.lists.layout.has_fields() {
                part.lines.push(records.line(index).into());
            }
        }
        if self.relaxed {
            part.others.extend(ones(records.block.refused()).map(|index| records.line(index).into()));
        }
    }

    fn commit(&self, part: &mut Collected, total: &mut Collected) -> Result<(), Failure> {
        let Collected { versions, lines, others } = std::mem::take(part);
        total.versions.extend(versions.iter());
        total.lines.extend(lines);
        total.others.extend(others);
        Ok(())
    }
}
