//! Running a program over a block of keys at once.
//!
//! The stack holds masks with a bit for each key, so one `range` instruction is one pass of vector
//! comparisons over the block. A second pass looks at the text of the few versions whose keys tie with a cut.

use smallvec::SmallVec;

use super::{Instruction, Kernel, Mask, Program, Tails, each, ones, within};
use crate::set::Cut;

/// Beyond this many intervals, a search for each key beats a pass for each interval.
const MOST_PASSES: usize = 64;

/// A block's tails, and the [`bounds`](Tails::bounds) of a program that is one set.
type Kept<'k> = (&'k Tails, &'k [super::tails::Bound<'k>]);

impl Program {
    /// Which of at most [`BLOCK`](super::BLOCK) keys match. `text` gives a version's text by its index. A block
    /// that is asked again has a place to keep its `tails`.
    pub(crate) fn run_block<'a>(
        &self,
        kernel: Kernel,
        keys: &[u64],
        text: impl Fn(usize) -> &'a [u8],
        tails: Option<Kept<'_>>,
    ) -> Mask {
        let select = |cuts: &[Cut]| {
            if cuts.len() > 2 * MOST_PASSES {
                return each(keys.len(), |index| within(cuts, keys[index], || text(index)));
            }
            let mut mask = Mask::default();
            let ranges: SmallVec<[[u64; 2]; 32]> =
                cuts.chunks_exact(2).map(|pair| [pair[0].key(), pair[1].key()]).collect();
            kernel.mark(keys, &ranges, &mut mask);
            match tails {
                _ if cuts.iter().all(Cut::is_sharp) => {}
                Some((tails, bounds)) => {
                    bounds.iter().for_each(|&bound| tails.settle(kernel, bound, keys, &text, &mut mask))
                }
                None => settle(kernel, cuts, keys, &text, &mut mask),
            }
            mask
        };
        let Some(logic) = &self.logic else { return select(&self.cuts) };
        let mut stack: SmallVec<[Mask; 2]> = SmallVec::new();
        let pop = |stack: &mut SmallVec<[Mask; 2]>| stack.pop().unwrap_or_default();
        for &instruction in &logic.code {
            let cuts = |start: u32, end: u32| &self.cuts[start as usize..end as usize];
            let mask = match instruction {
                Instruction::Range(at) => select(cuts(at, at + 2)),
                Instruction::Table { start, end } => select(cuts(start, end)),
                Instruction::Test(at) => {
                    each(keys.len(), |index| logic.tests[at as usize].holds(text(index)))
                }
                Instruction::Not => zip(pop(&mut stack), each(keys.len(), |_| true), |mask, all| !mask & all),
                Instruction::And => zip(pop(&mut stack), pop(&mut stack), |a, b| a & b),
                Instruction::Or => zip(pop(&mut stack), pop(&mut stack), |a, b| a | b),
            };
            stack.push(mask);
        }
        pop(&mut stack)
    }
}

/// Corrects `mask`, which was made by key alone, for each version that ties with a cut.
fn settle<'a>(
    kernel: Kernel,
    cuts: &[Cut],
    keys: &[u64],
    text: &impl Fn(usize) -> &'a [u8],
    mask: &mut Mask,
) {
    let blunt: SmallVec<[&Cut; 4]> = cuts.iter().filter(|cut| !cut.is_sharp()).collect();
    let (tying, mut ties): (SmallVec<[[u64; 2]; 4]>, _) =
        (blunt.iter().map(|cut| [cut.key(), cut.key() + 1]).collect(), Mask::default());
    kernel.mark(keys, &tying, &mut ties);
    for index in ones(ties) {
        let (key, text) = (keys[index], text(index));
        let under = blunt.iter().filter(|cut| cut.key() == key && !cut.is_below(key, || text)).count();
        mask[index / 64] ^= (under as u64 % 2) << (index % 64);
    }
}

fn zip(left: Mask, right: Mask, combine: impl Fn(u64, u64) -> u64) -> Mask {
    std::array::from_fn(|index| combine(left[index], right[index]))
}
