//! A text key whose byte order is version order. Users store these, so the format is fixed: see
//! docs/storage.md.

use super::Version;
use crate::order::bytes::ascii;
use crate::order::semver::{Identifier, identifiers};

impl Version {
    /// A text that sorts, byte by byte, as the version does. Equal versions have the same key.
    ///
    /// Keys hold only digits and lower-case letters, and never change between releases.
    ///
    /// ```
    /// use semvm::Version;
    ///
    /// assert_eq!(Version::parse("1.10.0")?.sort_key(), "a1b10a01");
    /// assert!(Version::parse("1.9.0")?.sort_key() < Version::parse("1.10.0-rc.1")?.sort_key());
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn sort_key(&self) -> String {
        if let Some(encoding) = self.order().encoding() {
            return ['z', encoding.letter].into_iter().chain(hexadecimal(self.order_bytes())).collect();
        }
        let parts = self.parts();
        let mut key = String::new();
        for number in parts.numbers() {
            push_number(&mut key, number);
        }
        key.push(if self.is_prerelease() { '0' } else { '1' });
        for identifier in identifiers(parts.prerelease) {
            match identifier {
                Identifier::Number(length, digits) => {
                    key.push('1');
                    push_number(&mut key, length as u64);
                    key.push_str(ascii(digits));
                }
                Identifier::Word(bytes) => {
                    key.extend(hexadecimal(bytes));
                    key.push('0');
                }
            }
        }
        key
    }
}

fn hexadecimal(bytes: &[u8]) -> impl Iterator<Item = char> {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|nibble| char::from_digit(nibble.into(), 16))
}

/// A letter for the count of digits, then the digits.
fn push_number(key: &mut String, number: u64) {
    let digits = number.to_string();
    key.push(char::from(b'a' + digits.len() as u8 - 1));
    key.push_str(&digits);
}
