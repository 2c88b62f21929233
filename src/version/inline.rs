//! Text that needs no allocation at the length of an ordinary version.

use crate::order::Order;

const CAPACITY: usize = 22;

#[derive(Clone)]
pub(super) enum InlineText {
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
    pub(super) fn new(text: &[u8]) -> InlineText {
        if text.len() > CAPACITY {
            return InlineText::Long(text.into());
        }
        let mut bytes = [0; CAPACITY];
        bytes[..text.len()].copy_from_slice(text);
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
    pub(super) fn as_bytes(&self) -> &[u8] {
        match self {
            InlineText::Short { length, bytes } => &bytes[..usize::from(*length)],
            InlineText::Long(bytes) => bytes,
            InlineText::Encoded { length, both, .. } => &both[..*length as usize],
        }
    }
}
