//! Hashing for keys and short texts.

use std::hash::{BuildHasher, Hasher, RandomState};

pub(super) const ODD: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline]
fn folded(left: u64, right: u64) -> u64 {
    let product = u128::from(left) * u128::from(right);
    (product >> 64) as u64 ^ product as u64
}

/// One multiplication for a word or two. The seed is random, so a list that collides in one run is unlikely to in
/// the next. It is no cryptographic hash, and nobody has studied how it stands up to a deliberate attack.
#[derive(Clone, Copy, Debug)]
pub(crate) struct KeyHasher(u64);

impl Default for KeyHasher {
    fn default() -> KeyHasher {
        KeyHasher(RandomState::new().hash_one(0))
    }
}

impl BuildHasher for KeyHasher {
    type Hasher = KeyHasher;

    fn build_hasher(&self) -> KeyHasher {
        *self
    }
}

impl Hasher for KeyHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        if let Some(last) = bytes.last_chunk::<16>() {
            // The pairs do not wait for each other's products.
            let (mut seed, mut sum) = (self.0, 0);
            for pair in bytes.as_chunks::<16>().0.iter().chain([last]) {
                let pair = u128::from_le_bytes(*pair);
                seed = seed.wrapping_add(ODD);
                sum ^= folded(pair as u64 ^ seed, (pair >> 64) as u64 ^ seed.rotate_left(29));
            }
            return self.write_u64(sum);
        }
        bytes.first_chunk().into_iter().for_each(|word| self.write_u64(u64::from_le_bytes(*word)));
        self.write_u64(match bytes.last_chunk() {
            Some(last) => u64::from_le_bytes(*last),
            None => bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        });
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = folded(self.0 ^ word, ODD);
    }

    #[inline]
    fn write_usize(&mut self, length: usize) {
        self.write_u64(length as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
