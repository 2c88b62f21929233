//! The kernels for x86-64 processors with AVX-512 and its byte permutations.
//!
//! # Safety
//!
//! As in [`avx2`](super::avx2): an [`Avx512`] exists only after the processor's features were
//! checked, and each load and store takes a reference to an array of exactly the vector's size.

use std::arch::x86_64::*;

use super::avx2::{self, Avx2};
use super::labelled;
use super::{Mask, Rows, UNREAD, portable};
use crate::order::Order;
use crate::order::classes::Classes;
use crate::order::plain::PlainKeys;

/// Proof that the processor has the instructions used here.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(Avx2);

impl Avx512 {
    pub(super) fn detect() -> Option<Avx512> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("avx512vpopcntdq");
        Avx2::detect().filter(|_| present).map(Avx512)
    }

    pub(super) fn mark(self, keys: &[u64], ranges: &[[u64; 2]], mask: &mut Mask) {
        // SAFETY: `self` proves the processor's features.
        unsafe { mark(keys, ranges, mask) }
    }

    pub(super) fn count(self, mask: &Mask) -> usize {
        self.0.count(mask)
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
        self.0.read_dotted(rows, numbers)
    }

    pub(super) fn key_dotted(self, table: &PlainKeys, numbers: &mut [u64]) -> usize {
        self.0.key_dotted(table, numbers)
    }

    pub(super) fn read_labelled(self, rows: Rows<'_>, order: Order, keys: &mut [u64], unread: &mut Mask) {
        // SAFETY: `self` proves the processor's features.
        unsafe { read_labelled(rows, order, keys, unread) }
    }
}

/// The integers of which any bytes are a value.
trait Lane: Copy {}
impl Lane for u8 {}
impl Lane for u64 {}
impl Lane for usize {}

#[inline]
#[target_feature(enable = "avx512f")]
fn load<T: Lane, const N: usize>(lanes: &[T; N]) -> __m512i {
    const { assert!(size_of::<[T; N]>() == 64) };
    // SAFETY: the array is 64 readable bytes.
    unsafe { _mm512_loadu_si512(lanes.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store<T: Lane>(lanes: &mut [T; 8], vector: __m512i) {
    const { assert!(size_of::<T>() == 8) };
    // SAFETY: the array is 64 writable bytes, which may be any.
    unsafe { _mm512_storeu_si512(lanes.as_mut_ptr().cast(), vector) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn all(lane: u64) -> __m512i {
    _mm512_set1_epi64(lane as i64)
}

/// The places of 64 bytes, and the same with rows and columns of eight changed over.
const PLACES: [u8; 64] = places(8, 1);
const TRANSPOSED: [u8; 64] = places(1, 8);

const fn places(row: u8, column: u8) -> [u8; 64] {
    let (mut places, mut at) = ([0; 64], 0);
    while at < 64 {
        places[at as usize] = at / 8 * row + at % 8 * column;
        at += 1;
    }
    places
}

/// Sixty-four keys stay in registers while every range is tried on them. Comparisons into masks are
/// slow, so the answers are the signs of differences until the end.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn mark(keys: &[u64], ranges: &[[u64; 2]], mask: &mut Mask) {
    /// How many keys ahead to prefetch. A prefetch never faults, even beyond the column.
    const AHEAD: usize = 512;
    /// `a | !b & c`, and `a | !b | c` for a range of over half of all keys.
    const NARROW: i32 = 0xf2;
    const BROAD: i32 = 0xfb;
    let (words, tail) = keys.as_chunks::<64>();
    for (keys, word) in words.iter().zip(mask.iter_mut()) {
        let (mut vectors, mut inside) = ([all(0); 8], [all(0); 8]);
        for (vector, keys) in vectors.iter_mut().zip(keys.as_chunks::<8>().0) {
            _mm_prefetch::<_MM_HINT_T0>(keys.as_ptr().wrapping_add(AHEAD).cast());
            *vector = load(keys);
        }
        for &[low, high] in ranges {
            for at in 0..8 {
                let (from_low, from_high) =
                    (_mm512_sub_epi64(vectors[at], all(low)), _mm512_sub_epi64(vectors[at], all(high)));
                inside[at] = match high - low < 1 << 63 {
                    true => _mm512_ternarylogic_epi64::<NARROW>(inside[at], from_low, from_high),
                    false => _mm512_ternarylogic_epi64::<BROAD>(inside[at], from_low, from_high),
                };
            }
        }
        // Each key's sign goes to a byte of its own, and one instruction collects them.
        let mut signs = all(0);
        for inside in inside {
            signs = _mm512_mask_mov_epi8(_mm512_srli_epi64::<8>(signs), 0x8080_8080_8080_8080, inside);
        }
        *word |= _mm512_movepi8_mask(_mm512_permutexvar_epi8(load(&TRANSPOSED), signs));
    }
    portable::mark(tail, ranges, &mut mask[words.len()..]);
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,popcnt")]
fn find_line_ends(text: &[u8], ends: &mut [usize]) -> usize {
    let places = load(&PLACES);
    let (mut count, mut start) = (0, 0);
    for bytes in text.as_chunks::<64>().0 {
        let Some(room) = ends[count..].first_chunk_mut::<64>() else { return count };
        let bits = _mm512_cmpeq_epi8_mask(load(bytes), _mm512_set1_epi8(b'\n' as i8));
        let (packed, found) = (_mm512_mask_compress_epi8(places, bits, places), bits.count_ones() as usize);
        // Sixteen are written whether or not there are that many, to spare a branch.
        for (group, room) in
            room.as_chunks_mut::<8>().0.iter_mut().enumerate().take(if found > 16 { 8 } else { 2 })
        {
            let wanted = _mm512_add_epi64(load(&[0_u64, 1, 2, 3, 4, 5, 6, 7]), all(8 * group as u64));
            store(
                room,
                _mm512_add_epi64(
                    _mm512_maskz_permutexvar_epi8(u64::MAX / 255, wanted, packed),
                    all(start as u64),
                ),
            );
        }
        count += found;
        start += 64;
    }
    count + portable::find_line_ends(text, start, &mut ends[count..])
}

/// Eight lines at once. The last eight bytes of each go into a lane from its end, so that a number's last digit
/// is lowest, and the patch and the minor are shifted out in turn. The major gets a second look at the text.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vpopcntdq")]
fn read_plain<const MARKED: bool>(rows: Rows<'_>, keys: &mut [u64]) -> usize {
    let Rows { text, ends, .. } = rows;
    let every = |byte: u8| _mm512_set1_epi8(byte as i8);
    let (one, lowest, backwards) = (all(1), load(&const { places(8, 0) }), load(&const { places(0, 1) }));
    let mark = |byte: u8, is_allowed: bool| all(if is_allowed { byte.into() } else { u64::MAX });
    let (prefix, carriage_return) = (mark(b'v', rows.prefix), mark(b'\r', rows.are_lines));
    let gap = all(rows.gap() as u64);
    let (mut start, mut done) = (0, 0);
    for (ends, keys) in ends.as_chunks::<8>().0.iter().zip(keys.as_chunks_mut::<8>().0) {
        let [low, high, ..] = text[start.min(text.len())..].as_chunks::<64>().0 else { break };
        let (low, high) = (load(low), load(high));
        let byte_at = |at: __m512i| _mm512_maskz_permutex2var_epi8(u64::MAX / 255, low, at, high);

        let end = _mm512_sub_epi64(load(ends), all(start as u64));
        let (mut first, mut last) =
            (_mm512_alignr_epi64::<7>(_mm512_add_epi64(end, gap), all(0)), _mm512_sub_epi64(end, one));
        if MARKED {
            first = _mm512_mask_add_epi64(first, _mm512_cmpeq_epi64_mask(byte_at(first), prefix), first, one);
            last = _mm512_mask_sub_epi64(
                last,
                _mm512_cmpeq_epi64_mask(byte_at(last), carriage_return),
                last,
                one,
            );
        }
        // A line is not read if any bit of its `faults` is set, or its `signs` are negative.
        let (mut faults, mut signs) = (all(0), _mm512_sub_epi64(all(128), end));
        // The values of the bytes from `last` back, and the high bit of each that is no digit.
        let word = |last: __m512i| {
            let spare = _mm512_max_epi64(_mm512_sub_epi64(all(7), _mm512_sub_epi64(last, first)), all(0));
            let present = _mm512_srlv_epi64(all(u64::MAX), _mm512_slli_epi64::<3>(spare));
            let bytes = _mm512_permutex2var_epi8(
                low,
                _mm512_sub_epi8(_mm512_shuffle_epi8(last, lowest), backwards),
                high,
            );
            let values = _mm512_and_si512(_mm512_xor_si512(bytes, every(b'0')), present);
            let digits = _mm512_andnot_si512(_mm512_adds_epu8(values, every(0x76)), present);
            (values, _mm512_andnot_si512(digits, every(0x80)))
        };
        let ((mut values, mut stops), mut bits, mut key) = (word(last), all(16), all(0));
        for (place, after) in [(1, b'.' ^ b'0'), (24, b'.' ^ b'0'), (48, 0)] {
            if after == 0 {
                (values, stops) = word(_mm512_sub_epi64(last, _mm512_srli_epi64::<3>(bits)));
            }
            let run = _mm512_srli_epi64::<7>(_mm512_andnot_si512(stops, _mm512_sub_epi64(stops, one)));
            let (number, length) = (_mm512_and_si512(values, run), _mm512_popcnt_epi64(run));
            bits = _mm512_add_epi64(bits, length);
            signs = _mm512_or_si512(signs, _mm512_sub_epi64(all(32), length));
            // There are one to four digits, and the first of several is not zero.
            signs = _mm512_or_si512(
                signs,
                _mm512_or_si512(
                    _mm512_sub_epi64(run, one),
                    _mm512_sub_epi64(number, _mm512_srli_epi64::<8>(run)),
                ),
            );
            values = _mm512_srlv_epi64(values, length);
            faults = _mm512_or_si512(
                faults,
                _mm512_xor_si512(_mm512_and_si512(values, all(0xff)), all(after.into())),
            );
            values = _mm512_srli_epi64::<8>(values);
            stops = _mm512_srlv_epi64(_mm512_or_si512(_mm512_srli_epi64::<8>(stops), all(1 << 63)), length);
            let pairs = _mm512_maddubs_epi16(number, _mm512_set1_epi16(1 | 10 << 8));
            key = _mm512_or_si512(
                key,
                _mm512_sllv_epi64(_mm512_madd_epi16(pairs, _mm512_set1_epi32(1 | 100 << 16)), all(place)),
            );
        }
        let unread = _mm512_srai_epi64::<63>(_mm512_or_si512(signs, _mm512_sub_epi64(all(0), faults)));
        store(keys, _mm512_or_si512(key, _mm512_and_si512(unread, all(UNREAD))));
        (start, done) = (ends[7] + rows.gap(), done + 8);
    }
    done
}

#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
fn read_labelled(rows: Rows<'_>, order: Order, keys: &mut [u64], unread: &mut Mask) {
    let every = |byte: u8| _mm512_set1_epi8(byte as i8);
    labelled::read_rows(
        rows,
        order,
        keys,
        unread,
        |window, _| {
            let bytes = load(window);
            let equal = |byte: u8| _mm512_cmpeq_epi8_mask(bytes, every(byte));
            let within = |bytes: __m512i, first: u8, last: u8| {
                _mm512_cmple_epu8_mask(_mm512_sub_epi8(bytes, every(first)), every(last - first))
            };
            let (digits, letters) =
                (within(bytes, b'0', b'9'), within(_mm512_or_si512(bytes, every(0x20)), b'a', b'z'));
            Classes {
                digits,
                letters,
                zeros: equal(b'0'),
                dots: equal(b'.'),
                hyphens: equal(b'-'),
                pluses: equal(b'+'),
                tildes: equal(b'~'),
            }
        },
        |bytes, length| avx2::plain_key(bytes, length),
        |bytes, length| avx2::dotted(bytes, length),
    );
}
