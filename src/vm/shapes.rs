//! The table by which a kernel with 16-byte shuffles reads a plain version.

/// Where the digits of a line go, for one pattern of number lengths.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Shape {
    /// Gathers the digits of the patch, minor and major, each right-aligned in four bytes.
    pub(super) gather: [u8; 16],
    /// The least that each byte may be, less `'0'`: 1 for the first digit of a longer number.
    pub(super) least: [u8; 16],
}

/// Longer lines are left to the general scanner.
pub(super) const LONGEST: usize = 11;

/// The shapes, and a table that finds one by a line's bit pattern: a bit for each dot and one for
/// the end. A pattern that is no version leads to shape 0, which no line satisfies.
pub(super) static SHAPES: ([Shape; 256], [u8; 4 << LONGEST]) = {
    let mut shapes = [Shape { gather: [0x80; 16], least: [0xff; 16] }; 256];
    let mut by_pattern = [0; 4 << LONGEST];
    let mut index = 0;
    while index < 64 {
        let shape = &mut shapes[index + 1];
        shape.least = [0; 16];
        let (mut at, mut pattern, mut number) = (0, 0, 0);
        while number < 3 {
            let length = (index >> (2 * number) & 3) + 1;
            let mut digit = 0;
            while digit < length {
                shape.gather[4 * (3 - number) - length + digit] = (at + digit) as u8;
                digit += 1;
            }
            shape.least[4 * (3 - number) - length] = (length > 1) as u8;
            pattern |= 1 << (at + length);
            at += length + 1;
            number += 1;
        }
        if pattern < 2 << LONGEST {
            by_pattern[pattern] = index as u8 + 1;
        }
        index += 1;
    }
    (shapes, by_pattern)
};
