//! The keys of plain versions in any order, from their numbers alone.
//!
//! What an order writes around three numbers depends only on which of them are zero, and on how many
//! bytes each takes. Within such a class, the first eight bytes are a sum: a base, and each number times
//! a stride. The table learns these from the order's own encoder, so an order needs no code for it.

use std::sync::OnceLock;

use super::bytes::{ONE_BYTE, TWO_BYTES};
use super::{Order, key};

/// The least and the greatest number of each size.
const SIZES: [[u64; 2]; 3] = [[0, 0], [1, ONE_BYTE - 1], [ONE_BYTE, TWO_BYTES - 1]];

#[derive(Clone, Copy)]
struct Class {
    base: u64,
    strides: [u64; 3],
    is_wide: bool,
}

impl Class {
    #[inline]
    fn head(&self, numbers: [u64; 3]) -> u64 {
        (0..3).fold(self.base, |sum, at| sum.wrapping_add(numbers[at].wrapping_mul(self.strides[at])))
    }

    /// There is none where a number lies across the end of the eight bytes.
    fn learnt(order: Order, sizes: [[u64; 2]; 3]) -> Option<Class> {
        let encoded = |[major, minor, patch]: [u64; 3]| {
            let mut bytes = super::bytes::Bytes::new();
            let is_prerelease =
                (order.encoding()?.encode)(format!("{major}.{minor}.{patch}").as_bytes(), &mut bytes).ok()?;
            (!is_prerelease).then(|| (key::head(&bytes), bytes.len() > 7))
        };
        let least = sizes.map(|[least, _]| least);
        let (first, is_wide) = encoded(least)?;
        let mut class = Class { base: 0, strides: [0; 3], is_wide };
        for at in (0..3).filter(|&at| least[at] > 0) {
            let mut next = least;
            next[at] += 1;
            class.strides[at] = encoded(next)?.0.wrapping_sub(first);
        }
        class.base = first.wrapping_sub(class.head(least));
        let greatest = sizes.map(|[_, greatest]| greatest);
        (encoded(greatest)? == (class.head(greatest), is_wide)).then_some(class)
    }
}

pub(crate) struct PlainKeys([Option<Class>; 27]);

impl PlainKeys {
    #[inline]
    pub(crate) fn of(order: Order) -> &'static PlainKeys {
        static TABLES: [OnceLock<PlainKeys>; Order::COUNT] = [const { OnceLock::new() }; Order::COUNT];
        TABLES[order as usize].get_or_init(|| {
            PlainKeys(std::array::from_fn(|class| {
                Class::learnt(order, [class / 9, class / 3 % 3, class % 3].map(|size| SIZES[size]))
            }))
        })
    }

    /// This order's key for the version that has the key `semver` in SemVer, if that is plain.
    #[inline]
    pub(crate) fn key(&self, semver: u64) -> Option<u64> {
        let numbers = key::numbers(semver);
        if !key::is_exact(semver) || numbers.iter().any(|&number| number >= TWO_BYTES) {
            return None;
        }
        let size = |number: u64| usize::from(number > 0) + usize::from(number >= ONE_BYTE);
        let class = self.0[9 * size(numbers[0]) + 3 * size(numbers[1]) + size(numbers[2])].as_ref()?;
        Some(key::of_head(class.head(numbers), false, class.is_wide))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quick_key_is_that_of_the_bytes() {
        const PIECES: &[&str] = &[
            "0", "1", "07", "103", "104", "4199", "4200", "20240101", ".0", ".1", ".2", ".", "-", "~", "+",
            ":", "a", "b", "rc", ".dev", ".post", "Z", "_",
        ];
        let mut rng = fastrand::Rng::with_seed(5);
        for order in [Order::Deb, Order::Pep440] {
            let (encoding, mut answered) = (order.encoding().unwrap(), 0);
            for _ in 0..200_000 {
                let text: String =
                    (0..rng.usize(..9)).map(|_| crate::testing::pick(&mut rng, PIECES)).collect();
                if let Some(quick) = (encoding.key)(text.as_bytes()) {
                    let mut bytes = Default::default();
                    let general = (encoding.encode)(text.as_bytes(), &mut bytes).ok();
                    assert_eq!(
                        Some(quick),
                        general.map(|is_early| key::of_bytes(&bytes, is_early)),
                        "{text}"
                    );
                    answered += 1;
                }
            }
            assert!(answered > 5000, "{order:?} {answered}");
        }
    }

    #[test]
    fn the_table_gives_the_encoders_keys() {
        let mut rng = fastrand::Rng::with_seed(21);
        for order in
            crate::Dialect::ALL.iter().map(|dialect| dialect.order()).filter(|&order| order != Order::SemVer)
        {
            let mut answered = 0;
            for _ in 0..20_000 {
                let [major, minor, patch] = [(); 3].map(|()| rng.u64(..5000) >> rng.u32(..13));
                let version = crate::Version::new(major, minor, patch);
                if let Some(key) = PlainKeys::of(order).key(version.key()) {
                    assert_eq!(
                        key,
                        key::of_bytes(&order.bytes(version.bytes()), false),
                        "{order:?} {version}"
                    );
                    answered += 1;
                }
            }
            assert!(answered > 10_000, "{order:?}");
        }
    }
}
