//! `semvm sort`
//!
//! Real lists repeat themselves, so only the distinct versions are sorted. Each record is kept with
//! the number of its version, and is then copied once, straight to its place in the output.

use std::collections::HashMap;
use std::io::Write;

use super::shared::Reading;
use super::shared::lists::{Job, Lists};
use super::shared::output::{self, Failure, Outcome};
use crate::VersionList;
use crate::input::{Records, Shape};
use crate::list::hash::KeyHasher;
use crate::order::key;
use crate::reason::notes;
use crate::version::word;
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

/// A length from this one on takes four more bytes.
const LONG: u8 = u8::MAX;

#[derive(Default)]
pub(super) struct Collected {
    /// Each exact key once, and each spelling of any other version.
    distinct: VersionList,
    by_key: HashMap<u64, u32, KeyHasher>,
    by_text: HashMap<Box<[u8]>, u32, KeyHasher>,
    /// The bytes of output for each of `distinct`.
    sizes: Vec<usize>,
    /// Runs of records, each record after the number of its version and its length.
    runs: Vec<Vec<u8>>,
    others: Vec<Box<[u8]>>,
    header: Option<Vec<u8>>,
}

impl Collected {
    #[inline]
    fn number<'t>(&mut self, key: u64, text: impl Fn() -> &'t [u8]) -> u32 {
        let known = if key::is_exact(key) { self.by_key.get(&key) } else { self.by_text.get(text()) };
        known.copied().unwrap_or_else(|| {
            let number = self.distinct.len() as u32;
            self.distinct.push_scanned(key, text());
            self.sizes.push(0);
            if key::is_exact(key) {
                self.by_key.insert(key, number)
            } else {
                self.by_text.insert(text().into(), number)
            };
            number
        })
    }
}

fn records(mut run: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (&[a, b, c, d, short], mut rest) = run.split_first_chunk()?;
        let mut length = usize::from(short);
        if short == LONG {
            let (long, after) = rest.split_first_chunk()?;
            (length, rest) = (u32::from_le_bytes(*long) as usize, after);
        }
        let record;
        (record, run) = rest.split_at(length);
        Some((u32::from_le_bytes([a, b, c, d]) as usize, record))
    })
}

/// The usual record is copied in two parts that overlap, which is faster than a call.
#[inline]
fn copy(record: &[u8], room: &mut [u8]) {
    match record.len() {
        length @ 4..=8 => {
            room[..4].copy_from_slice(&record[..4]);
            room[length - 4..length].copy_from_slice(&record[length - 4..]);
        }
        _ => room.copy_from_slice(record),
    }
}

impl Sort {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let sorting = Sorting {
            flags: self,
            collected: Collected {
                distinct: VersionList::in_order(reading.dialect().order()),
                ..Collected::default()
            }
            .into(),
        };
        let read = self.lists.run(&sorting, &mut (), reading, "", 1)?;
        let Collected { distinct, sizes, runs, mut others, header, .. } =
            sorting.collected.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        let sorted = distinct.sorted_positions();
        let ordered = self.in_order(&distinct, &sorted, &sizes, runs);
        others.sort();
        if self.unique {
            others.dedup();
        }
        if self.reverse {
            others.reverse();
        }
        let others: Vec<u8> = others.iter().flat_map(|other| other.iter().chain(b"\n")).copied().collect();
        let parts = if self.reverse { [&ordered, &others] } else { [&others, &ordered] };
        let header = header.filter(|_| parts.iter().any(|part| !part.is_empty()));
        output::print(|out| header.iter().chain(parts).try_for_each(|part| out.write_all(part)))?;
        notes(&distinct, &sorted).for_each(output::note);
        Ok(read.versions > 0 || !read.left_out_any)
    }

    /// The records, a line each. Equal versions share one stretch, which is filled from its start.
    fn in_order(
        &self,
        distinct: &VersionList,
        sorted: &[usize],
        sizes: &[usize],
        runs: Vec<Vec<u8>>,
    ) -> Vec<u8> {
        let mut equals: Vec<&[usize]> = sorted.chunk_by(|&a, &b| distinct.compare(a, b).is_eq()).collect();
        if self.reverse {
            equals.reverse();
        }
        let (mut stretch_of, mut next, mut total) = (vec![0_u32; sizes.len()], Vec::new(), 0);
        for numbers in equals {
            numbers.iter().for_each(|&number| stretch_of[number] = next.len() as u32);
            next.push(total);
            total += numbers.iter().map(|&number| sizes[number]).sum::<usize>();
        }
        if self.unique {
            let mut firsts: Vec<Option<&[u8]>> = vec![None; next.len()];
            for (number, record) in runs.iter().flat_map(|run| records(run)) {
                firsts[stretch_of[number] as usize].get_or_insert(record);
            }
            return firsts
                .into_iter()
                .flatten()
                .flat_map(|record| record.iter().chain(b"\n"))
                .copied()
                .collect();
        }
        let mut ordered = vec![0; total];
        for run in runs {
            for (number, record) in records(&run) {
                let at = &mut next[stretch_of[number] as usize];
                copy(record, &mut ordered[*at..*at + record.len()]);
                ordered[*at + record.len()] = b'\n';
                *at += record.len() + 1;
            }
        }
        ordered
    }
}

fn notes(distinct: &VersionList, sorted: &[usize]) -> impl Iterator<Item = String> {
    let is_numbered =
        |pair: &&[usize]| pair.iter().all(|&position| notes::is_numbered(distinct.text(position)));
    // The texts of neighbours lie far apart, so as few as may be are looked at.
    let ties = |pair: &&[usize]| distinct.key(pair[0]) == distinct.key(pair[1]);
    let mut pairs = sorted.windows(2).rev().filter(ties).filter(is_numbered);
    let by_text = pairs.find_map(|pair| notes::text_order(&distinct.get(pair[1])?, &distinct.get(pair[0])?));
    let (least, greatest) = (
        sorted.first().and_then(|&first| distinct.get(first)),
        sorted.last().and_then(|&last| distinct.get(last)),
    );
    let by_date = greatest
        .filter(|_| least.is_some_and(|least| least.numbers().count() > 1))
        .as_ref()
        .and_then(notes::date_wins);
    // Most neighbours are plain numbers, which shows without making a version of each.
    let has_label = |position: usize| {
        !distinct.text(position).iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'v'))
    };
    let by_part = || {
        let labelled: Vec<bool> = (0..distinct.len()).map(has_label).collect();
        let pairs = sorted.windows(2).filter(|pair| labelled[pair[0]] || labelled[pair[1]]);
        notes::first_surprise(
            pairs.filter_map(|pair| distinct.get(pair[0]).zip(distinct.get(pair[1]))).take(100_000),
        )
    };
    by_text.or_else(by_part).into_iter().chain(by_date)
}

/// It runs on one thread, so its blocks come in order and go straight to the collection.
struct Sorting<'a> {
    flags: &'a Sort,
    collected: std::sync::Mutex<Collected>,
}

impl Job for Sorting<'_> {
    /// A run of records.
    type Part = Vec<u8>;
    type Total = ();

    fn keeps_other_text(&self) -> bool {
        self.flags.relaxed
    }

    fn begin(&self, shape: &Shape, (): &mut ()) -> Result<(), Failure> {
        let header = &mut super::shared::threads::lock(&self.collected).header;
        *header = header.take().or_else(|| self.flags.lists.header(shape));
        Ok(())
    }

    fn block(&self, records: &Records<'_>, _: usize, run: &mut Vec<u8>) {
        let collected = &mut *super::shared::threads::lock(&self.collected);
        let versions = || records.block.keys().iter().enumerate().filter(|&(_, &key)| key != UNREAD);
        // In a loop of their own, the lookups wait for memory side by side.
        let numbers: Vec<u32> =
            versions().map(|(index, &key)| collected.number(key, || records.block.line(index))).collect();
        for ((index, _), number) in versions().zip(numbers) {
            let record = records.output(index);
            collected.sizes[number as usize] += record.len() + 1;
            let ([a, b, c, d], short) = (number.to_le_bytes(), record.len().min(LONG.into()) as u8);
            run.extend_from_slice(&[a, b, c, d, short]);
            if short == LONG {
                run.extend_from_slice(&(record.len() as u32).to_le_bytes());
            }
            let end = run.len() + record.len();
            match word::load(record) {
                Some(word) => run.extend_from_slice(&word.to_le_bytes()),
                None => run.extend_from_slice(record),
            }
            run.truncate(end);
        }
        if self.flags.relaxed {
            collected.others.extend(ones(records.block.refused()).map(|index| records.record(index).into()));
        }
    }

    fn commit(&self, run: &mut Vec<u8>, (): &mut ()) -> Result<(), Failure> {
        super::shared::threads::lock(&self.collected).runs.push(run.clone());
        run.clear();
        Ok(())
    }
}
