//! A tally of the versions for which `--bug-compatible` may not give the library's answer. The first few get
//! a warning each, and the rest are counted.

use super::output;
use crate::Version;

#[derive(Default)]
pub(crate) struct CaveatTally {
    count: usize,
    first: Vec<(Version, &'static str)>,
}

impl CaveatTally {
    const SHOWN: usize = 5;

    pub(crate) fn add(&mut self, bug: Option<&'static str>, version: Version) {
        if let Some(bug) = bug {
            self.absorb(CaveatTally { count: 1, first: vec![(version, bug)] });
        }
    }

    pub(crate) fn absorb(&mut self, later: CaveatTally) {
        self.count += later.count;
        self.first.extend(later.first.into_iter().take(CaveatTally::SHOWN - self.first.len()));
    }

    pub(crate) fn warn(&self) {
        for (version, bug) in &self.first {
            output::warn(format_args!("the library's answer may differ for {version}: {bug}"));
        }
        if self.count > self.first.len() {
            output::warn(format_args!("and for {} more", self.count - self.first.len()));
        }
    }
}
