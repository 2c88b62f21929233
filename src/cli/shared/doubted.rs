//! The versions for which `--bug-compatible` cannot vouch.

use super::output;
use crate::Version;

#[derive(Default)]
pub(crate) struct Doubted {
    count: usize,
    first: Vec<(Version, &'static str)>,
}

impl Doubted {
    const SHOWN: usize = 5;

    pub(crate) fn add(&mut self, bug: Option<&'static str>, version: Version) {
        if let Some(bug) = bug {
            self.absorb(Doubted { count: 1, first: vec![(version, bug)] });
        }
    }

    pub(crate) fn absorb(&mut self, later: Doubted) {
        self.count += later.count;
        self.first.extend(later.first.into_iter().take(Doubted::SHOWN - self.first.len()));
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
