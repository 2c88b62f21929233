//! Sorting a stream of records by their versions, in about three times the memory of their text.
//!
//! Records are gathered, and their repeats counted, until they would leave the processor's cache. They are then
//! sorted, and stored as a *run* in which the records of one version stand together, as a *group*. A list with many
//! repeats thus has few groups. At the end the runs are merged by their keys, and only groups whose keys tie are
//! compared by their text.

use super::VersionList;
use super::hash::ODD;
use super::short::Slots;
use crate::Version;
use crate::order::{Order, key};

/// The records in a run, not counting repeats. They fit the second-level cache.
const RUN: usize = if cfg!(test) { 100 } else { 1 << 15 };
/// The places in [`Sorter::latest`] are numbered with this many bits.
const PLACE_BITS: u32 = if cfg!(test) { 4 } else { 16 };
/// The bytes at which a run ends sooner.
const MOST_BYTES: usize = 1 << 24;

#[derive(Default)]
struct Run {
    /// Each group's version, unless that is its first record, and then its records with a line feed after each.
    text: Vec<u8>,
    keys: Vec<u64>,
    version_lengths: Vec<u16>,
    /// Where each group starts in the text.
    starts: Vec<u32>,
}

/// Records go in by [`push`](Sorter::push), and come out of [`finish`](Sorter::finish) in order.
pub(crate) struct Sorter {
    /// Only the first record of each group is kept.
    is_unique: bool,
    /// A version has no text here if its key says all about it and it is its own record.
    versions: VersionList,
    records: Slots,
    /// The bytes of `records`, with a line feed for each.
    size: usize,
    /// How often each record has come, with no other record of its key between.
    counts: Vec<u32>,
    /// By a hash of the key, the position of the latest record. If that has another key, nothing is known.
    latest: Vec<u16>,
    runs: Vec<Run>,
}

/// The number of a run, and of a group in it.
#[derive(Clone, Copy)]
pub(crate) struct Group(u32, u32);

pub(crate) struct Sorted {
    order: Order,
    runs: Vec<Run>,
    /// In rising order. Equal versions may have several, which are in the order of the input.
    pub(crate) groups: Vec<Group>,
}

impl Sorter {
    pub(crate) fn new(order: Order, is_unique: bool) -> Sorter {
        Sorter {
            is_unique,
            versions: VersionList::in_order(order),
            records: Slots::default(),
            size: 0,
            counts: Vec::new(),
            latest: vec![0; 1 << PLACE_BITS],
            runs: Vec::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, key: u64, version: &[u8], record: &[u8]) {
        let latest = &mut self.latest[(key.wrapping_mul(ODD) >> (64 - PLACE_BITS)) as usize];
        let position = usize::from(*latest);
        if self.versions.keys.get(position) == Some(&key) && self.records.get(position) == record {
            self.counts[position] += 1;
        } else {
            *latest = self.counts.len() as u16;
            if key::is_exact(key) && std::ptr::eq(version, record) {
                self.versions.push_scanned(key, &[]);
            } else {
                self.versions.push_scanned(key, version);
            }
            self.records.push(record);
            self.counts.push(1);
        }
        self.size += record.len() + 1;
        if self.counts.len() == RUN || self.size > MOST_BYTES {
            self.store_run();
        }
    }

    fn store_run(&mut self) {
        let (versions, count) = (&self.versions, self.versions.len());
        let mut run = Run {
            text: Vec::with_capacity(versions.texts.len() + self.size + 16),
            keys: Vec::with_capacity(count),
            version_lengths: Vec::with_capacity(count),
            starts: Vec::with_capacity(count + 1),
        };
        let mut previous = 0;
        for position in versions.sorted_positions() {
            let key = versions.keys[position];
            let is_new = run.keys.last() != Some(&key)
                || !key::is_exact(key) && versions.text(previous) != versions.text(position);
            if is_new {
                let version = versions.text(position);
                let is_apart = !version.is_empty() && version != self.records.get(position);
                run.keys.push(key);
                run.starts.push(run.text.len() as u32);
                run.version_lengths.push(if is_apart { version.len() as u16 } else { 0 });
                if is_apart {
                    run.text.extend_from_slice(version);
                }
            }
            for _ in 0..if self.is_unique { u32::from(is_new) } else { self.counts[position] } {
                self.records.write_line(position, &mut run.text);
            }
            previous = position;
        }
        run.starts.push(run.text.len() as u32);
        run.text.shrink_to_fit();
        run.keys.shrink_to_fit();
        run.version_lengths.shrink_to_fit();
        run.starts.shrink_to_fit();
        self.counts.clear();
        self.runs.push(run);
        self.versions.clear();
        self.records.clear();
        self.size = 0;
    }

    pub(crate) fn finish(mut self) -> Sorted {
        self.store_run();
        let mut sorted =
            Sorted { order: self.versions.order, runs: std::mem::take(&mut self.runs), groups: Vec::new() };
        drop(self);
        let mut groups = merged(&sorted.runs);
        // Within one run, ties are already in order.
        let ties = groups.chunk_by_mut(|&a, &b| key::rank(sorted.key(a)) == key::rank(sorted.key(b)));
        for tied in
            ties.filter(|tied| tied[0].0 != tied[tied.len() - 1].0 && !key::is_exact(sorted.key(tied[0])))
        {
            let mut versions = VersionList::in_order(sorted.order);
            tied.iter().for_each(|&group| versions.push_scanned(sorted.key(group), sorted.text(group)));
            let ordered: Vec<Group> =
                versions.sorted_positions().into_iter().map(|position| tied[position]).collect();
            tied.copy_from_slice(&ordered);
        }
        sorted.groups = groups;
        sorted
    }
}

/// All groups in the stable order of their keys' ranks.
///
/// The next group of each run is a leaf of a tournament: every node holds the lesser of its two children. When
/// the winner has been taken, only the games on its own path are played again, and none needs a branch.
fn merged(runs: &[Run]) -> Vec<Group> {
    let entry = |run: usize, index: usize| {
        let key = runs.get(run).and_then(|run| run.keys.get(index));
        key.map_or(u128::MAX, |&key| u128::from(key::rank(key)) << 64 | (run as u128) << 32 | index as u128)
    };
    let leaves = runs.len().next_power_of_two();
    let mut tree: Vec<u128> = (0..2 * leaves).map(|node| entry(node.wrapping_sub(leaves), 0)).collect();
    (1..leaves).rev().for_each(|node| tree[node] = tree[2 * node].min(tree[2 * node + 1]));
    let mut winner = tree[1];
    let next = |_| {
        let group = Group((winner >> 32) as u32, winner as u32);
        let mut node = leaves + group.0 as usize;
        winner = entry(group.0 as usize, group.1 as usize + 1);
        while node > 1 {
            tree[node] = winner;
            winner = std::hint::select_unpredictable(winner < tree[node ^ 1], winner, tree[node ^ 1]);
            node /= 2;
        }
        group
    };
    (0..runs.iter().map(|run| run.keys.len()).sum::<usize>()).map(next).collect()
}

impl Sorted {
    #[inline]
    pub(crate) fn key(&self, Group(run, index): Group) -> u64 {
        self.runs[run as usize].keys[index as usize]
    }

    /// What is stored before a group's records, and those.
    #[inline]
    fn parts(&self, Group(run, index): Group) -> (&[u8], &[u8]) {
        let (run, index) = (&self.runs[run as usize], index as usize);
        run.text[run.starts[index] as usize..run.starts[index + 1] as usize]
            .split_at(run.version_lengths[index].into())
    }

    /// Its records, with a line feed after each.
    #[inline]
    pub(crate) fn records(&self, group: Group) -> &[u8] {
        self.parts(group).1
    }

    /// The text of its first record's version.
    #[inline]
    pub(crate) fn text(&self, group: Group) -> &[u8] {
        match self.parts(group) {
            ([], records) => records.split(|&byte| byte == b'\n').next().unwrap_or_default(),
            (version, _) => version,
        }
    }

    pub(crate) fn version(&self, group: Group) -> Version {
        Version::scanned_in(self.order, self.key(group), self.text(group))
    }

    #[inline]
    pub(crate) fn are_equal(&self, a: Group, b: Group) -> bool {
        self.order.compare(self.key(a), self.key(b), || [self.text(a), self.text(b)]).is_eq()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;
    use crate::testing::pick;

    #[test]
    fn many_runs_give_the_stable_order_of_the_versions() {
        const ENDINGS: &[&str] =
            &["", "", "", "", ".0", "-1", "-rc.1", "-rc.10", "-rc.9", "+a", "+b", ".99999999.1"];
        let mut rng = fastrand::Rng::with_seed(31);
        for (&dialect, count) in
            Dialect::ALL.iter().flat_map(|dialect| [0, 100, 1500].map(|count| (dialect, count)))
        {
            let mut text =
                || format!("{}.{}.{}{}", rng.u8(..3), rng.u8(..3), rng.u8(..4), pick(&mut rng, ENDINGS));
            let mut versions: Vec<(Version, String)> = (0..count)
                .filter_map(|line| Some((dialect.parse_version(&text()).ok()?, format!("line\n{line}"))))
                .collect();
            let mut sorter = Sorter::new(dialect.order(), false);
            for (line, (version, record)) in versions.iter_mut().enumerate() {
                if line % 3 == 0 {
                    *record = version.to_string();
                }
                sorter.push(
                    version.key(),
                    version.bytes(),
                    if line % 3 == 0 { version.bytes() } else { record.as_bytes() },
                );
            }
            versions.sort_by(|a, b| a.0.cmp(&b.0));
            let sorted = sorter.finish();
            let printed: Vec<u8> =
                sorted.groups.iter().flat_map(|&group| sorted.records(group)).copied().collect();
            let expected: String = versions.iter().map(|(_, record)| format!("{record}\n")).collect();
            assert_eq!(String::from_utf8(printed).unwrap(), expected, "{dialect}");
        }
    }
}
