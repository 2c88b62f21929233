//! Settling the ties of a block that is asked many times, by comparing numbers.
//!
//! A version's tail is a second key: the first bytes of what its key leaves out, and a last bit that
//! says whether there are more. Text is needed only where both keys tie and there are more.

use std::sync::{PoisonError, RwLock};

use super::{Kernel, Mask, ones};
use crate::order::semver::{Identifier, Parts, identifiers};
use crate::order::{Order, key};
use crate::set::{Cut, Side};

const MORE: u64 = 1;

/// The tail and the index of each of a block's versions that have one key, in the order of tails.
type Tied = Box<[(u64, u16)]>;

/// A block's ties with the keys that it has been asked about, in the order of those.
#[derive(Debug, Default)]
pub(crate) struct Tails(RwLock<Vec<(u64, Tied)>>);

/// A copy makes its own when it is asked.
impl Clone for Tails {
    fn clone(&self) -> Tails {
        Tails::default()
    }
}

/// A cut that versions may tie with, and what each block needs to know of the version beside it.
#[derive(Clone, Copy)]
pub(crate) struct Bound<'c> {
    cut: &'c Cut,
    tail: u64,
    side: Side,
    order: Order,
}

impl Tails {
    pub(crate) fn bounds(order: Order, cuts: &[Cut]) -> Vec<Bound<'_>> {
        let bound = |cut| {
            let held = Cut::held(cut)?;
            let (version, side) = &*held;
            Some(Bound {
                cut,
                tail: tail(order, cut.key(), version.bytes()),
                side: *side,
                order: version.order(),
            })
        };
        cuts.iter().filter(|cut| !cut.is_sharp()).filter_map(bound).collect()
    }

    /// Corrects `mask`, which has each version that ties with `cut` above that cut.
    pub(super) fn settle<'a>(
        &self,
        kernel: Kernel,
        Bound { cut, tail: bound, side, order }: Bound<'_>,
        keys: &[u64],
        text: &impl Fn(usize) -> &'a [u8],
        mask: &mut Mask,
    ) {
        let mut correct = |tied: &[(u64, u16)]| {
            let is_under = |&&(tail, index): &&(u64, u16)| match tail == bound {
                true if bound & MORE != 0 => !cut.is_below(cut.key(), || text(index.into())),
                true => side == Side::After,
                false => true,
            };
            for &(_, index) in tied.iter().take_while(|&&(tail, _)| tail <= bound).filter(is_under) {
                mask[usize::from(index / 64)] ^= 1 << (index % 64);
            }
        };
        let find = |known: &[(u64, Tied)]| known.binary_search_by_key(&cut.key(), |&(key, _)| key);
        {
            let known = self.0.read().unwrap_or_else(PoisonError::into_inner);
            if let Ok(at) = find(&known) {
                return correct(&known[at].1);
            }
        }
        let indexes = ones(kernel.between(keys, cut.key(), cut.key() + 1));
        let mut tied: Tied =
            indexes.map(|index| (tail(order, cut.key(), text(index)), index as u16)).collect();
        tied.sort_unstable_by_key(|&(tail, _)| tail);
        correct(&tied);
        // Keys that the block lacks are not kept, since there is no end to them.
        if !tied.is_empty() {
            let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
            if let Err(at) = find(&known) {
                known.insert(at, (cut.key(), tied));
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
