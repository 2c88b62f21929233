//! The keys of plain versions in any order, from their numbers alone.
//!
//! What an order writes around up to four numbers depends only on how many there are, which of them are
//! zero, and how many bytes each takes. Within such a class, the first eight bytes are a sum: a base, and each
//! number times a stride. The table learns these from the order's own encoder, so an order needs no code for it.

use std::sync::OnceLock;

use super::bytes::{Bytes, ONE_BYTE, TWO_BYTES, reaching};
use super::{Order, key};

/// The least and the greatest of each size, in the dotted form: absent, zero, one byte and two bytes.
pub(crate) const SIZES: [[u64; 2]; 4] = [[0, 0], [1, 1], [2, ONE_BYTE], [ONE_BYTE + 1, TWO_BYTES]];

/// One to four numbers of up to four digits, with no leading zero. Each has 16 bits, the first the lowest,
/// and is raised by one, so that 0 stands for none.
pub(crate) fn dotted(text: &[u8]) -> Option<u64> {
    text.split(|&byte| byte == b'.').enumerate().try_fold(0, |dotted, (index, digits)| {
        let is_usual = index < 4 && matches!(digits, [_] | [b'1'..=b'9', _, ..]) && digits.len() <= 4;
        let add = |sum: u64, digit: &u8| Some(10 * sum + u64::from(char::from(*digit).to_digit(10)?));
        Some(dotted | (is_usual.then_some(digits)?.iter().try_fold(0, add)? + 1) << (16 * index))
    })
}

/// The dotted form of a SemVer key whose numbers have up to four digits.
#[inline]
pub(crate) fn dotted_of_key(key: u64) -> u64 {
    let [major, minor, patch] = key::numbers(key);
    (major + 1) | (minor + 1) << 16 | (patch + 1) << 32
}

#[derive(Clone, Copy)]
pub(crate) struct Class {
    pub(crate) base: u64,
    strides: [u64; 4],
    /// The strides as a shuffle: for each byte of the sum, that of the dotted form which is added there, or 0x80.
    pub(crate) gather: [u8; 8],
    /// The bits that every key has: the wide bit, or all where the class has no sum.
    pub(crate) flags: u64,
}

impl Class {
    const NONE: Class = Class { base: 0, strides: [0; 4], gather: [0x80; 8], flags: u64::MAX };

    #[inline]
    fn head(&self, numbers: [u64; 4]) -> u64 {
        (0..4).fold(self.base, |sum, at| sum.wrapping_add(numbers[at].wrapping_mul(self.strides[at])))
    }

    /// There is none where a number lies across the end of the eight bytes.
    fn learnt(order: Order, sizes: [[u64; 2]; 4]) -> Option<Class> {
        let encoded = |numbers: [u64; 4]| {
            let given = numbers.iter().rposition(|&number| number > 0)? + 1;
            let words: Option<Vec<String>> =
                numbers[..given].iter().map(|number| Some(number.checked_sub(1)?.to_string())).collect();
            let mut bytes = Bytes::new();
            let is_prerelease = (order.encoding()?.encode)(words?.join(".").as_bytes(), &mut bytes).ok()?;
            (!is_prerelease).then(|| (key::head(&bytes), u64::from(bytes.len() > 7)))
        };
        let (least, greatest) = (sizes.map(|[least, _]| least), sizes.map(|[_, greatest]| greatest));
        let (first, flags) = encoded(least)?;
        let mut class = Class { flags, ..Class::NONE };
        for at in (0..4).filter(|&at| least[at] < greatest[at]) {
            let mut next = least;
            next[at] += 1;
            class.strides[at] = encoded(next)?.0.wrapping_sub(first);
            if class.strides[at] != 0 {
                let place = (0..8).find(|place| class.strides[at] == 1 << (8 * place))?;
                for byte in 0..=usize::from(greatest[at] > 0xff) {
                    *class.gather.get_mut(place + byte)? = (2 * at + byte) as u8;
                }
            }
        }
        class.base = first.wrapping_sub(class.head(least));
        (encoded(greatest)? == (class.head(greatest), flags)).then_some(class)
    }
}

/// By two bits for the size of each number.
pub(crate) struct PlainKeys(pub(crate) [Class; 256]);

impl PlainKeys {
    #[inline]
    pub(crate) fn of(order: Order) -> &'static PlainKeys {
        static TABLES: [OnceLock<Box<PlainKeys>>; Order::COUNT] = [const { OnceLock::new() }; Order::COUNT];
        TABLES[order as usize].get_or_init(|| PlainKeys::learnt(order))
    }

    #[cold]
    fn learnt(order: Order) -> Box<PlainKeys> {
        let mut table = Box::new(PlainKeys([Class::NONE; 256]));
        for (index, class) in table.0.iter_mut().enumerate() {
            *class =
                Class::learnt(order, [0, 2, 4, 6].map(|shift| SIZES[index >> shift & 3])).unwrap_or(*class);
        }
        table
    }

    /// The key for a [`dotted`] form. It is `u64::MAX` where the encoder must tell, and for `u64::MAX`.
    #[inline]
    pub(crate) fn key(&self, dotted: u64) -> u64 {
        let reaching_size = |size: usize| reaching(dotted, SIZES[size][0]);
        let [one, two, three] = [reaching_size(1), reaching_size(2), reaching_size(3)];
        let sizes = (two | (one ^ two ^ three) >> 1) >> 14;
        let class = &self.0[(sizes.wrapping_mul(1 << 56 | 1 << 42 | 1 << 28 | 1 << 14) >> 56) as usize];
        let head = class.head([dotted & 0xffff, dotted >> 16 & 0xffff, dotted >> 32 & 0xffff, dotted >> 48]);
        let key = key::of_head(head, false, false) | class.flags;
        std::hint::select_unpredictable(reaching(dotted, TWO_BYTES + 1) == 0, key, u64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_gives_the_encoders_keys() {
        let mut rng = fastrand::Rng::with_seed(21);
        for order in
            crate::Dialect::ALL.iter().map(|dialect| dialect.order()).filter(|&order| order != Order::SemVer)
        {
            let mut answered = 0;
            for _ in 0..20_000 {
                let numbers: Vec<String> =
                    (0..rng.usize(1..=4)).map(|_| (rng.u64(..5000) >> rng.u32(..13)).to_string()).collect();
                let text = numbers.join(".");
                let key = PlainKeys::of(order).key(dotted(text.as_bytes()).unwrap());
                if key != u64::MAX {
                    let mut bytes = Bytes::new();
                    let general = (order.encoding().unwrap().encode)(text.as_bytes(), &mut bytes).ok();
                    assert_eq!(
                        Some(key),
                        general.map(|is_early| key::of_bytes(&bytes, is_early)),
                        "{order:?} {text}"
                    );
                    answered += 1;
                }
            }
            assert!(answered > 10_000, "{order:?}");
        }
    }
}
