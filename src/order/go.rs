//! Go's own versions, such as go1.21rc1, as SemVer's: that one is 1.21.0-rc.1.
//!
//! From 1.21 on, `go1.21` names the language, which comes before all its releases, and so is 1.21.0-0.

use super::bytes::Cursor;
use super::bytes::ascii;
use super::error::{ScanError, ScanErrorKind};
use super::key;

const PHASES: [&str; 3] = ["alpha", "beta", "rc"];
const MOST_PRERELEASES: usize = 99;

/// SemVer's label for each phase and number, filled up with zero bytes. Labels are borrowed from a
/// version's text, and these are not in it.
static LABELS: [[[u8; 8]; MOST_PRERELEASES + 1]; 3] = {
    let mut labels = [[[0; 8]; MOST_PRERELEASES + 1]; 3];
    let mut index = 0;
    while index < 3 * (MOST_PRERELEASES + 1) {
        let (phase, number) = (index % 3, index / 3);
        let (word, rest) = labels[phase][number].split_at_mut(PHASES[phase].len());
        word.copy_from_slice(PHASES[phase].as_bytes());
        rest[0] = b'.';
        rest[1] = b'0' + (number / 10) as u8;
        rest[if number > 9 { 2 } else { 1 }] = b'0' + (number % 10) as u8;
        index += 1;
    }
    labels
};

/// The key, the dotted numbers and the label of a text that starts with `go`.
pub(crate) fn read(text: &[u8]) -> Result<(u64, &[u8], &'static [u8]), ScanError> {
    let mut cursor = Cursor::new(text);
    cursor.at = 2;
    let number = |cursor: &mut Cursor<'_>, most: u64| {
        let (start, digits) = (cursor.at, cursor.number()?);
        let value = ascii(digits).parse().ok().filter(|&value: &u64| value <= most);
        let kind = if value.is_some() { ScanErrorKind::LeadingZero } else { ScanErrorKind::Overflow(most) };
        value.filter(|_| !matches!(digits, [b'0', _, ..])).ok_or(ScanError::new(kind, start))
    };
    let (mut numbers, mut count) = ([0; 3], 0);
    while count == 0 || count < 3 && cursor.eat(b".") {
        numbers[count] = number(&mut cursor, u64::MAX)?;
        count += 1;
    }
    let core = &text[2..cursor.at];
    let label =
        match PHASES.iter().position(|phase| count == 2 && cursor.rest().starts_with(phase.as_bytes())) {
            Some(phase) => {
                cursor.at += PHASES[phase].len();
                let label = &LABELS[phase][number(&mut cursor, MOST_PRERELEASES as u64)? as usize];
                label.split(|&byte| byte == 0).next().unwrap_or_default()
            }
            None if count == 2 && numbers[1] >= 21 => &b"0"[..],
            None => &[],
        };
    // A vendor's suffix plays no part.
    if cursor.eat(b"-") && cursor.run(|byte| byte.is_ascii_alphanumeric() || b".-".contains(byte)).is_empty()
    {
        return Err(cursor.unexpected());
    }
    cursor.end()?;
    Ok((key::of_release(numbers, false) | if label.is_empty() { 0 } else { key::PRERELEASE }, core, label))
}
