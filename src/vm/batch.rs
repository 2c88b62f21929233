//! The batch evaluator: each instruction runs over a block of keys, and the stack holds masks.

use smallvec::SmallVec;

use super::{Instruction, Kernel, Program, within};
use crate::set::Cut;

/// Keys in a block. They take 16 KiB, so later instructions find them in the first-level cache.
pub(crate) const BLOCK: usize = 2048;

/// A bit for each key of a block, the first key's lowest.
pub(crate) type Mask = [u64; BLOCK / 64];

/// Beyond this many intervals, a search for each key beats a pass for each interval.
const MOST_PASSES: usize = 64;

impl Program {
    /// Which of at most [`BLOCK`] keys match. `text` gives a version's text by its index.
    pub(crate) fn run_block<'a>(
        &self,
        kernel: Kernel,
        keys: &[u64],
        text: impl Fn(usize) -> &'a [u8],
    ) -> Mask {
        let mut stack: SmallVec<[Mask; 2]> = SmallVec::new();
        let pop = |stack: &mut SmallVec<[Mask; 2]>| stack.pop().unwrap_or_default();
        for &instruction in &self.code {
            let cuts = |start: u32, end: u32| &self.cuts[start as usize..end as usize];
            let mask = match instruction {
                Instruction::Range(at) => select(kernel, cuts(at, at + 2), keys, &text),
                Instruction::Table { start, end } => select(kernel, cuts(start, end), keys, &text),
                Instruction::Test(at) => each(keys.len(), |index| self.tests[at as usize].holds(text(index))),
                Instruction::Not => zip(pop(&mut stack), each(keys.len(), |_| true), |mask, all| !mask & all),
                Instruction::And => zip(pop(&mut stack), pop(&mut stack), |a, b| a & b),
                Instruction::Or => zip(pop(&mut stack), pop(&mut stack), |a, b| a | b),
            };
            stack.push(mask);
        }
        pop(&mut stack)
    }
}

/// The keys inside the intervals of `cuts`: by key alone, and then exactly for each tie.
fn select<'a>(kernel: Kernel, cuts: &[Cut], keys: &[u64], text: &impl Fn(usize) -> &'a [u8]) -> Mask {
    let exactly = |index: usize| within(cuts, keys[index], || text(index));
    if cuts.len() > 2 * MOST_PASSES {
        return each(keys.len(), exactly);
    }
    let mut mask = Mask::default();
    for interval in cuts.chunks_exact(2) {
        kernel.mark_between(keys, interval[0].key(), interval[1].key(), &mut mask);
    }
    if !cuts.iter().all(Cut::is_sharp) {
        let mut ties = Mask::default();
        for cut in cuts.iter().filter(|cut| !cut.is_sharp()) {
            kernel.mark_between(keys, cut.key(), cut.key() + 1, &mut ties);
        }
        for index in ones(ties) {
            let word = &mut mask[index / 64];
            *word = *word & !(1 << (index % 64)) | u64::from(exactly(index)) << (index % 64);
        }
    }
    mask
}

pub(crate) fn each(length: usize, holds: impl Fn(usize) -> bool) -> Mask {
    let mut mask = Mask::default();
    for index in 0..length {
        mask[index / 64] |= u64::from(holds(index)) << (index % 64);
    }
    mask
}

fn zip(left: Mask, right: Mask, combine: impl Fn(u64, u64) -> u64) -> Mask {
    std::array::from_fn(|index| combine(left[index], right[index]))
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
