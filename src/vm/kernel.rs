//! The inner loops, and the choice between their vector and portable forms.

use super::{Mask, portable};

/// In place of a key: this line is not of the usual shape, and the general scanner must read it.
pub(crate) const UNREAD: u64 = u64::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(super::avx2::Avx2),
}

impl Kernel {
    /// The fastest that this processor runs.
    pub(crate) fn best() -> Kernel {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = super::avx2::Avx2::detect() {
            return Kernel::Avx2(avx2);
        }
        Kernel::Portable
    }

    /// Sets the bit of each key in `low..high`.
    pub(crate) fn mark_between(self, keys: &[u64], low: u64, high: u64, mask: &mut Mask) {
        match self {
            Kernel::Portable => portable::mark_between(keys, low, high, mask),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(avx2) => avx2.mark_between(keys, low, high, mask),
        }
    }

    pub(crate) fn count(self, mask: &Mask) -> usize {
        match self {
            Kernel::Portable => portable::count(mask),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(avx2) => avx2.count(mask),
        }
    }

    /// Fills `ends` with the positions of the first line feeds in `text`, and returns their count.
    /// It may stop up to 64 short of a full `ends`, which must be longer than that.
    pub(crate) fn find_line_ends(self, text: &[u8], ends: &mut [usize]) -> usize {
        match self {
            Kernel::Portable => portable::find_line_ends(text, 0, ends),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(avx2) => avx2.find_line_ends(text, ends),
        }
    }

    /// Gives each line its key if it is a plain `1.2.3`, and else [`UNREAD`]. It may also read
    /// one that ends in a carriage return or, if `prefix` is set, starts with a `v`.
    pub(crate) fn read_lines(self, text: &[u8], ends: &[usize], prefix: bool, keys: &mut [u64]) {
        match self {
            Kernel::Portable => portable::read_lines(text, 0, ends, prefix, keys),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(avx2) => avx2.read_lines(text, ends, prefix, keys),
        }
    }
}
