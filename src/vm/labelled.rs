//! Reading versions that have labels, such as `1.2.3-rc.1+b5`, in a vector kernel.
//!
//! The kernel gives a bit mask for each class of bytes: digits, letters, dots and so on. Checking the syntax
//! is then a few operations on those masks. Only strict SemVer is accepted here, and the general scanner
//! reads the rest.

use std::ops::Range;

use super::{Mask, Rows, UNREAD};
use crate::order::classes::Classes;
use crate::order::{Order, deb, key, pep440};

/// There is a row for each order that has a short way to its usual keys. It gets 64 bytes that start with a
/// version, its length below 62, and their classes. Where it is inlined, the kernel finds only the classes
/// that it needs.
#[inline(always)]
pub(super) fn read_rows(
    rows: Rows<'_>,
    order: Order,
    keys: &mut [u64],
    unread: &mut Mask,
    classify: impl Fn(&[u8; 64], usize) -> Classes,
    plain_key: impl Fn(&[u8; 16], usize) -> u64,
    dotted: impl Fn(&[u8; 16], usize) -> u64,
) {
    match order {
        Order::SemVer => each_unread(
            rows,
            keys,
            unread,
            classify,
            #[inline(always)]
            |window, length, classes| semver(window, length, classes, &plain_key),
        ),
        Order::Pep440 => each_unread(
            rows,
            keys,
            unread,
            classify,
            #[inline(always)]
            |window, length, classes| pep440::key(window, length, classes, &dotted),
        ),
        Order::Deb => each_unread(rows, keys, unread, classify, deb::key),
        _ => {}
    }
}

#[inline(always)]
fn each_unread(
    rows: Rows<'_>,
    keys: &mut [u64],
    unread: &mut Mask,
    classify: impl Fn(&[u8; 64], usize) -> Classes,
    read: impl Fn(&[u8; 64], usize, &Classes) -> Option<u64>,
) {
    let are_marked = rows.are_marked();
    for (group, unread) in unread.iter_mut().enumerate() {
        let (mut waiting, mut read_now) = (*unread, 0);
        while waiting != 0 {
            let (index, bit) =
                (64 * group + waiting.trailing_zeros() as usize, waiting & waiting.wrapping_neg());
            waiting ^= bit;
            let Range { start, end } = if are_marked { rows.bare_span(index) } else { rows.span(index) };
            let Some(window) = rows.text.get(start..).and_then(<[u8]>::first_chunk::<64>) else { break };
            let length = end - start;
            if length < 62
                && let Some(key) = read(window, length, &classify(window, length))
            {
                keys[index] = key;
                read_now |= bit;
            }
        }
        *unread ^= read_now;
    }
}

#[inline(always)]
fn semver(
    window: &[u8; 64],
    length: usize,
    classes: &Classes,
    plain_key: &impl Fn(&[u8; 16], usize) -> u64,
) -> Option<u64> {
    let &Classes { digits, letters, zeros, dots, hyphens, pluses, .. } = classes;
    let end = 1 << length;
    let core = (!(digits | dots) | end).trailing_zeros() as usize;
    let (mark, labels) = (1 << core, end - (1 << core));
    let (inner, pluses) = ((digits | letters | hyphens) & labels & !mark, pluses & labels);
    let separators = (dots | pluses | hyphens & mark) & labels;
    let starts = separators << 1;
    // Adding a run's first bit carries to just past the run, where a number would end.
    let zero_ends = (digits & inner).wrapping_add(starts & zeros & (digits & labels) >> 1) & !inner;
    let is_valid = (inner | separators == labels)
        & (starts & !inner == 0)
        & (zero_ends == 0)
        & (pluses & pluses.wrapping_sub(1) == 0);
    let release = plain_key(window.first_chunk()?, core);
    let track = u64::from(hyphens & mark & labels != 0) * key::PRERELEASE;
    (is_valid & (release != UNREAD)).then_some(release | track)
}
