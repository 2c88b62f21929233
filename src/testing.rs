//! Random input for the unit tests, and a plain model of a version that shares no code with the
//! real one.

use std::cmp::Ordering;

use fastrand::Rng;

use crate::{Dialect, Version};

pub(crate) fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) numbers: Vec<u128>,
    pub(crate) prerelease: &'static str,
}

impl Model {
    /// Numbers are mostly small, and else on the limits of a key's fields and of 64 bits.
    pub(crate) fn random(rng: &mut Rng) -> Model {
        const EDGES: &[u128] = &[
            1023,
            1024,
            0x7ffe,
            0x7fff,
            0x7f_ffff,
            0x80_0000,
            0xff_ffff,
            0x100_0000,
            20240101,
            u64::MAX as u128,
        ];
        const LABELS: &[&str] = &[
            "0",
            "0.0",
            "1",
            "10",
            "9",
            "a",
            "a.0",
            "a.1",
            "a-",
            "rc.2",
            "rc.11",
            "-",
            "99999999999999999999999",
        ];
        let count = pick(rng, &[1, 2, 3, 3, 3, 3, 4, 5]);
        let numbers =
            (0..count).map(|_| if rng.u8(..6) == 0 { pick(rng, EDGES) } else { rng.u128(..3) }).collect();
        Model { numbers, prerelease: if rng.u8(..3) == 0 { pick(rng, LABELS) } else { "" } }
    }

    pub(crate) fn text(&self) -> String {
        let numbers: Vec<String> = self.numbers.iter().map(u128::to_string).collect();
        let hyphen = if self.prerelease.is_empty() { "" } else { "-" };
        format!("{}{hyphen}{}", numbers.join("."), self.prerelease)
    }

    pub(crate) fn spelled(&self, rng: &mut Rng) -> Version {
        let text =
            format!("{}{}{}", pick(rng, &["", "", "v", "0"]), self.text(), pick(rng, &["", "", "+b.1"]));
        Dialect::Universal.parse_version(&text).unwrap()
    }

    pub(crate) fn number(&self, index: usize) -> u64 {
        self.numbers.get(index).map_or(0, |&number| number as u64)
    }

    pub(crate) fn compare(&self, other: &Model) -> Ordering {
        let precedence = |model: &Model| {
            let identifier =
                |text: &'static str| text.parse::<u128>().map_or((1, 0, text), |number| (0, number, ""));
            let numbers: Vec<u64> = (0..5).map(|index| model.number(index)).collect();
            (
                numbers,
                model.prerelease.is_empty(),
                model.prerelease.split('.').map(identifier).collect::<Vec<_>>(),
            )
        };
        precedence(self).cmp(&precedence(other))
    }
}

/// A version, often with a slip or two in it.
pub(crate) fn near_version(rng: &mut Rng) -> String {
    let mut text = match rng.bool() {
        true => Model::random(rng).text(),
        false => [0; 3]
            .map(|_| {
                let digits = rng.u32(1..6);
                rng.u32(..10_u32.pow(digits)).to_string()
            })
            .join("."),
    };
    for _ in 0..pick(rng, &[0, 0, 1, 1, 2]) {
        let at = rng.usize(..=text.len());
        let end = (at + rng.usize(..2)).min(text.len());
        if text.is_char_boundary(at) && text.is_char_boundary(end) {
            text.replace_range(
                at..end,
                pick(rng, &["", ".", "0", "-", "+", "v", "x", "~", "_", " ", "\r", "é", "/", ":"]),
            );
        }
    }
    text
}
