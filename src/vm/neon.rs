//! The kernels for 64-bit ARM.
//!
//! # Safety
//!
//! This file is compiled only where NEON is a feature of the target, so every processor that runs
//! it has the instructions. Each load takes a reference to an array of exactly the vector's size,
//! and needs no more alignment than that array has.

use std::arch::aarch64::*;

use super::labelled;
use super::shapes::{self, Shapes, THREE, UP_TO_FOUR};
use super::{Mask, Rows, UNREAD, portable};
use crate::order::Order;
use crate::order::classes::Classes;
use crate::order::key;
use crate::order::plain::PlainKeys;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon;

impl Neon {
    pub(super) fn mark(self, keys: &[u64], ranges: &[[u64; 2]], mask: &mut Mask) {
        // SAFETY: the target has NEON.
        unsafe { mark(keys, ranges, mask) }
    }

    pub(super) fn count(self, mask: &Mask) -> usize {
        portable::count(mask)
    }

    pub(super) fn find_line_ends(self, text: &[u8], ends: &mut [usize]) -> usize {
        // SAFETY: the target has NEON.
        unsafe { find_line_ends(text, ends) }
    }

    pub(super) fn read_plain(self, rows: Rows<'_>, keys: &mut [u64]) -> usize {
        let read = if rows.are_marked() { read_plain::<true> } else { read_plain::<false> };
        // SAFETY: the target has NEON.
        unsafe { read(rows, keys) }
    }

    pub(super) fn read_dotted(self, rows: Rows<'_>, numbers: &mut [u64]) -> usize {
        let read = if rows.are_marked() { read_dotted::<true> } else { read_dotted::<false> };
        // SAFETY: the target has NEON.
        unsafe { read(rows, numbers) }
    }

    /// All rows are left to the portable form.
    pub(super) fn key_dotted(self, _: &PlainKeys, _: &mut [u64]) -> usize {
        0
    }

    pub(super) fn read_labelled(self, rows: Rows<'_>, order: Order, keys: &mut [u64], unread: &mut Mask) {
        // SAFETY: the target has NEON.
        unsafe { read_labelled(rows, order, keys, unread) }
    }
}

#[inline]
#[target_feature(enable = "neon")]
fn load_keys(keys: &[u64; 2]) -> uint64x2_t {
    // SAFETY: the array is 16 readable bytes.
    unsafe { vld1q_u64(keys.as_ptr()) }
}

#[inline]
#[target_feature(enable = "neon")]
fn load_16(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: the array is 16 readable bytes.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

#[inline]
#[target_feature(enable = "neon")]
fn load_64(bytes: &[u8; 64]) -> [uint8x16_t; 4] {
    std::array::from_fn(|at| load_16(&bytes.as_chunks().0[at]))
}

/// A bit for each of 64 bytes that are all ones or all zeros.
#[inline]
#[target_feature(enable = "neon")]
fn bits(truths: [uint8x16_t; 4]) -> u64 {
    let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
    let [a, b, c, d] = truths.map(|truths| vandq_u8(truths, weights));
    let sums = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
    vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
}

#[target_feature(enable = "neon")]
fn mark(keys: &[u64], ranges: &[[u64; 2]], mask: &mut Mask) {
    // Sixteen keys stay in registers for every range, and their answers are narrowed to bytes.
    let sixteen = |keys: &[u64; 16]| {
        let vectors: [uint64x2_t; 8] = std::array::from_fn(|at| load_keys(&keys.as_chunks().0[at]));
        let mut inside = [vdupq_n_u64(0); 8];
        for &[low, high] in ranges {
            for (inside, keys) in inside.iter_mut().zip(vectors) {
                *inside =
                    vorrq_u64(*inside, vcltq_u64(vsubq_u64(keys, vdupq_n_u64(low)), vdupq_n_u64(high - low)));
            }
        }
        let [a, b, c, d, e, f, g, h] = inside.map(|inside| vreinterpretq_u8_u64(inside));
        vuzp1q_u8(vuzp1q_u8(vuzp1q_u8(a, b), vuzp1q_u8(c, d)), vuzp1q_u8(vuzp1q_u8(e, f), vuzp1q_u8(g, h)))
    };
    let (words, tail) = keys.as_chunks::<64>();
    for (keys, word) in words.iter().zip(mask.iter_mut()) {
        *word |= bits(std::array::from_fn(|at| sixteen(&keys.as_chunks().0[at])));
    }
    portable::mark(tail, ranges, &mut mask[words.len()..]);
}

#[target_feature(enable = "neon")]
fn find_line_ends(text: &[u8], ends: &mut [usize]) -> usize {
    portable::gather_line_ends(text, ends, |bytes| {
        bits(load_64(bytes).map(|bytes| vceqq_u8(bytes, vdupq_n_u8(b'\n'))))
    })
}

/// The numbers in the first `length` bytes with 16 bits each, which of them there are, and whether all is
/// well. The dots pick a shuffle that lines the digits up, and two multiplications turn them into numbers.
#[inline]
#[target_feature(enable = "neon")]
fn numbers(bytes: &[u8; 16], length: usize, shapes: &Shapes) -> (u64, u64, bool) {
    let (tens, hundreds) =
        (vreinterpretq_u8_u16(vdupq_n_u16(10 | 1 << 8)), vreinterpretq_u16_u32(vdupq_n_u32(100 | 1 << 16)));
    let bytes = load_16(bytes);
    let shape = shapes.find(bits([vceqq_u8(bytes, vdupq_n_u8(b'.')); 4]) as u32, length);
    let digits = vqtbl1q_u8(vsubq_u8(bytes, vdupq_n_u8(b'0')), load_16(&shape.gather));
    let faults = vorrq_u8(vqsubq_u8(digits, vdupq_n_u8(9)), vqsubq_u8(load_16(&shape.least), digits));
    let numbers = vmovn_u32(vpaddlq_u16(vmulq_u16(vpaddlq_u8(vmulq_u8(digits, tens)), hundreds)));
    (vget_lane_u64::<0>(vreinterpret_u64_u16(numbers)), shape.present, vmaxvq_u8(faults) == 0)
}

/// The key of the first `length` bytes, or [`UNREAD`].
#[inline]
#[target_feature(enable = "neon")]
fn plain_key(bytes: &[u8; 16], length: usize) -> u64 {
    let (numbers, _, is_valid) = numbers(bytes, length, &THREE);
    let key = key::of_small(numbers & 0xffff, numbers >> 16 & 0xffff, numbers >> 32);
    std::hint::select_unpredictable(is_valid, key, UNREAD)
}

/// The dotted form of the first `length` bytes, or [`UNREAD`].
#[inline]
#[target_feature(enable = "neon")]
fn dotted(bytes: &[u8; 16], length: usize) -> u64 {
    let (numbers, present, is_valid) = numbers(bytes, length, &UP_TO_FOUR);
    std::hint::select_unpredictable(is_valid, numbers.wrapping_add(present), UNREAD)
}

#[target_feature(enable = "neon")]
fn read_plain<const MARKED: bool>(rows: Rows<'_>, keys: &mut [u64]) -> usize {
    shapes::read_rows::<MARKED>(rows, keys, |bytes, length| plain_key(bytes, length))
}

#[target_feature(enable = "neon")]
fn read_dotted<const MARKED: bool>(rows: Rows<'_>, results: &mut [u64]) -> usize {
    shapes::read_rows::<MARKED>(rows, results, |bytes, length| dotted(bytes, length))
}

#[target_feature(enable = "neon")]
fn read_labelled(rows: Rows<'_>, order: Order, keys: &mut [u64], unread: &mut Mask) {
    labelled::read_rows(
        rows,
        order,
        keys,
        unread,
        |window, _| {
            let bytes = load_64(window);
            let equal = |byte: u8| bits(bytes.map(|bytes| vceqq_u8(bytes, vdupq_n_u8(byte))));
            let within = |case: u8, first: u8, last: u8| {
                bits(bytes.map(|bytes| {
                    vcleq_u8(
                        vsubq_u8(vorrq_u8(bytes, vdupq_n_u8(case)), vdupq_n_u8(first)),
                        vdupq_n_u8(last - first),
                    )
                }))
            };
            Classes {
                digits: within(0, b'0', b'9'),
                letters: within(0x20, b'a', b'z'),
                zeros: equal(b'0'),
                dots: equal(b'.'),
                hyphens: equal(b'-'),
                pluses: equal(b'+'),
                tildes: equal(b'~'),
            }
        },
        |bytes, length| plain_key(bytes, length),
        |bytes, length| dotted(bytes, length),
    );
}
