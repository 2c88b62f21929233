//! What became of each record, and what could not be read.

use crate::cli::shared::output::{self, counted};

/// The records that were read.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) hits: usize,
    pub(super) judged: usize,
    pub(super) without_rules: usize,
}

impl Counts {
    pub(super) fn add(&mut self, has_rules: bool) {
        self.judged += usize::from(has_rules);
        self.without_rules += usize::from(!has_rules);
    }

    pub(super) fn absorb(&mut self, other: Counts) {
        self.hits += other.hits;
        self.judged += other.judged;
        self.without_rules += other.without_rules;
    }

    pub(super) fn read(self) -> usize {
        self.judged + self.without_rules
    }

    pub(super) fn summary(self, unjudged: usize, rules: usize) -> String {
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
pub(super) struct Unread<T = String> {
    pub(super) count: usize,
    pub(super) first: Vec<T>,
}

impl<T> Unread<T> {
    const SHOWN: usize = 10;

    pub(super) fn add(&mut self, cause: impl FnOnce() -> T) {
        self.count += 1;
        self.first.extend((self.first.len() < Self::SHOWN).then(cause));
    }

    pub(super) fn absorb(&mut self, later: Unread<T>) {
        self.count += later.count;
        self.first.extend(later.first.into_iter().take(Self::SHOWN - self.first.len()));
    }
}

impl Unread {
    pub(super) fn warn(&self, noun: &str, fate: &str) {
        if self.count > 0 {
            let more = if self.count > self.first.len() { "\n..." } else { "" };
            output::warn(format_args!(
                "{} {fate}, so hits may be missing:\n{}{more}",
                counted(self.count, noun),
                self.first.join("\n")
            ));
        }
    }
}
