//! Dense ranks for a column of strings: `1.10, 1.9, latest, 1.9.0` gives `2, 1, 0, 1`.
//!
//! Real columns repeat themselves, so a version that has been seen is kept only once, and only those are sorted.

use std::collections::HashMap;

use super::VersionList;
use super::hash::KeyHasher;
use crate::Dialect;
use crate::order::key;
use crate::version::scan::key_of;

/// A table of more versions leaves the processor's cache, so further ones are sorted with their repeats.
const MOST_REMEMBERED: usize = 1 << 17;

/// For the Python module, and no part of the library's API. It takes fewer than 2³² rows.
#[derive(Debug)]
pub struct Ranking {
    dialect: Dialect,
    versions: VersionList,
    /// A version's place in `versions`, from 1: by its key if that is exact, and else by its text.
    by_key: HashMap<u64, u32, KeyHasher>,
    by_text: HashMap<Box<[u8]>, u32, KeyHasher>,
    /// That place for each row, and 0 for what is no version.
    rows: Vec<u32>,
}

impl Ranking {
    /// Starts with room for so many rows.
    pub fn new(dialect: Dialect, rows: usize) -> Ranking {
        let (versions, rows) = (VersionList::in_order(dialect.order()), Vec::with_capacity(rows));
        Ranking { dialect, versions, by_key: HashMap::default(), by_text: HashMap::default(), rows }
    }

    /// Adds a row.
    #[inline]
    pub fn push(&mut self, text: Option<&str>) {
        let place = text.and_then(|text| self.place(text));
        self.rows.push(place.unwrap_or(0));
    }

    #[inline]
    fn place(&mut self, text: &str) -> Option<u32> {
        let Some(key) = key_of(text.as_bytes(), self.dialect.spelling()) else {
            // Some orders allow white space around a version.
            let version =
                self.dialect.spelling().padding.then(|| self.dialect.parse_version(text).ok())??;
            return Some(self.add(version.key(), version.bytes()));
        };
        let known =
            if key::is_exact(key) { self.by_key.get(&key) } else { self.by_text.get(text.as_bytes()) };
        Some(known.copied().unwrap_or_else(|| self.add(key, text.as_bytes())))
    }

    fn add(&mut self, key: u64, text: &[u8]) -> u32 {
        self.versions.push_scanned(key, text);
        let place = self.versions.len() as u32;
        match key::is_exact(key) {
            _ if self.versions.len() > MOST_REMEMBERED => None,
            true => self.by_key.insert(key, place),
            false => self.by_text.insert(text.into(), place),
        };
        place
    }

    /// Each row's rank from 1 up, with one rank for equal versions. What is no version has 0.
    pub fn finish(mut self) -> Vec<u32> {
        let (sorted, mut ranks) = (self.versions.sorted_positions(), vec![0; self.versions.len() + 1]);
        for (equals, rank) in sorted.chunk_by(|&a, &b| self.versions.compare(a, b).is_eq()).zip(1..) {
            equals.iter().for_each(|&position| ranks[position + 1] = rank);
        }
        self.rows.iter_mut().for_each(|row| *row = ranks[*row as usize]);
        self.rows
    }
}
