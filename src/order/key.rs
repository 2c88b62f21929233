//! A version packed into 64 bits.
//!
//! ```text
//!  63           62..48   47..24   23..1    0
//!  prerelease   major    minor    patch    wide
//! ```
//!
//! Keys order all releases first and then all prereleases, each track in version order. Every
//! dialect treats the tracks differently, and this way a prerelease rule is one more interval.
//!
//! A version is *wide* if it lies above the three numbers in its key: one of them was too large
//! and saturated, or there is a fourth. Two versions with the same key are equal unless the key
//! is wide or a prerelease's. Such ties are settled on the text.
//!
//! In the other orders, bits 62 to 1 are the first of the version's bytes, and it is wide if it has
//! more than seven.

/// The largest number in each field. The major stops short, so no version has the key `u64::MAX`.
const LARGEST: [u64; 3] = [0x7ffe, 0xff_ffff, 0x7f_ffff];

pub(crate) const PRERELEASE: u64 = 1 << 63;
pub(crate) const WIDE: u64 = 1;

/// The key of a release whose numbers are known to fit.
#[inline]
pub(crate) const fn of_small(major: u64, minor: u64, patch: u64) -> u64 {
    major << 48 | minor << 24 | patch << 1
}

/// The key of a release. `longer` says that a number after the patch is not zero.
#[inline]
pub(crate) fn of_release([major, minor, patch]: [u64; 3], longer: bool) -> u64 {
    if major > LARGEST[0] {
        of_small(LARGEST[0], LARGEST[1], LARGEST[2]) | WIDE
    } else if minor > LARGEST[1] {
        of_small(major, LARGEST[1], LARGEST[2]) | WIDE
    } else if patch > LARGEST[2] {
        of_small(major, minor, LARGEST[2]) | WIDE
    } else {
        of_small(major, minor, patch) | u64::from(longer)
    }
}

/// The key for the bytes of an order other than SemVer.
#[inline]
pub(crate) fn of_bytes(bytes: &[u8], is_prerelease: bool) -> u64 {
    of_head(head(bytes), is_prerelease, bytes.len() > 7)
}

/// The first eight bytes, with zeros after fewer.
#[inline]
pub(super) fn head(bytes: &[u8]) -> u64 {
    let short = || {
        bytes.iter().zip((0..8).rev()).fold(0, |word, (&byte, place)| word | u64::from(byte) << (8 * place))
    };
    bytes.first_chunk().map_or_else(short, |&head| u64::from_be_bytes(head))
}

#[inline]
pub(super) fn of_head(head: u64, is_prerelease: bool, is_wide: bool) -> u64 {
    u64::from(is_prerelease) << 63 | head >> 2 << 1 | u64::from(is_wide)
}

/// The major, minor and patch in a key. They are the version's own unless the key is wide.
#[inline]
pub(crate) fn numbers(key: u64) -> [u64; 3] {
    [key >> 48 & 0x7fff, key >> 24 & LARGEST[1], key >> 1 & LARGEST[2]]
}

/// Whether the key stands for one version only.
#[inline]
pub(crate) fn is_exact(key: u64) -> bool {
    key & (PRERELEASE | WIDE) == 0
}

/// A number that never falls as versions rise, across both tracks.
#[inline]
pub(crate) fn rank(key: u64) -> u64 {
    let plain_release = u64::from(is_exact(key));
    key << 1 | plain_release
}
