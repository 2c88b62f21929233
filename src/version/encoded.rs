//! Versions of the orders other than SemVer, which hold their bytes beside their text.

use std::cmp::Ordering;

use super::Version;
use super::dotted;
use super::inline::InlineText;
use super::spelling::Spelling;
use crate::order::{Order, key};

impl Version {
    /// What a [`limit`](Version::limit) above a version's local versions adds to its text.
    pub(crate) const LOCALS: &str = "+*";

    pub(crate) fn encoded(order: Order, text: &[u8], bytes: &[u8], is_prerelease: bool) -> Version {
        let text =
            InlineText::Encoded { order, length: text.len() as u32, both: [text, bytes].concat().into() };
        Version { key: key::of_bytes(bytes, is_prerelease), text }
    }

    /// The version for text that the scanner of `order` has accepted.
    #[inline]
    pub(crate) fn scanned_in(order: Order, key: u64, text: &[u8]) -> Version {
        match order {
            Order::SemVer => Version::scanned(key, text),
            _ => Version::encoded(order, text, &order.bytes(text), key & key::PRERELEASE != 0),
        }
    }

    /// A place that versions come ever nearer to, such as the end of 1.0's post-releases. It is no
    /// version itself: its text has a `suffix` with a star, and its bytes end in `mark`.
    pub(crate) fn limit(&self, suffix: &str, mark: u8) -> Version {
        let bytes = [self.order_bytes().split_last().map_or(&[][..], |(_, start)| start), &[mark]].concat();
        Version::encoded(
            self.order(),
            &[self.bytes(), suffix.as_bytes()].concat(),
            &bytes,
            self.is_prerelease(),
        )
    }

    #[inline]
    pub(crate) fn order(&self) -> Order {
        if let InlineText::Encoded { order, .. } = self.text { order } else { Order::SemVer }
    }

    /// One test, where comparing the [`order`](Version::order) takes two.
    #[inline]
    pub(crate) fn is_semver(&self) -> bool {
        !matches!(self.text, InlineText::Encoded { .. })
    }

    /// The bytes that rank it. SemVer has none.
    pub(crate) fn order_bytes(&self) -> &[u8] {
        if let InlineText::Encoded { length, both, .. } = &self.text {
            &both[*length as usize..]
        } else {
            &[]
        }
    }

    /// How another version of its order, as text, compares with it.
    #[inline(never)]
    pub(crate) fn rank_of(&self, text: &[u8]) -> Ordering {
        self.order().bytes(text)[..].cmp(self.order_bytes())
    }

    /// The release of `order` with these numbers, in the one spelling that all orders rank alike:
    /// with three numbers at least, and no zero at the end of more.
    pub(crate) fn plain(numbers: &[u64], order: Order) -> Option<Version> {
        Version::assemble(numbers, "").reread(order)
    }

    /// What `order` makes of the same text.
    pub(crate) fn reread(&self, order: Order) -> Option<Version> {
        let spelling = if order == Order::SemVer { Spelling::ANY } else { Spelling::of(order) };
        Version::spelled(self.as_str(), &spelling).ok()
    }

    /// Whether it equals its numbers alone.
    pub(crate) fn is_plain(&self) -> bool {
        let numbers = dotted(&self.numbers().collect::<Vec<u64>>());
        Version::scanned(0, numbers.as_bytes()).reread(self.order()).as_ref() == Some(self)
    }

    /// The version of `order` that this one stands for: itself, or the same [plain](Self::plain) release.
    pub(crate) fn in_order(&self, order: Order) -> Option<Version> {
        if self.order() == order {
            return Some(self.clone());
        }
        let numbers = self.parts().numbers();
        Version::plain(&numbers, order)
            .filter(|_| Version::plain(&numbers, self.order()).as_ref() == Some(self))
    }

    /// The version that a [`limit`](Version::limit) was made from, or else this one.
    pub(crate) fn stem(&self) -> Version {
        let stem = [Version::LOCALS, ".post*", "-*", ".*"]
            .iter()
            .find_map(|suffix| self.as_str().strip_suffix(suffix));
        stem.and_then(|stem| Version::spelled(stem, &Spelling::of(self.order())).ok())
            .unwrap_or_else(|| self.clone())
    }
}
