//! What became of each record, and what could not be read.

use super::record::Remark;
use crate::text::counted;

/// The records that were read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub(crate) hits: usize,
    pub(crate) judged: usize,
    pub(crate) without_rules: usize,
}

impl Counts {
    pub(crate) fn add(&mut self, has_rules: bool) {
        self.judged += usize::from(has_rules);
        self.without_rules += usize::from(!has_rules);
    }

    pub(crate) fn absorb(&mut self, other: Counts) {
        self.hits += other.hits;
        self.judged += other.judged;
        self.without_rules += other.without_rules;
    }

    pub(crate) fn read(self) -> usize {
        self.judged + self.without_rules
    }

    pub(crate) fn summary(self, unjudged: usize, rules: usize) -> String {
        let (records, Counts { judged, without_rules, .. }) =
            (counted(self.read() + unjudged, "record"), self);
        let (hits, rules) = (counted(self.hits, "hit"), counted(rules, "rule"));
        format!(
            "{records}: {judged} judged, {without_rules} with no rules, {unjudged} not judged; {hits} of {rules}"
        )
    }
}

/// What was passed over, with the first few causes.
#[derive(Default)]
pub(crate) struct Unread<T = String> {
    pub(crate) count: usize,
    pub(crate) first: Vec<T>,
}

impl<T> Unread<T> {
    const SHOWN: usize = 10;

    pub(crate) fn add(&mut self, cause: impl FnOnce() -> T) {
        self.count += 1;
        self.first.extend((self.first.len() < Self::SHOWN).then(cause));
    }

    pub(crate) fn absorb(&mut self, later: Unread<T>) {
        self.count += later.count;
        self.first.extend(later.first.into_iter().take(Self::SHOWN - self.first.len()));
    }
}

impl Unread {
    pub(crate) fn warning(&self, noun: &str, fate: &str) -> Option<Remark> {
        let (count, more) =
            (counted(self.count, noun), if self.count > self.first.len() { "\n..." } else { "" });
        (self.count > 0).then(|| {
            Remark::Warning(format!(
                "{count} {fate}, so hits may be missing:\n{}{more}",
                self.first.join("\n")
            ))
        })
    }
}
