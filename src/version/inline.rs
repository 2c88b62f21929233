//! Text that needs no allocation at the length of an ordinary version.

use crate::order::Order;

const CAPACITY: usize = 22;

#[derive(Clone)]
pub(crate) enum InlineText {
    Short {
        length: u8,
        bytes: [u8; CAPACITY],
    },
    Long(Box<[u8]>),
    /// Of an order other than SemVer: `length` bytes of text, and then the bytes that rank it.
    Encoded {
        order: Order,
        length: u32,
        both: Box<[u8]>,
    },
}

impl InlineText {
    pub(crate) const CAPACITY: usize = CAPACITY;

    #[inline(always)]
    pub(crate) fn new(text: &[u8]) -> InlineText {
        if text.len() > CAPACITY { InlineText::Long(text.into()) } else { InlineText::short(text) }
    }

    /// For text within the capacity.
    #[inline(always)]
    pub(crate) fn short(text: &[u8]) -> InlineText {
        // Loads that overlap take less time than a call to copy a few bytes.
        let word = |at: usize| match (text.get(at..).and_then(<[u8]>::first_chunk), text.last_chunk()) {
            (Some(whole), _) => u64::from_le_bytes(*whole),
            (None, Some(last)) => {
                u64::from_le_bytes(*last).checked_shr(8 * (at + 8 - text.len()) as u32).unwrap_or(0)
            }
            _ if at > 0 => 0,
            _ => super::word::load(text)
                .unwrap_or_else(|| text.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))),
        };
        let mut bytes = [0; CAPACITY];
        bytes[..8].copy_from_slice(&word(0).to_le_bytes());
        bytes[8..16].copy_from_slice(&word(8).to_le_bytes());
        bytes[16..].copy_from_slice(&word(16).to_le_bytes()[..CAPACITY - 16]);
        InlineText::Short { length: text.len() as u8, bytes }
    }

    /// The first `length` bytes of a register, which saves a copy of variable length.
    #[inline]
    pub(super) fn from_register(register: u128, length: usize) -> InlineText {
        let mut bytes = [0; CAPACITY];
        bytes[..16].copy_from_slice(&register.to_le_bytes());
        InlineText::Short { length: length as u8, bytes }
    }

    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        match self {
            InlineText::Short { length, bytes } => &bytes[..usize::from(*length)],
            InlineText::Long(bytes) => bytes,
            InlineText::Encoded { length, both, .. } => &both[..*length as usize],
        }
    }
}
