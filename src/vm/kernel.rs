//! The inner loops, and the choice between their vector and portable forms.

use super::{Mask, Rows, portable};
use crate::order::Order;
use crate::order::plain::PlainKeys;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(super::avx2::Avx2),
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    Avx512(super::avx512::Avx512),
    #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
    Neon(super::neon::Neon),
}

/// Calls a method of the vector kernel, which all have alike, or else gives the portable form.
macro_rules! dispatch {
    ($kernel:expr, $method:ident($($argument:expr),*), $portable:expr) => {
        match $kernel {
            Kernel::Portable => $portable,
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(vector) => vector.$method($($argument),*),
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            Kernel::Avx512(vector) => vector.$method($($argument),*),
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            Kernel::Neon(vector) => vector.$method($($argument),*),
        }
    };
}

impl Kernel {
    /// Those that this processor runs, the fastest first.
    pub(crate) fn all() -> impl Iterator<Item = Kernel> {
        let kernels = [
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            super::avx512::Avx512::detect().map(Kernel::Avx512),
            #[cfg(target_arch = "x86_64")]
            super::avx2::Avx2::detect().map(Kernel::Avx2),
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            Some(Kernel::Neon(super::neon::Neon)),
            Some(Kernel::Portable),
        ];
        kernels.into_iter().flatten()
    }

    /// The fastest, unless the variable `SEMVM_KERNEL` names another that this processor runs. Tests and
    /// benchmarks set it to run a slower kernel from end to end.
    pub(crate) fn best() -> Kernel {
        static CHOSEN: std::sync::OnceLock<Kernel> = std::sync::OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let asked = std::env::var("SEMVM_KERNEL").unwrap_or_default();
            Kernel::all()
                .find(|kernel| kernel.name() == asked)
                .or(Kernel::all().next())
                .unwrap_or(Kernel::Portable)
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Kernel::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(_) => "avx2",
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            Kernel::Avx512(_) => "avx512",
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            Kernel::Neon(_) => "neon",
        }
    }

    /// Sets the bit of each key that is in one of the ranges, each from its first number to below
    /// its second.
    pub(crate) fn mark(self, keys: &[u64], ranges: &[[u64; 2]], mask: &mut Mask) {
        dispatch!(self, mark(keys, ranges, mask), portable::mark(keys, ranges, mask));
    }

    /// The keys in `low..high`.
    pub(crate) fn between(self, keys: &[u64], low: u64, high: u64) -> Mask {
        let mut mask = Mask::default();
        self.mark(keys, &[[low, high]], &mut mask);
        mask
    }

    pub(crate) fn count(self, mask: &Mask) -> usize {
        dispatch!(self, count(mask), portable::count(mask))
    }

    /// Fills `ends` with the positions of the first line feeds in `text`, and returns their count.
    /// It may stop up to 64 short of a full `ends`, which must be longer than that.
    pub(crate) fn find_line_ends(self, text: &[u8], ends: &mut [usize]) -> usize {
        dispatch!(self, find_line_ends(text, ends), portable::find_line_ends(text, 0, ends))
    }

    /// Gives each row its key in SemVer if it is a short and plain `1.2.3`, and else [`UNREAD`](super::UNREAD).
    pub(crate) fn read_plain(self, rows: Rows<'_>, keys: &mut [u64]) {
        let done = dispatch!(self, read_plain(rows, keys), 0);
        portable::read_plain(rows, done, keys);
    }

    /// Gives each short row of one to four numbers its [`dotted`](crate::order::plain::dotted) form,
    /// and any other [`UNREAD`](super::UNREAD).
    pub(crate) fn read_dotted(self, rows: Rows<'_>, numbers: &mut [u64]) {
        let done = dispatch!(self, read_dotted(rows, numbers), 0);
        portable::read_dotted(rows, done, numbers);
    }

    /// Turns each dotted form into its key by `table`, or into [`UNREAD`](super::UNREAD).
    pub(crate) fn key_dotted(self, table: &PlainKeys, numbers: &mut [u64]) {
        let done = dispatch!(self, key_dotted(table, numbers), 0);
        numbers[done..].iter_mut().for_each(|dotted| *dotted = table.key(*dotted));
    }

    /// Reads those `unread` rows that have labels which are usual in `order`, and clears their bits.
    pub(crate) fn read_labelled(self, rows: Rows<'_>, order: Order, keys: &mut [u64], unread: &mut Mask) {
        // Without vectors, the general scanner serves.
        dispatch!(self, read_labelled(rows, order, keys, unread), _ = (rows, order, keys, unread));
    }
}
