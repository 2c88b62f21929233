//! Versions: reading them, and their order.
//!
//! Text such as `v1.2.3-rc.1` goes in, and a [`Version`] comes out, which holds that text and a 64-bit key
//! that ranks it. spelling.rs says what each dialect accepts. word.rs and labelled.rs read the usual
//! versions, and scan.rs any other. encoded.rs is for the orders other than SemVer. inline.rs stores the text, edit.rs and
//! bump.rs make new versions, and sort_key.rs makes keys for databases.

mod bump;
mod edit;
mod encoded;
pub(crate) mod inline;
mod labelled;
pub(crate) mod scan;
mod sort_key;
pub(crate) mod spelling;
#[cfg(test)]
mod tests;
pub(crate) mod word;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

pub use self::bump::Step;
use self::inline::InlineText::{self, Encoded, Long, Short};
use self::spelling::Spelling;
use crate::error::Error;
use crate::order::bytes::{Bytes, ascii};
use crate::order::semver::{self, Parts, identifiers};
use crate::order::{Order, key};

/// A version, with the text that it was read from.
///
/// Equality, order and hashing all follow SemVer 2.0.0 precedence. Spelling and build metadata
/// play no part, and missing numbers are zeros.
///
/// A version that a dialect such as `pypi` or `deb` has read follows that dialect's order instead,
/// and keeps it. Versions of different orders are never equal, and sort by their order first. For
/// such a version the numbers are those that it starts with, and the setters and bumps fail.
///
/// ```
/// use semvm::{Dialect, Version};
///
/// let strict: Version = "1.2.0+b5".parse()?;
/// let short = Dialect::Masterminds.parse_version("v1.2")?;
/// assert_eq!(strict, short);
/// assert_eq!(short.as_str(), "v1.2");
/// assert_eq!(Version::parse("1.2").unwrap_err().to_string(), "column 4: missing patch number");
/// # Ok::<(), semvm::Error>(())
/// ```
#[derive(Clone)]
pub struct Version {
    key: u64,
    text: InlineText,
}

impl Version {
    /// The release `major.minor.patch`.
    pub fn new(major: u64, minor: u64, patch: u64) -> Version {
        Version::assemble(&[major, minor, patch], "")
    }

    /// Reads strict SemVer 2.0.0. [`Dialect::parse_version`](crate::Dialect::parse_version) reads
    /// the other spellings.
    #[inline]
    pub fn parse(text: &str) -> Result<Version, Error> {
        Version::spelled(text, &Spelling::STRICT)
    }

    #[inline(always)]
    pub(crate) fn spelled(text: &str, spelling: &Spelling) -> Result<Version, Error> {
        let (bytes, is_prefixed) = (text.as_bytes(), spelling.prefix && text.starts_with('v'));
        let plain = &bytes[usize::from(is_prefixed)..];
        if spelling.order == Order::SemVer {
            if let Some(word) = word::load(plain)
                && let Some(key) = word::scan(word, plain.len())
            {
                let register =
                    if is_prefixed { u128::from(word) << 8 | u128::from(b'v') } else { word.into() };
                return Ok(Version { key, text: InlineText::from_register(register, text.len()) });
            }
            if bytes.len() <= InlineText::CAPACITY
                && let Some(key) = scan::key_of_longer(bytes, spelling)
            {
                return Ok(Version { key, text: InlineText::short(bytes) });
            }
        }
        // Taking the slow way's result apart lets the compiler keep that of the fast ways in registers. A copy
        // through memory would take as long as the parsing.
        Ok(match Version::unusual(text, spelling)? {
            Version { key, text: Short { length, bytes } } => Version { key, text: Short { length, bytes } },
            Version { key, text: Long(bytes) } => Version { key, text: Long(bytes) },
            Version { key, text: Encoded { order, length, both } } => {
                Version { key, text: Encoded { order, length, both } }
            }
        })
    }

    fn unusual(text: &str, spelling: &Spelling) -> Result<Version, Error> {
        let read = match spelling.order.encoding().filter(|_| text.len() <= spelling.max_length) {
            Some(encoding) => {
                let mut bytes = Bytes::new();
                (encoding.encode)(text.as_bytes(), &mut bytes).map(|is_prerelease| {
                    Version::encoded(spelling.order, text.as_bytes(), &bytes, is_prerelease)
                })
            }
            None => {
                scan::key_or_flaw(text.as_bytes(), spelling).map(|key| Version::scanned(key, text.as_bytes()))
            }
        };
        match read {
            Ok(version) => Ok(version),
            Err(_) if spelling.padding && text.len() <= spelling.max_length && text.trim() != text => {
                Version::unusual(text.trim(), spelling)
            }
            Err(flaw) => Err(flaw.error(text)),
        }
    }

    /// The version for text that SemVer's scanner has accepted.
    #[inline]
    pub(crate) fn scanned(key: u64, text: &[u8]) -> Version {
        Version { key, text: InlineText::new(text) }
    }

    /// The version with these parts, in its canonical spelling. `prerelease` must be valid.
    pub(crate) fn assemble(numbers: &[u64], prerelease: &str) -> Version {
        let numbers = semver::canonical(numbers.into());
        let mut text = dotted(&numbers);
        let mut key = key::of_release([numbers[0], numbers[1], numbers[2]], numbers.len() > 3);
        for (index, identifier) in identifiers(prerelease.as_bytes()).enumerate() {
            text.push(if index == 0 { '-' } else { '.' });
            text.push_str(ascii(identifier.bytes()));
            key |= key::PRERELEASE;
        }
        Version::scanned(key, text.as_bytes())
    }

    /// This version's numbers with another valid prerelease, or with none for the empty one.
    pub(crate) fn relabelled(&self, prerelease: &str) -> Version {
        Version::assemble(&self.parts().numbers(), prerelease)
    }

    /// The first number.
    pub fn major(&self) -> u64 {
        self.number(0)
    }

    /// The second number, or 0.
    pub fn minor(&self) -> u64 {
        self.number(1)
    }

    /// The third number, or 0.
    pub fn patch(&self) -> u64 {
        self.number(2)
    }

    fn number(&self, index: usize) -> u64 {
        match self.key & key::WIDE {
            0 if self.order() == Order::SemVer => key::numbers(self.key)[index],
            _ => self.numbers().nth(index).unwrap_or(0),
        }
    }

    /// Every number that was written, from the major on.
    pub fn numbers(&self) -> impl Iterator<Item = u64> + '_ {
        self.parts().written_numbers()
    }

    /// The prerelease, without its hyphen. It is empty for a release.
    pub fn prerelease(&self) -> &str {
        ascii(self.parts().prerelease)
    }

    /// The build metadata, without its plus sign. It is empty if there is none.
    pub fn build(&self) -> &str {
        ascii(self.parts().build)
    }

    /// Whether the version has a prerelease.
    pub fn is_prerelease(&self) -> bool {
        self.key & key::PRERELEASE != 0
    }

    /// The text as it was written. `Display` prints the same.
    pub fn as_str(&self) -> &str {
        ascii(self.bytes())
    }

    /// Whether `other` can stand in for this version: it is no older, and it keeps every number
    /// up to the first that is not zero.
    pub fn is_compatible_with(&self, other: &Version) -> bool {
        let (ours, theirs) = (self.parts().numbers(), other.parts().numbers());
        let kept = ours.iter().position(|&number| number != 0).map_or(ours.len(), |first| first + 1);
        self.order() == other.order() && other >= self && theirs.starts_with(&ours[..kept])
    }

    #[inline]
    pub(crate) fn key(&self) -> u64 {
        self.key
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    pub(crate) fn parts(&self) -> Parts<'_> {
        match self.order() {
            Order::SemVer => Parts::of(self.bytes()),
            _ => Parts::of_other(self.bytes(), self.is_prerelease()),
        }
    }
}

/// Numbers joined by dots.
pub(crate) fn dotted(numbers: &[u64]) -> String {
    let mut text = String::with_capacity(32);
    for &number in numbers {
        push_digits(&mut text, number);
        text.push('.');
    }
    text.pop();
    text
}

/// `write!` would take longer than the rest of making a bound.
fn push_digits(text: &mut String, number: u64) {
    if number > 9 {
        push_digits(text, number / 10);
    }
    text.push(char::from(b'0' + (number % 10) as u8));
}

impl Ord for Version {
    #[inline]
    fn cmp(&self, other: &Version) -> Ordering {
        match (self.order(), other.order()) {
            (Order::SemVer, Order::SemVer) => {
                Order::SemVer.compare(self.key, other.key, || [self.bytes(), other.bytes()])
            }
            (ours, theirs) => (ours, self.order_bytes()).cmp(&(theirs, other.order_bytes())),
        }
    }
}

impl PartialOrd for Version {
    #[inline]
    fn partial_cmp(&self, other: &Version) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Version {
    #[inline]
    fn eq(&self, other: &Version) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Version {}

impl Hash for Version {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.hash(state);
        if self.order() != Order::SemVer {
            self.order_bytes().hash(state);
        } else if !key::is_exact(self.key) {
            let parts = self.parts();
            parts.numbers().hash(state);
            identifiers(parts.prerelease).for_each(|identifier| identifier.hash(state));
        }
    }
}

impl FromStr for Version {
    type Err = Error;

    #[inline]
    fn from_str(text: &str) -> Result<Version, Error> {
        Version::parse(text)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Version").field(&self.as_str()).finish()
    }
}
