//! The orders of versions. A new order is one file, and one row in [`Order`].
//!
//! SemVer packs a version's numbers into a 64-bit key, and settles a tie on the text: see key.rs and
//! semver.rs. Every other order is a function from text to bytes whose plain order is version order. In
//! deb.rs a `~` becomes a byte below the one for the end of the text, so 1.0~rc1 sorts below 1.0. The key,
//! the stored sort key and sorting all follow from those bytes.
//!
//! encoding.rs is the table that such an order fills in, and bytes.rs has the means to read text and write
//! bytes. plain.rs and classes.rs let the vector kernels make keys, and cause.rs says why two versions rank
//! as they do.

mod apk;
pub(crate) mod bytes;
pub(crate) mod cause;
pub(crate) mod classes;
pub(crate) mod composer;
pub(crate) mod conda;
pub(crate) mod deb;
mod encoding;
pub(crate) mod error;
pub(crate) mod gem;
pub(crate) mod go;
pub(crate) mod gradle;
pub(crate) mod key;
pub(crate) mod maven;
pub(crate) mod maven_resolver;
mod nuget;
pub(crate) mod pep440;
pub(crate) mod pep440_bound;
mod pep440_forms;
pub(crate) mod plain;
pub(crate) mod rpm;
pub(crate) mod semver;

use std::cmp::Ordering;

use self::bytes::Bytes;

use self::encoding::Encoding;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Order {
    #[default]
    SemVer,
    Pep440,
    Maven,
    Gem,
    Composer,
    Deb,
    Rpm,
    Apk,
    Conda,
    Gradle,
    NuGet,
    MavenResolver,
}

impl Order {
    pub(crate) const COUNT: usize = Order::MavenResolver as usize + 1;
    #[inline]
    pub(crate) const fn encoding(self) -> Option<&'static Encoding> {
        Some(match self {
            Order::SemVer => return None,
            Order::Pep440 => &pep440::ENCODING,
            Order::Maven => &maven::ENCODING,
            Order::Gem => &gem::ENCODING,
            Order::Composer => &composer::ENCODING,
            Order::Deb => &deb::ENCODING,
            Order::Rpm => &rpm::ENCODING,
            Order::Apk => &apk::ENCODING,
            Order::Conda => &conda::ENCODING,
            Order::Gradle => &gradle::ENCODING,
            Order::NuGet => &nuget::ENCODING,
            Order::MavenResolver => &maven_resolver::ENCODING,
        })
    }

    pub(crate) fn name(self) -> &'static str {
        self.encoding().map_or("SemVer", |encoding| encoding.name)
    }

    /// Whether 1.0 is 1.0.0.
    pub(crate) fn pads(self) -> bool {
        self.encoding().is_none_or(|encoding| encoding.pads)
    }

    /// The epoch of a version, which is empty if it has none, and the rest.
    pub(crate) fn split_epoch(self, text: &str) -> (&str, &str) {
        self.encoding().and_then(|encoding| text.split_once(encoding.epoch?)).unwrap_or(("", text))
    }

    /// The bytes of text that this order has accepted. SemVer has none.
    pub(crate) fn bytes(self, text: &[u8]) -> Bytes {
        let mut bytes = Bytes::new();
        let _ = self.encoding().map(|encoding| (encoding.encode)(text, &mut bytes));
        bytes
    }

    /// Orders two versions by their keys, asking for their texts only to settle a tie.
    #[inline]
    pub(crate) fn compare<'a>(
        self,
        left: u64,
        right: u64,
        texts: impl FnOnce() -> [&'a [u8]; 2],
    ) -> Ordering {
        match key::rank(left).cmp(&key::rank(right)) {
            Ordering::Equal if !key::is_exact(left) => self.settle(left, texts()),
            decided => decided,
        }
    }

    fn settle(self, key: u64, [left, right]: [&[u8]; 2]) -> Ordering {
        match self {
            Order::SemVer => semver::settle(key, left, right),
            _ if key & key::WIDE == 0 => Ordering::Equal,
            _ => self.bytes(left).cmp(&self.bytes(right)),
        }
    }
}
