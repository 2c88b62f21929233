//! Copying records of a few bytes, as most versions are.
//!
//! A general copy is a call that branches on the length, and the lengths in a list cannot be predicted. These copy
//! 16 bytes whatever the length, and then drop those that are too many.

/// `bytes` at the start of `room`, if there are 4 to 15. They go as four words that may overlap.
#[inline(always)]
fn fill(room: &mut [u8; 16], bytes: &[u8]) -> bool {
    let fits = (4..16).contains(&bytes.len());
    if fits {
        for at in [0, 4, 8, 12].map(|at| at.min(bytes.len() - 4)) {
            room[at..at + 4].copy_from_slice(&bytes[at..at + 4]);
        }
    }
    fits
}

/// As `out.extend_from_slice(bytes)`.
#[inline(always)]
pub(crate) fn append(out: &mut Vec<u8>, bytes: &[u8]) {
    let start = out.len();
    out.extend_from_slice(&[0; 16]);
    if out.last_chunk_mut().is_some_and(|room| fill(room, bytes)) {
        out.truncate(start + bytes.len());
    } else {
        out.truncate(start);
        out.extend_from_slice(bytes);
    }
}

/// Records that are read back in another order. A short one is found with a single look into memory.
#[derive(Default)]
pub(super) struct Slots {
    /// A short record, with its length in the last byte. If that is 0, the first eight bytes are a range of `long`.
    slots: Vec<[u8; 16]>,
    long: Vec<u8>,
}

impl Slots {
    #[inline(always)]
    pub(super) fn push(&mut self, record: &[u8]) {
        self.slots.push([0; 16]);
        let Some(slot) = self.slots.last_mut() else { return };
        if fill(slot, record) {
            slot[15] = record.len() as u8;
        } else {
            slot[..4].copy_from_slice(&(self.long.len() as u32).to_le_bytes());
            self.long.extend_from_slice(record);
            slot[4..8].copy_from_slice(&(self.long.len() as u32).to_le_bytes());
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, position: usize) -> &[u8] {
        let slot = &self.slots[position];
        let bound = |word: usize| u32::from_le_bytes(slot.as_chunks().0[word]) as usize;
        if slot[15] == 0 { &self.long[bound(0)..bound(1)] } else { &slot[..slot[15].into()] }
    }

    /// Appends a record and a line feed.
    #[inline(always)]
    pub(super) fn write_line(&self, position: usize, out: &mut Vec<u8>) {
        let (slot, start) = (&self.slots[position], out.len());
        if slot[15] == 0 {
            out.extend_from_slice(self.get(position));
        } else {
            out.extend_from_slice(slot);
            out.truncate(start + usize::from(slot[15]));
        }
        out.push(b'\n');
    }

    pub(super) fn clear(&mut self) {
        self.slots.clear();
        self.long.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn records_of_any_length_are_copied_whole() {
        let mut rng = fastrand::Rng::with_seed(32);
        let records: Vec<Vec<u8>> =
            (0..2000).map(|_| (0..rng.usize(..40)).map(|_| rng.u8(..)).collect()).collect();
        let (mut slots, mut appended, mut lines) = (Slots::default(), Vec::new(), Vec::new());
        for (position, record) in records.iter().enumerate() {
            append(&mut appended, record);
            slots.push(record);
            slots.write_line(position, &mut lines);
            assert_eq!(slots.get(position), record);
        }
        assert_eq!(appended, records.concat());
        assert_eq!(lines, [records.join(&b'\n'), vec![b'\n']].concat());
    }
}
