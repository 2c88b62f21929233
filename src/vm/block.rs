//! The block, in which lists are matched: up to 2,048 keys, and a mask that has a bit for each.

/// Keys in a block. They take 16 KiB, so later instructions find them in the first-level cache.
pub(crate) const BLOCK: usize = 2048;

/// A bit for each key of a block, the first key's lowest.
pub(crate) type Mask = [u64; BLOCK / 64];

/// In place of a key: this row is not of the usual shape, and the general scanner must read it.
pub(crate) const UNREAD: u64 = u64::MAX;

pub(crate) fn each(length: usize, holds: impl Fn(usize) -> bool) -> Mask {
    let mut mask = Mask::default();
    for index in 0..length {
        mask[index / 64] |= u64::from(holds(index)) << (index % 64);
    }
    mask
}

/// The indexes of the set bits, rising.
pub(crate) fn ones(mask: Mask) -> Ones {
    Ones { mask, word: mask[0], index: 0 }
}

#[derive(Debug)]
pub(crate) struct Ones {
    mask: Mask,
    word: u64,
    index: usize,
}

impl Iterator for Ones {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.word = *self.mask.get(self.index + 1)?;
            self.index += 1;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.index * 64 + bit)
    }
}
