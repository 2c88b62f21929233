//! The ways in which dialects differ about what a version looks like.

use crate::order::Order;
use crate::order::error::MAX_LENGTH;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelling {
    /// Any but SemVer has a scanner of its own, and heeds only `padding` and `max_length`.
    pub(crate) order: Order,
    /// `v1.2.3`
    pub(crate) prefix: bool,
    /// `1.2`
    pub(crate) short: bool,
    /// `1.2-rc.1`
    pub(crate) short_labels: bool,
    /// `go1.21rc1`
    pub(crate) toolchain: bool,
    /// `1.2.3.4`
    pub(crate) long: bool,
    /// The empty string, for 0.0.0.
    pub(crate) empty: bool,
    /// `01.2.3`
    pub(crate) leading_zeros: bool,
    /// `1.2.3-01`
    pub(crate) prerelease_zeros: bool,
    /// `1.2.3pre1`
    pub(crate) optional_hyphen: bool,
    /// `1.2.3-a`, with an identifier of one letter.
    pub(crate) single_letters: bool,
    /// `1.2.3-a~b`
    pub(crate) tilde: bool,
    /// White space around the version.
    pub(crate) padding: bool,
    pub(crate) max_number: u64,
    pub(crate) max_length: usize,
}

impl Spelling {
    /// SemVer 2.0.0.
    pub(crate) const STRICT: Spelling = Spelling {
        order: Order::SemVer,
        prefix: false,
        short: false,
        short_labels: true,
        toolchain: false,
        long: false,
        empty: false,
        leading_zeros: false,
        prerelease_zeros: false,
        optional_hyphen: false,
        single_letters: true,
        tilde: false,
        padding: false,
        max_number: u64::MAX,
        max_length: MAX_LENGTH,
    };

    pub(crate) const fn of(order: Order) -> Spelling {
        match order.encoding() {
            Some(own) => {
                Spelling { order, padding: own.padding, max_number: own.max_number, ..Spelling::STRICT }
            }
            None => Spelling::STRICT,
        }
    }

    /// Whatever any dialect of SemVer accepts.
    pub(crate) const ANY: Spelling = Spelling {
        prefix: true,
        short: true,
        long: true,
        empty: true,
        leading_zeros: true,
        prerelease_zeros: true,
        optional_hyphen: true,
        tilde: true,
        toolchain: true,
        ..Spelling::STRICT
    };
}
