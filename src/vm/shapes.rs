//! The tables by which a vector kernel reads a plain version such as `1.22.333` without a branch.
//!
//! The places of its dots are its *shape*. Each shape has a byte shuffle that lines the digits up under their
//! weights, so that one multiplication gives all the numbers.

use super::Rows;

/// Where the digits of a row go, for one pattern of number lengths.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Shape {
    /// Gathers the digits of each number, right-aligned in four bytes.
    pub(super) gather: [u8; 16],
    /// The least that each byte may be, less `'0'`: 1 for the first digit of a longer number.
    pub(super) least: [u8; 16],
    /// 1 in the lowest of 16 bits for each number that there is.
    pub(super) present: u64,
}

/// Longer rows are left to the general scanner.
pub(super) const LONGEST: usize = 11;

pub(super) struct Shapes {
    shapes: [Shape; 256],
    /// Finds a shape by a bit for each dot and one for the end. A pattern that is no version leads to
    /// shape 0, which no row satisfies.
    by_pattern: [u8; 4 << LONGEST],
}

/// Three numbers, as SemVer has.
pub(super) static THREE: Shapes = Shapes::of(3, 3);
pub(super) static UP_TO_FOUR: Shapes = Shapes::of(1, 4);

impl Shapes {
    const fn of(mut count: usize, most: usize) -> Shapes {
        let mut shapes = [Shape { gather: [0x80; 16], least: [0xff; 16], present: 0 }; 256];
        let (mut by_pattern, mut made) = ([0; 4 << LONGEST], 0);
        while count <= most {
            // Two bits for the length of each number.
            let mut lengths = 0;
            while lengths < 1 << (2 * count) {
                let mut shape = Shape { least: [0; 16], ..shapes[0] };
                let (mut at, mut pattern, mut number) = (0, 0, 0);
                while number < count {
                    let length = (lengths >> (2 * number) & 3) + 1;
                    let (first, mut digit) = (4 * (number + 1) - length, 0);
                    while digit < length {
                        shape.gather[first + digit] = (at + digit) as u8;
                        digit += 1;
                    }
                    shape.least[first] = (length > 1) as u8;
                    shape.present |= 1 << (16 * number);
                    pattern |= 1 << (at + length);
                    at += length + 1;
                    number += 1;
                }
                if pattern < 2 << LONGEST {
                    made += 1;
                    (shapes[made as usize], by_pattern[pattern]) = (shape, made);
                }
                lengths += 1;
            }
            count += 1;
        }
        Shapes { shapes, by_pattern }
    }

    /// The shape of the first `length` bytes, from a bit for each dot.
    #[inline(always)]
    pub(super) fn find(&self, dots: u32, length: usize) -> &Shape {
        let end = 1 << length.min(LONGEST + 1);
        &self.shapes[usize::from(self.by_pattern[(dots as usize & (end - 1) | end) % (4 << LONGEST)])]
    }
}

/// Gives `read` the first bytes and the length of each row, for as long as there are enough bytes to
/// load, and returns how many rows that was.
#[inline(always)]
pub(super) fn read_rows<const MARKED: bool>(
    rows: Rows<'_>,
    results: &mut [u64],
    read: impl Fn(&[u8; 16], usize) -> u64,
) -> usize {
    // If the compiler saw through this, it would test the flag in a way that chains each row to the last.
    let mark =
        |byte: u8, is_allowed: bool| std::hint::black_box(if is_allowed { byte.into() } else { u32::MAX });
    let (prefix, carriage_return) = (mark(b'v', rows.prefix), mark(b'\r', rows.are_lines));
    let (mut start, mut done) = (0, 0);
    for (&end, result) in rows.ends.iter().zip(results) {
        let Some(window) = rows.text.get(start..).and_then(<[u8]>::first_chunk::<17>) else { break };
        let skip = usize::from(MARKED && u32::from(window[0]) == prefix);
        let last = u32::from(window[(end - start).wrapping_sub(1) & 15]);
        let marks = skip + usize::from(MARKED && last == carriage_return);
        let Some(bytes) = window[skip..].first_chunk() else { break };
        *result = read(bytes, (end - start).wrapping_sub(marks));
        (start, done) = (end + rows.gap(), done + 1);
    }
    done
}
