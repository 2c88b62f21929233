//! Many versions at once.
//!
//! Text goes in, with a version on each line, and the matching lines or a [`VersionList`] come out. A list
//! keeps a 64-bit key for each version beside its text, so `^1.2` is matched against a million versions by
//! comparing integers.
//!
//! lines.rs and column.rs cut text and Arrow's strings into blocks of rows, and keys.rs turns those into
//! keys. filter.rs matches them as they are read. sort.rs and radix.rs order a list, runs.rs a stream of
//! records, and ranks.rs a column. index.rs answers queries on a sorted list by binary search, and hash.rs is the
//! hash that these use. short.rs copies the records of runs.rs.

mod column;
mod filter;
pub(crate) mod hash;
mod index;
pub(crate) mod keys;
pub(crate) mod lines;
mod radix;
mod ranks;
#[cfg(feature = "cli")]
pub(crate) mod runs;
#[cfg(feature = "cli")]
pub(crate) mod short;
mod sort;

use std::cmp::Ordering;

pub use self::filter::Filter;
pub use self::index::VersionIndex;
use self::lines::Lines;
pub use self::ranks::Ranking;
use crate::dialect::Dialect;
use crate::error::Error;
use crate::order::Order;
use crate::version::Version;
use crate::vm::{BLOCK, Kernel, Mask, Program, Tails, UNREAD, each, ones};

/// Versions packed into a column, to be built once and queried many times.
///
/// Each query takes a [`Constraint`](crate::Constraint) or a [`Program`] and reads the whole
/// column with vector instructions. For very many queries, make an [`index`](VersionList::index).
///
/// ```
/// use semvm::{Constraint, Dialect, VersionList};
///
/// let list = VersionList::parse("v1.4.0\n2.0.0\n1.10.1\n1.11.0-rc.1\n", Dialect::Universal)?;
/// let constraint: Constraint = "^1.2".parse()?;
/// assert_eq!(list.count(&constraint), 2);
/// assert_eq!(list.positions(&constraint).collect::<Vec<_>>(), [0, 2]);
/// assert_eq!(list.newest(&constraint).unwrap().as_str(), "1.10.1");
/// # Ok::<(), semvm::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct VersionList {
    keys: Vec<u64>,
    /// Every version's text, end to end, and where each ends.
    texts: Vec<u8>,
    ends: Vec<usize>,
    /// For each full block.
    tails: Vec<Tails>,
    /// The order of the first version and, once another has been added, of each.
    order: Order,
    mixed: Vec<Order>,
}

impl VersionList {
    /// An empty list.
    pub fn new() -> VersionList {
        VersionList::default()
    }

    pub(crate) fn in_order(order: Order) -> VersionList {
        VersionList { order, ..VersionList::default() }
    }

    /// Reads a version from each line. Blank lines and white space around a version are ignored,
    /// and any other line is an error.
    pub fn parse(text: &str, dialect: Dialect) -> Result<VersionList, Error> {
        let mut list = VersionList::in_order(dialect.order());
        let mut lines = Lines::new(text.as_bytes(), dialect.spelling(), Kernel::best());
        while lines.advance() {
            for (index, &key) in lines.keys().iter().enumerate() {
                if key != UNREAD {
                    list.push_scanned(key, lines.line(index));
                } else if let Some(error) = lines.error(index, text) {
                    return Err(error);
                }
            }
        }
        list.tails.resize_with(list.len() / BLOCK, Tails::default);
        Ok(list)
    }

    /// Adds a version at the end. A list of several orders gives the answers that its versions give
    /// one by one, and no faster.
    pub fn push(&mut self, version: &Version) {
        if self.is_empty() {
            self.order = version.order();
        } else if version.order() != self.order || !self.mixed.is_empty() {
            self.mixed.resize(self.len(), self.order);
            self.mixed.push(version.order());
        }
        self.push_scanned(version.key(), version.bytes());
        self.tails.resize_with(self.len() / BLOCK, Tails::default);
    }

    pub(crate) fn push_scanned(&mut self, key: u64, text: &[u8]) {
        self.keys.push(key);
        self.texts.extend_from_slice(text);
        self.ends.push(self.texts.len());
    }

    /// Empties a list of one order, and keeps its memory.
    #[cfg(feature = "cli")]
    fn clear(&mut self) {
        self.keys.clear();
        self.texts.clear();
        self.ends.clear();
        self.tails.clear();
    }

    /// The number of versions.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there is no version.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The version at a position.
    pub fn get(&self, position: usize) -> Option<Version> {
        (position < self.len()).then(|| self.version(position))
    }

    /// Every version, in the list's order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Version> + ExactSizeIterator + '_ {
        (0..self.len()).map(|position| self.version(position))
    }

    /// How many versions match.
    pub fn count(&self, constraint: &impl AsRef<Program>) -> usize {
        let kernel = Kernel::best();
        self.masks(constraint.as_ref(), kernel).map(|(_, mask)| kernel.count(&mask)).sum()
    }

    /// The positions of the matching versions, rising.
    pub fn positions<'a>(&'a self, constraint: &'a impl AsRef<Program>) -> impl Iterator<Item = usize> + 'a {
        let masks = self.masks(constraint.as_ref(), Kernel::best());
        masks.flat_map(|(start, mask)| ones(mask).map(move |index| start + index))
    }

    /// The matching versions, in the list's order.
    pub fn matching<'a>(&'a self, constraint: &'a impl AsRef<Program>) -> impl Iterator<Item = Version> + 'a {
        self.positions(constraint).map(|position| self.version(position))
    }

    /// The greatest matching version. Of equal ones, it is the first.
    pub fn newest(&self, constraint: &impl AsRef<Program>) -> Option<Version> {
        self.get(self.positions(constraint).min_by(|&a, &b| self.compare(b, a))?)
    }

    /// The least matching version. Of equal ones, it is the first.
    pub fn oldest(&self, constraint: &impl AsRef<Program>) -> Option<Version> {
        self.get(self.positions(constraint).min_by(|&a, &b| self.compare(a, b))?)
    }

    /// Each block's first position and its matches.
    pub(crate) fn masks<'a>(
        &'a self,
        program: &'a Program,
        kernel: Kernel,
    ) -> impl Iterator<Item = (usize, Mask)> + 'a {
        let bounds = program.intervals().map(|cuts| Tails::bounds(program.order(), cuts));
        self.keys.chunks(BLOCK).enumerate().map(move |(block, keys)| {
            let start = block * BLOCK;
            match self.is_all_in(program.order()) {
                true => (
                    start,
                    program.run_block(
                        kernel,
                        keys,
                        |index| self.text(start + index),
                        self.tails.get(block).zip(bounds.as_deref()),
                    ),
                ),
                false => (start, each(keys.len(), |index| program.matches(&self.version(start + index)))),
            }
        })
    }

    fn is_all_in(&self, order: Order) -> bool {
        self.order == order && self.mixed.is_empty()
    }

    #[inline]
    pub(crate) fn text(&self, position: usize) -> &[u8] {
        let start = position.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.texts[start..self.ends[position]]
    }

    fn version(&self, position: usize) -> Version {
        Version::scanned_in(
            *self.mixed.get(position).unwrap_or(&self.order),
            self.keys[position],
            self.text(position),
        )
    }

    #[inline]
    pub(crate) fn compare(&self, left: usize, right: usize) -> Ordering {
        if !self.mixed.is_empty() {
            return self.version(left).cmp(&self.version(right));
        }
        self.order.compare(self.keys[left], self.keys[right], || [self.text(left), self.text(right)])
    }
}

impl<V: std::borrow::Borrow<Version>> Extend<V> for VersionList {
    fn extend<I: IntoIterator<Item = V>>(&mut self, versions: I) {
        versions.into_iter().for_each(|version| self.push(version.borrow()));
    }
}

impl<V: std::borrow::Borrow<Version>> FromIterator<V> for VersionList {
    fn from_iter<I: IntoIterator<Item = V>>(versions: I) -> VersionList {
        let mut list = VersionList::new();
        list.extend(versions);
        list
    }
}
