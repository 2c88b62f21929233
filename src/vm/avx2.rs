//! The kernels for x86-64 processors with AVX2.
//!
//! # Safety
//!
//! Two things here are unsafe. Calling a function compiled for AVX2 needs a processor that has it:
//! an [`Avx2`] exists only after that was checked. Loads and stores go through a pointer: each
//! takes a reference to an array of exactly the vector's size, and needs no alignment.

use std::arch::x86_64::*;

use super::labelled;
use super::shapes::{self, Shapes, THREE, UP_TO_FOUR};
use super::{Mask, Rows, UNREAD, portable};
use crate::order::Order;
use crate::order::classes::Classes;
use crate::order::plain::{Class, PlainKeys, SIZES};

/// Proof that the processor has the instructions used here.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Avx2> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Avx2(()))
    }

    pub(super) fn mark(self, keys: &[u64], ranges: &[[u64; 2]], mask: &mut Mask) {
        for &[low, high] in ranges {
            // SAFETY: `self` proves the processor's features.
            unsafe { mark_between(keys, low, high, mask) }
        }
    }

    pub(super) fn count(self, mask: &Mask) -> usize {
        // SAFETY: `self` proves the processor's features.
        unsafe { count(mask) }
    }

    pub(super) fn find_line_ends(self, text: &[u8], ends: &mut [usize]) -> usize {
        // SAFETY: `self` proves the processor's features.
        unsafe { find_line_ends(text, ends) }
    }

    pub(super) fn read_plain(self, rows: Rows<'_>, keys: &mut [u64]) -> usize {
        let read = if rows.are_marked() { read_plain::<true> } else { read_plain::<false> };
        // SAFETY: `self` proves the processor's features.
        unsafe { read(rows, keys) }
    }

    pub(super) fn read_dotted(self, rows: Rows<'_>, numbers: &mut [u64]) -> usize {
        let read = if rows.are_marked() { read_dotted::<true> } else { read_dotted::<false> };
        // SAFETY: `self` proves the processor's features.
        unsafe { read(rows, numbers) }
    }

    pub(super) fn key_dotted(self, table: &PlainKeys, numbers: &mut [u64]) -> usize {
        // SAFETY: `self` proves the processor's features.
        unsafe { key_dotted(table, numbers) }
    }

    pub(super) fn read_labelled(self, rows: Rows<'_>, order: Order, keys: &mut [u64], unread: &mut Mask) {
        // SAFETY: `self` proves the processor's features.
        unsafe { read_labelled(rows, order, keys, unread) }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load_keys(keys: &[u64; 4]) -> __m256i {
    // SAFETY: the array is 32 readable bytes.
    unsafe { _mm256_loadu_si256(keys.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store_keys(keys: &mut [u64; 4], vector: __m256i) {
    // SAFETY: the array is 32 writable bytes, which may be any.
    unsafe { _mm256_storeu_si256(keys.as_mut_ptr().cast(), vector) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load_32(bytes: &[u8; 32]) -> __m256i {
    // SAFETY: the array is 32 readable bytes.
    unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load_16(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: the array is 16 readable bytes.
    unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }
}

#[target_feature(enable = "avx2,popcnt")]
fn count(mask: &Mask) -> usize {
    portable::count(mask)
}

#[target_feature(enable = "avx2")]
fn mark_between(keys: &[u64], low: u64, high: u64, mask: &mut Mask) {
    /// How many keys ahead to prefetch. A prefetch never faults, even beyond the column.
    const AHEAD: usize = 512;
    // `key - low < high - low`, moved by 2^63 because the processor compares signed numbers only.
    let offset = _mm256_set1_epi64x((1_u64 << 63).wrapping_sub(low) as i64);
    let width = _mm256_set1_epi64x(((high - low) ^ 1 << 63) as i64);
    let pairs_in_order = _mm256_setr_epi8(
        0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15, 0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7,
        14, 15,
    );
    // Thirty-two comparisons are narrowed to a byte each, so that one instruction collects them.
    let inside = |keys: &[[u64; 4]]| {
        let test = |at: usize| _mm256_cmpgt_epi64(width, _mm256_add_epi64(load_keys(&keys[at]), offset));
        let eight = |at: usize| _mm256_packs_epi32(test(at), test(at + 1));
        let sixteen = |at: usize| _mm256_packs_epi32(eight(at), eight(at + 2));
        let bytes = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(sixteen(0), sixteen(4)));
        u64::from(_mm256_movemask_epi8(_mm256_shuffle_epi8(bytes, pairs_in_order)) as u32)
    };
    let (words, tail) = keys.as_chunks::<64>();
    for (keys, word) in words.iter().zip(mask.iter_mut()) {
        // A column is read in blocks with pauses between them, which the processor does not foresee.
        for line in (0..64).step_by(8) {
            _mm_prefetch::<_MM_HINT_T0>(keys.as_ptr().wrapping_add(AHEAD + line).cast());
        }
        let (vectors, _) = keys.as_chunks::<4>();
        *word |= inside(&vectors[..8]) | inside(&vectors[8..]) << 32;
    }
    portable::mark(tail, &[[low, high]], &mut mask[words.len()..]);
}

#[target_feature(enable = "avx2,bmi1,popcnt")]
fn find_line_ends(text: &[u8], ends: &mut [usize]) -> usize {
    let line_feeds = |bytes: &[u8; 32]| {
        u64::from(
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(load_32(bytes), _mm256_set1_epi8(b'\n' as i8))) as u32
        )
    };
    portable::gather_line_ends(text, ends, |bytes| {
        let (halves, _) = bytes.as_chunks::<32>();
        line_feeds(&halves[0]) | line_feeds(&halves[1]) << 32
    })
}

/// The numbers in the first `length` bytes as pairs of digits, which of them there are, and whether all is
/// well. No branch depends on the bytes: their dots pick a shuffle that lines the digits up.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2")]
fn digit_pairs(bytes: &[u8; 16], length: usize, shapes: &Shapes) -> (__m128i, u64, bool) {
    let bytes = load_16(bytes);
    let shape =
        shapes.find(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(b'.' as i8))) as u32, length);
    let digits = _mm_shuffle_epi8(_mm_sub_epi8(bytes, _mm_set1_epi8(b'0' as i8)), load_16(&shape.gather));
    let faults =
        _mm_or_si128(_mm_subs_epu8(digits, _mm_set1_epi8(9)), _mm_subs_epu8(load_16(&shape.least), digits));
    let pairs = _mm_maddubs_epi16(digits, _mm_set1_epi16(10 | 1 << 8));
    (pairs, shape.present, _mm_testz_si128(faults, faults) == 1)
}

/// The key of the first `length` bytes, or [`UNREAD`].
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2")]
pub(super) fn plain_key(bytes: &[u8; 16], length: usize) -> u64 {
    let (pairs, _, is_valid) = digit_pairs(bytes, length, &THREE);
    // The patch is doubled, which leaves room for the key's wide bit.
    let numbers = _mm_madd_epi16(pairs, _mm_setr_epi16(100, 1, 100, 1, 200, 2, 0, 0));
    let into_key = _mm_setr_epi8(8, 9, 10, 4, 5, 6, 0, 1, -1, -1, -1, -1, -1, -1, -1, -1);
    let key = _mm_cvtsi128_si64(_mm_shuffle_epi8(numbers, into_key)) as u64;
    std::hint::select_unpredictable(is_valid, key, UNREAD)
}

/// The dotted form of the first `length` bytes, or [`UNREAD`].
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2")]
pub(super) fn dotted(bytes: &[u8; 16], length: usize) -> u64 {
    let (pairs, present, is_valid) = digit_pairs(bytes, length, &UP_TO_FOUR);
    let numbers = _mm_madd_epi16(pairs, _mm_set1_epi32(100 | 1 << 16));
    let packed = _mm_cvtsi128_si64(_mm_packus_epi32(numbers, numbers)) as u64;
    std::hint::select_unpredictable(is_valid, packed.wrapping_add(present), UNREAD)
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn read_plain<const MARKED: bool>(rows: Rows<'_>, keys: &mut [u64]) -> usize {
    shapes::read_rows::<MARKED>(rows, keys, |bytes, length| plain_key(bytes, length))
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn read_dotted<const MARKED: bool>(rows: Rows<'_>, numbers: &mut [u64]) -> usize {
    shapes::read_rows::<MARKED>(rows, numbers, |bytes, length| dotted(bytes, length))
}

/// [`PlainKeys::key`] on four rows at once.
#[target_feature(enable = "avx2")]
fn key_dotted(table: &PlainKeys, numbers: &mut [u64]) -> usize {
    let (quartets, _) = numbers.as_chunks_mut::<4>();
    for rows in &mut *quartets {
        // The comparisons are signed, so `UNREAD` has no numbers. That class has no sum, and also serves
        // for a row with a number that is too large.
        let dotted = load_keys(rows);
        let above = |size: usize| _mm256_cmpgt_epi16(dotted, _mm256_set1_epi16(SIZES[size][1] as i16));
        let sizes = _mm256_add_epi16(_mm256_add_epi16(above(0), above(1)), above(2));
        // A true comparison is -1, so the sizes are negative. Times -1, -4, -16 and -64, their sum is the class.
        let weighed = _mm256_mullo_epi16(sizes, _mm256_set1_epi64x(0xffc0_fff0_fffc_ffff_u64 as i64));
        let zero = _mm256_setzero_si256();
        let mut indices = [0; 4];
        store_keys(
            &mut indices,
            _mm256_and_si256(_mm256_sad_epu8(weighed, zero), _mm256_cmpeq_epi64(above(3), zero)),
        );
        let classes = indices.map(|index| &table.0[usize::from(index as u8)]);
        let column = |field: fn(&Class) -> u64| load_keys(&classes.map(field));
        // A shuffle picks within 16 bytes, of which every second row is the upper half.
        let halves = _mm256_setr_epi64x(0, 0x0808_0808_0808_0808, 0, 0x0808_0808_0808_0808);
        let gather = _mm256_or_si256(column(|class| u64::from_le_bytes(class.gather)), halves);
        let head = _mm256_add_epi64(_mm256_shuffle_epi8(dotted, gather), column(|class| class.base));
        let key = _mm256_slli_epi64::<1>(_mm256_srli_epi64::<2>(head));
        store_keys(rows, _mm256_or_si256(key, column(|class| class.flags)));
    }
    4 * quartets.len()
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn read_labelled(rows: Rows<'_>, order: Order, keys: &mut [u64], unread: &mut Mask) {
    let all = |byte: u8| _mm256_set1_epi8(byte as i8);
    let within = |bytes: __m256i, first: u8, last: u8| {
        let offset = _mm256_sub_epi8(bytes, all(first));
        _mm256_cmpeq_epi8(_mm256_min_epu8(offset, all(last - first)), offset)
    };
    let classes = |bytes: &[u8; 32]| {
        let (bytes, bits) =
            (load_32(bytes), |truths: __m256i| u64::from(_mm256_movemask_epi8(truths) as u32));
        let equal = |byte: u8| bits(_mm256_cmpeq_epi8(bytes, all(byte)));
        Classes {
            digits: bits(within(bytes, b'0', b'9')),
            letters: bits(within(_mm256_or_si256(bytes, all(0x20)), b'a', b'z')),
            zeros: equal(b'0'),
            dots: equal(b'.'),
            hyphens: equal(b'-'),
            pluses: equal(b'+'),
            tildes: equal(b'~'),
        }
    };
    labelled::read_rows(
        rows,
        order,
        keys,
        unread,
        |window, length| {
            // Most versions end in the first half.
            let (halves, _) = window.as_chunks::<32>();
            let low = classes(&halves[0]);
            if length <= 32 { low } else { low.followed_by(&classes(&halves[1])) }
        },
        |bytes, length| plain_key(bytes, length),
        |bytes, length| dotted(bytes, length),
    );
}
