//! Real columns repeat themselves, so the answers for recent short texts are kept.

/// The most slots, which then take 2 MiB.
const MOST_SLOTS: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
struct Slot {
    /// With the length, these tell any two texts of up to 24 bytes apart.
    words: [u64; 3],
    length: u8,
    answer: Option<bool>,
}

pub(crate) struct Recent(Vec<Slot>);

impl Recent {
    pub(crate) fn new(rows: usize) -> Recent {
        Recent(vec![Slot::default(); rows.min(MOST_SLOTS).next_power_of_two()])
    }

    #[inline]
    pub(crate) fn answer(&mut self, text: &str, find: impl Fn(&str) -> Option<bool>) -> Option<bool> {
        let (bytes, length) = (text.as_bytes(), text.len());
        // Six pieces that may overlap cover the text, with no branch on its length.
        let piece = |at: usize| {
            bytes[at.min(length - 4)..].first_chunk().map_or(0, |&piece| u64::from(u32::from_le_bytes(piece)))
        };
        let words = match length {
            1..4 => {
                [u64::from(u32::from_le_bytes([bytes[0], bytes[length / 2], bytes[length - 1], 0])), 0, 0]
            }
            4..=24 => [piece(0) | piece(4) << 32, piece(8) | piece(12) << 32, piece(16) | piece(20) << 32],
            _ => return find(text),
        };
        let mixed = words[0] ^ words[1].rotate_left(21) ^ words[2].rotate_left(43);
        let place = (mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as usize & (self.0.len() - 1);
        let slot = &mut self.0[place];
        if slot.words != words || usize::from(slot.length) != length {
            *slot = Slot { words, length: length as u8, answer: find(text) };
        }
        slot.answer
    }
}
