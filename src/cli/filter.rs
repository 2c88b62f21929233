//! `semvm filter`: the records of a list that match, or their count, or the newest or oldest of them.
//!
//! Each thread runs a [`Selection`] over blocks of records and fills a [`Found`]. Those are added up in the order of
//! the input. Most fields of `Found` only serve the notes on a result that may surprise.

use std::cmp::Ordering;
use std::io::Write;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::shared::Reading;
use super::shared::lists::{Job, Lists};
use super::shared::output::{self, Failure, Outcome};
use super::shared::threads;
use crate::input::{Records, Shape};
use crate::order::key;
use crate::reason::notes;
use crate::vm::{Kernel, ones};
use crate::{Constraint, Version};

/// Print the lines that match a constraint, as written and in order
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm filter '>=1.2, <3 !2.0.1 || ~>4.1' corpus/versions/npm.txt
  semvm filter --newest -d helm '^1.2' corpus/versions/go.txt
  echo web-1.4.0 | semvm filter --prefix web- --only-version '^1'")]
pub(super) struct Filter {
    constraint: String,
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
    #[command(flatten)]
    lists: Lists,
}

/// The most prereleases of the best version's release that are kept for a note.
const MOST_RIVALS: usize = 256;

struct Selection<'a> {
    flags: &'a Filter,
    constraint: Constraint,
    /// The same without its rule for prereleases, to be tried for as long as nothing matches.
    lifted: Option<Constraint>,
    has_match: AtomicBool,
    /// The variant of an image that the constraint names, such as `slim` in `>=2.4-slim`.
    variant: Option<String>,
    /// How a version must compare to the best so far to replace it, if only one is wanted.
    better: Option<Ordering>,
}

#[derive(Default)]
struct Found {
    count: usize,
    /// The matching lines, or only the best one.
    lines: Vec<u8>,
    /// Until it has been printed.
    header: Option<Vec<u8>>,
    has_printed: bool,
    best: Option<Version>,
    /// Other prereleases of the best one's release, to note when 1.0.0-rc9 has outranked 1.0.0-rc10.
    rivals: Vec<Version>,
    /// Some match has a dot, so a winner without one may be a date.
    has_dotted: bool,
    /// Whether a match has the constraint's variant, and whether one has not.
    variants: [bool; 2],
    /// The whole record of the best.
    record: Vec<u8>,
    /// How many lie within the bounds and are refused as prereleases, and the first.
    refused: (usize, Option<Version>),
}

impl Filter {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let constraint = match self.constraint.trim() {
            "*" => Constraint::any(reading.dialect(), reading.options()).map_err(Failure::new)?,
            _ => reading.constraint(&self.constraint)?,
        };
        let reading = reading.of(&constraint);
        let lifted = Constraint::with_options(
            constraint.as_str(),
            constraint.dialect(),
            constraint.options().include_prerelease(true),
        );
        let selection = Selection {
            flags: self,
            lifted: lifted.ok().filter(|_| !self.invert),
            has_match: AtomicBool::new(false),
            variant: constraint.variant(),
            better: self.newest.then_some(Ordering::Greater).or(self.oldest.then_some(Ordering::Less)),
            constraint,
        };
        let mut found = Found::default();
        self.lists.run(&selection, &mut found, reading, &self.constraint, threads::count(self.threads))?;
        if self.count {
            output::print(|out| writeln!(out, "{}", found.count))?;
        } else {
            let best = std::mem::take(&mut found.lines);
            found.print(&best)?;
        }
        let variant = selection.variant.filter(|_| found.variants == [true; 2]).map(|variant| {
    format!("`-{variant}` is read as a prerelease, so other variants match too; --suffix=-{variant} keeps to it")
});
        variant.into_iter().chain(found.notes(self.newest)).take(2).for_each(output::note);
        Ok(found.count > 0)
    }
}

impl Found {
    fn print(&mut self, lines: &[u8]) -> Result<(), Failure> {
        if !lines.is_empty() {
            self.has_printed = true;
            output::print(|out| {
                self.header
                    .take()
                    .as_deref()
                    .into_iter()
                    .chain([lines])
                    .try_for_each(|part| out.write_all(part))
            })?;
        }
        Ok(())
    }

    fn add_rival(&mut self, rival: Version) {
        if self.rivals.len() < MOST_RIVALS && !self.rivals.contains(&rival) {
            self.rivals.push(rival);
        }
    }

    fn notes(&self, is_newest: bool) -> impl Iterator<Item = String> {
        let (count, example) = &self.refused;
        let refused = example.as_ref().filter(|_| self.count == 0).map(|example| {
            let prereleases = output::counted(*count, "prerelease");
            format!("nothing matched, but the bounds hold {prereleases}, such as {example}; --include-prerelease admits them")
        });
        let by_text = self.best.as_ref().and_then(|best| {
            let pair = |rival| if is_newest { (best, rival) } else { (rival, best) };
            self.rivals.iter().map(pair).find_map(|(higher, lower)| notes::text_order(higher, lower))
        });
        let by_date = self.best.as_ref().filter(|_| is_newest && self.has_dotted).and_then(notes::date_wins);
        let withdrawn = self.best.as_ref().and_then(|best| notes::withdrawn(&self.record, best));
        [refused, withdrawn, by_text, by_date].into_iter().flatten()
    }
}

impl Selection<'_> {
    fn note_prereleases(&self, records: &Records<'_>, found: &mut Found) {
        let Some(lifted) = self.lifted.as_ref().filter(|_| !self.has_match.load(Relaxed)) else { return };
        let mask = records.block.select(lifted.as_ref(), false);
        found.refused.0 += Kernel::best().count(&mask);
        found.refused.1 =
            found.refused.1.take().or_else(|| ones(mask).next().map(|index| records.block.version(index)));
    }

    fn keep_best(&self, records: &Records<'_>, index: usize, better: Ordering, found: &mut Found) {
        let (key, text) = (records.block.keys()[index], || records.block.line(index));
        found.has_dotted = found.has_dotted || text().contains(&b'.');
        if found
            .best
            .as_ref()
            .is_none_or(|best| best.order().compare(key, best.key(), || [text(), best.bytes()]) == better)
        {
            found.rivals.retain(|rival| rival.key() == key);
            found.best = Some(records.block.version(index));
            records.record(index).clone_into(&mut found.record);
            found.lines = [records.output(index), b"\n"].concat();
        }
        if key & key::PRERELEASE != 0
            && found.best.as_ref().is_some_and(|best| best.key() == key)
            && notes::is_numbered(text())
        {
            found.add_rival(records.block.version(index));
        }
    }
}

impl Job for Selection<'_> {
    type Part = Found;
    type Total = Found;

    fn streams(&self) -> bool {
        !self.flags.count && self.better.is_none()
    }

    fn begin(&self, shape: &Shape, total: &mut Found) -> Result<(), Failure> {
        if !total.has_printed && total.best.is_none() {
            total.header = self.flags.lists.header(shape);
        }
        Ok(())
    }

    fn block(&self, records: &Records<'_>, end: usize, found: &mut Found) {
        let mask = records.block.select(self.constraint.as_ref(), self.flags.invert);
        found.count += Kernel::best().count(&mask);
        if found.count == 0 {
            return self.note_prereleases(records, found);
        }
        if let Some(variant) = &self.variant {
            for index in ones(mask) {
                found.variants[usize::from(records.block.version(index).prerelease() == variant)] = true;
            }
        }
        for index in ones(mask).take_while(|&index| !self.flags.count && index < end) {
            match self.better {
                Some(better) => self.keep_best(records, index, better, found),
                None => {
                    found.lines.extend_from_slice(records.output(index));
                    found.lines.push(b'\n');
                }
            }
        }
    }

    fn commit(&self, part: &mut Found, total: &mut Found) -> Result<(), Failure> {
        let Found { count, mut lines, best, rivals, has_dotted, refused, variants, record, .. } =
            std::mem::take(part);
        total.variants = [0, 1].map(|index| total.variants[index] | variants[index]);
        total.count += count;
        self.has_match.store(total.count > 0, Relaxed);
        total.has_dotted |= has_dotted;
        total.refused = (total.refused.0 + refused.0, total.refused.1.take().or(refused.1));
        match best {
            Some(best) if total.best.as_ref().is_none_or(|so_far| Some(best.cmp(so_far)) == self.better) => {
                total.rivals.retain(|rival| rival.key() == best.key());
                (total.best, total.record) = (Some(best), record);
                total.lines.clone_from(&lines);
            }
            Some(_) => {}
            None => total.print(&lines)?,
        }
        let key = total.best.as_ref().map(Version::key);
        rivals.into_iter().filter(|rival| Some(rival.key()) == key).for_each(|rival| total.add_rival(rival));
        lines.clear();
        part.lines = lines;
        Ok(())
    }
}
