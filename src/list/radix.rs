//! Sorting the positions of keys without comparing them.
//!
//! Most of a key's 64 bits are the same throughout a list: numbers of three digits take 30. Those that vary are
//! packed into one word with the position, and the words are sorted by counting, eleven bits at a time. Where
//! they do not all fit, the highest go first, and each stretch that ties on those is sorted by the next.

use crate::order::key::rank;

/// Bits that one pass counts. Its table must stay in the first-level cache.
const DIGIT: u32 = 11;
/// Fewer words than this are sooner sorted by comparing them.
const FEW: usize = 1500;

/// Up to four stretches of a rank's bits, which are packed side by side.
#[derive(Default)]
struct Fields {
    /// Each stretch's bits, and how far it is moved down.
    stretches: [(u64, u32); 4],
    bits: u32,
}

impl Fields {
    /// Takes the highest stretches out of `varying`, with at most `room` bits in all.
    fn take(varying: &mut u64, room: u32) -> Fields {
        let mut fields = Fields::default();
        for stretch in &mut fields.stretches {
            let top = varying.leading_zeros();
            let length = varying.unbounded_shl(top).leading_ones().min(room - fields.bits);
            if length > 0 {
                let mask = u64::MAX >> (64 - length) << (64 - top - length);
                *stretch = (mask, 0);
                (*varying, fields.bits) = (*varying & !mask, fields.bits + length);
            }
        }
        let mut below = fields.bits;
        for (mask, shift) in fields.stretches.iter_mut().filter(|(mask, _)| *mask != 0) {
            below -= mask.count_ones();
            *shift = mask.trailing_zeros() - below;
        }
        fields
    }

    #[inline]
    fn packed(&self, rank: u64) -> usize {
        self.stretches.iter().fold(0, |packed, &(mask, shift)| packed | (rank & mask) >> shift) as usize
    }
}

struct Sorter<'k, T> {
    keys: &'k [u64],
    position_bits: u32,
    spare: Vec<usize>,
    on_tie: T,
}

/// The positions in the stable order of their keys' ranks. `on_tie` gets each stretch of several with one rank.
pub(super) fn sorted(keys: &[u64], on_tie: impl FnMut(&mut [usize])) -> Vec<usize> {
    let first = keys.first().map_or(0, |&key| rank(key));
    let mut varying = keys.iter().fold(0, |varying, &key| varying | (rank(key) ^ first));
    // A gap of a bit or two is not worth a stretch of its own.
    varying |= (varying << 1 | varying << 2) & (varying >> 1 | varying >> 2);
    let position_bits = usize::BITS - keys.len().leading_zeros();
    let mut rounds = vec![Fields::take(&mut varying, usize::BITS - position_bits)];
    while varying != 0 {
        rounds.push(Fields::take(&mut varying, usize::BITS - position_bits));
    }
    let mut positions: Vec<usize> = (0..keys.len()).collect();
    Sorter { keys, position_bits, spare: Vec::new(), on_tie }.sort(&mut positions, &rounds);
    positions
}

impl<T: FnMut(&mut [usize])> Sorter<'_, T> {
    fn sort(&mut self, words: &mut [usize], rounds: &[Fields]) {
        let Some((fields, later)) = rounds.split_first() else { return (self.on_tie)(words) };
        let low = self.position_bits;
        words.iter_mut().for_each(|word| *word |= fields.packed(rank(self.keys[*word])) << low);
        if words.len() < FEW {
            words.sort_unstable();
        } else {
            self.count(words, fields.bits);
        }
        for tied in words.chunk_by_mut(|a, b| (a ^ b) >> low == 0) {
            if let [only] = tied {
                *only &= (1 << low) - 1;
            } else {
                tied.iter_mut().for_each(|word| *word &= (1 << low) - 1);
                self.sort(tied, later);
            }
        }
    }

    /// Sorts by the `bits` above the position, from the lowest digit up.
    fn count(&mut self, words: &mut [usize], bits: u32) {
        if self.spare.len() < words.len() {
            self.spare = vec![0; words.len()];
        }
        let passes = bits.div_ceil(DIGIT);
        let width = bits.div_ceil(passes.max(1));
        let (mut from, mut to) = (&mut *words, &mut self.spare[..]);
        to = &mut to[..from.len()];
        for pass in 0..passes {
            let shift = self.position_bits + pass * width;
            let digit = |word: usize| (word >> shift & ((1 << width) - 1)) % (1 << DIGIT);
            let mut next = [0_u32; 1 << DIGIT];
            from.iter().for_each(|&word| next[digit(word)] += 1);
            next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
            for &word in &*from {
                let slot = &mut next[digit(word)];
                to[*slot as usize] = word;
                *slot += 1;
            }
            std::mem::swap(&mut from, &mut to);
        }
        if passes % 2 == 1 {
            to.copy_from_slice(from);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_equals_a_stable_sort_whichever_bits_vary() {
        let mut rng = fastrand::Rng::with_seed(30);
        for round in 0..300 {
            let mask =
                [rng.u64(..), rng.u64(..) & rng.u64(..) & rng.u64(..), u64::MAX, 0, 0x83ff_0003_ff00_07fe]
                    [round % 5];
            let common = [u64::MAX, 0xffff_ffff][round % 2];
            let keys: Vec<u64> = (0..rng.usize(..8000) >> rng.u32(..3).pow(3))
                .map(|_| rng.u64(..) & mask & if rng.u8(..50) == 0 { u64::MAX } else { common })
                .collect();
            let mut expected: Vec<usize> = (0..keys.len()).collect();
            expected.sort_by_key(|&position| rank(keys[position]));
            let mut ties = Vec::new();
            assert_eq!(sorted(&keys, |tied| ties.push(tied.to_vec())), expected);
            let runs = expected.chunk_by(|&a, &b| rank(keys[a]) == rank(keys[b])).filter(|run| run.len() > 1);
            assert!(runs.eq(&ties));
        }
    }
}
