//! Settling the ties of a block that is asked many times, by comparing numbers.
//!
//! A version's tail is a second key: the first bytes of what its key leaves out, and a last bit that
//! says whether there are more. Text is needed only where both keys tie and there are more.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Kernel, Mask, ones};
use crate::order::semver::{Identifier, Parts, identifiers};
use crate::order::{Order, key};
use crate::set::{Cut, Side};

const MORE: u64 = 1;

/// The versions of a block that their keys do not tell from all others.
#[derive(Clone, Debug)]
pub(crate) struct Tails {
    order: Order,
    keys: Vec<u64>,
    /// For each, its index in the block and its tail, which is zero until a cut first ties with it.
    tails: Arc<[(u16, AtomicU64)]>,
}

impl Tails {
    pub(super) fn new(kernel: Kernel, order: Order, keys: &[u64]) -> Tails {
        let mut inexact = if order == Order::SemVer {
            kernel.between(keys, key::PRERELEASE, u64::MAX)
        } else {
            Mask::default()
        };
        for (keys, word) in keys
            .chunks(64)
            .zip(&mut inexact)
            .filter(|(keys, _)| keys.iter().fold(0, |any, key| any | key) & key::WIDE != 0)
        {
            *word |= keys.iter().rev().fold(0, |bits, key| bits << 1 | key & key::WIDE);
        }
        let mut indexes = Vec::with_capacity(kernel.count(&inexact));
        indexes.extend(ones(inexact).map(|index| index as u16));
        let each = || indexes.iter().map(|&index| usize::from(index));
        let tails = indexes.iter().map(|&index| (index, AtomicU64::new(0))).collect();
        // Whole words of a mask are the fastest to mark.
        let keys = each()
            .map(|index| keys[index])
            .chain(std::iter::repeat_n(u64::MAX, indexes.len().wrapping_neg() % 64))
            .collect();
        Tails { order, keys, tails }
    }

    /// The cuts that versions may tie with, each with its own tail.
    pub(crate) fn bounds(order: Order, cuts: &[Cut]) -> Vec<(&Cut, u64)> {
        let blunt = cuts.iter().filter(|cut| !cut.is_sharp());
        blunt.filter_map(|cut| Some((cut, tail(order, cut.key(), cut.held()?.0.bytes())))).collect()
    }

    /// Corrects `mask`, which has each version that ties with a cut above that cut.
    pub(super) fn settle<'a>(
        &self,
        kernel: Kernel,
        bounds: &[(&Cut, u64)],
        text: &impl Fn(usize) -> &'a [u8],
        mask: &mut Mask,
    ) {
        for &(cut, bound) in bounds {
            let least_above = bound.saturating_add(u64::from(matches!(cut.held(), Some((_, Side::After)))));
            for at in ones(kernel.between(&self.keys, cut.key(), cut.key() + 1)) {
                let (mut ours, index) = (self.tails[at].1.load(Relaxed), usize::from(self.tails[at].0));
                if ours == 0 {
                    ours = tail(self.order, cut.key(), text(index));
                    self.tails[at].1.store(ours, Relaxed);
                }
                let is_undecided = bound & MORE != 0 && ours == bound;
                let is_under =
                    if is_undecided { !cut.is_below(cut.key(), || text(index)) } else { ours < least_above };
                mask[index / 64] ^= u64::from(is_under) << (index % 64);
            }
        }
    }
}

/// Among versions with one key, it never falls as they rise.
fn tail(order: Order, key: u64, text: &[u8]) -> u64 {
    let (mut word, mut length) = (0, 0);
    let mut push = |bytes: &[u8]| {
        for &byte in bytes.iter().take(8 - length) {
            word |= u64::from(byte) << (56 - 8 * length);
            length += 1;
        }
        length < 8
    };
    let is_whole = match order {
        Order::SemVer if key & key::WIDE != 0 => false,
        // A number starts with a byte below any word's, and a word ends with a byte below all.
        Order::SemVer => identifiers(Parts::of(text).prerelease).all(|identifier| match identifier {
            Identifier::Number(length @ ..=40, digits) => push(&[length as u8 + 1]) && push(digits),
            Identifier::Number(..) => push(&[42; 8]),
            Identifier::Word(letters) => push(letters) && push(&[0]),
        }),
        _ => push(order.bytes(text).get(7..).unwrap_or_default()),
    };
    word | u64::from(!is_whole)
}
