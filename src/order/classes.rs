//! The kinds of bytes in a version, which a vector kernel finds at once.

/// A bit for each of 64 bytes. Those after the version's end mean nothing.
pub(crate) struct Classes {
    pub(crate) digits: u64,
    pub(crate) letters: u64,
    pub(crate) zeros: u64,
    pub(crate) dots: u64,
    pub(crate) hyphens: u64,
    pub(crate) pluses: u64,
    pub(crate) tildes: u64,
}

impl Classes {
    /// These as the first 32 bytes, and `rest` as the others.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(crate) fn followed_by(&self, rest: &Classes) -> Classes {
        Classes {
            digits: self.digits | rest.digits << 32,
            letters: self.letters | rest.letters << 32,
            zeros: self.zeros | rest.zeros << 32,
            dots: self.dots | rest.dots << 32,
            hyphens: self.hyphens | rest.hyphens << 32,
            pluses: self.pluses | rest.pluses << 32,
            tildes: self.tildes | rest.tildes << 32,
        }
    }
}
