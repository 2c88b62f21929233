//! The version that a cut is next to, where its key does not say everything.
//!
//! `>=1.0.0-rc.1` starts among the prereleases of 1.0.0, which all have one key, so its cut must hold the text.
//! The usual bounds fit into the cut itself, which spares compiling an allocation for each.

use std::borrow::Cow;
use std::sync::Arc;

use super::Side;
use crate::order::bytes::Bytes;
use crate::order::pep440_bound::PlainBound;
use crate::version::Version;

const SHORT: usize = 14;

/// Up to 14 bytes of text. As three integers, where an array would be, it is moved in registers.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(super) struct ShortText(u8, u16, u32, u64);

impl ShortText {
    #[inline(always)]
    pub(super) fn with_bytes<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        let ShortText(length, last, middle, first) = self;
        let bytes = (u128::from(first) | u128::from(middle) << 64 | u128::from(last) << 96).to_le_bytes();
        read(&bytes[..usize::from(length)])
    }
}

#[derive(Clone)]
pub(super) enum Beside {
    Nothing,
    /// Before a prerelease of SemVer that has this text.
    Prerelease(ShortText),
    Pep440(PlainBound),
    Version(Arc<(Version, Side)>),
}

impl Beside {
    /// On `side` of the prerelease with this key and canonical text. Nothing lies between `a` and `a.0`.
    #[inline(always)]
    pub(super) fn prerelease(key: u64, side: Side, text: &[u8]) -> Beside {
        let length = text.len() + if side == Side::After { 2 } else { 0 };
        let (Some(head), Some(tail), ..=SHORT) = (text.first_chunk(), text.last_chunk(), length) else {
            return Beside::allocated(key, side, text);
        };
        // Two loads that overlap take less time than a call to copy. What lies beyond `length` is never read.
        let ended = u128::from(u64::from_le_bytes(*tail)) | u128::from(u16::from_le_bytes(*b".0")) << 64;
        let bytes = u128::from(u64::from_le_bytes(*head)) | ended << (8 * (text.len() - 8));
        Beside::Prerelease(ShortText(length as u8, (bytes >> 96) as u16, (bytes >> 64) as u32, bytes as u64))
    }

    #[inline(always)]
    fn allocated(key: u64, side: Side, text: &[u8]) -> Beside {
        #[inline(never)]
        fn held(key: u64, side: Side, text: &[u8]) -> Arc<(Version, Side)> {
            let mut whole = Bytes::from_slice(text);
            whole.extend_from_slice(if side == Side::After { b".0" } else { b"" });
            Arc::new((Version::scanned(key, &whole), Side::Before))
        }
        Beside::Version(held(key, side, text))
    }

    /// The version and the side, for the cut with this key.
    pub(super) fn held(&self, key: u64) -> Option<Cow<'_, (Version, Side)>> {
        Some(match self {
            Beside::Nothing => return None,
            Beside::Prerelease(text) => {
                Cow::Owned((text.with_bytes(|text| Version::scanned(key, text)), Side::Before))
            }
            Beside::Pep440(bound) => {
                Cow::Owned((bound.version()?, if bound.is_above() { Side::After } else { Side::Before }))
            }
            Beside::Version(held) => Cow::Borrowed(held),
        })
    }
}
