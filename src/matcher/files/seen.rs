//! The output for the records that a thread has seen. An inventory of many machines has the same
//! few packages over and over.

use std::hash::BuildHasher;

use crate::list::hash::KeyHasher;

pub(crate) const GROUP: usize = 32;
const SLOTS: usize = 1 << 17;
const MOST_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, Default)]
struct Slot {
    /// Where the record starts in `bytes`. Its output follows it.
    start: u32,
    output: u32,
    /// Twice their count, and 1 if the package has rules.
    hits: u32,
    length: u16,
    tag: u16,
}

pub(crate) struct Seen {
    hasher: KeyHasher,
    /// A record has two slots, and takes the place of the older one.
    slots: Vec<[Slot; 2]>,
    bytes: Vec<u8>,
    room: usize,
    /// How many more records were known than not, since it was last emptied.
    balance: isize,
}

impl Seen {
    /// An inventory of one machine repeats nothing, and then nothing is kept.
    pub(crate) fn new(threads: usize, may_repeat: bool) -> Seen {
        let room = MOST_BYTES.min(4 * MOST_BYTES / threads);
        Seen {
            hasher: KeyHasher::default(),
            slots: vec![Default::default(); if may_repeat { SLOTS / 2 } else { 0 }],
            bytes: Vec::new(),
            room,
            balance: 0,
        }
    }

    /// The hashes of some records. Touching what they lead to lets the cache misses overlap.
    #[inline]
    pub(crate) fn look_ahead(&self, records: &[(usize, &[u8])]) -> [u64; GROUP] {
        let mut hashes = [0; GROUP];
        if !self.slots.is_empty() {
            hashes
                .iter_mut()
                .zip(records)
                .for_each(|(hash, (_, record))| *hash = self.hasher.hash_one(record));
            let starts = hashes.map(|hash| self.likeliest(hash).start as usize);
            let byte = |at: usize| self.bytes.get(at).copied().unwrap_or(0);
            std::hint::black_box(
                starts.iter().fold(0, |sum, start| sum ^ byte(*start) ^ byte(start + 64) ^ byte(start + 128)),
            );
        }
        hashes
    }

    #[inline]
    fn likeliest(&self, hash: u64) -> Slot {
        let pair = &self.slots[hash as usize % (SLOTS / 2)];
        pair[usize::from(pair[0].tag != (hash >> 48) as u16)]
    }

    /// Adds a record's output to `out` and its hits to `hits`, from memory or else by `work`.
    #[inline]
    pub(crate) fn answer<E>(
        &mut self,
        (record, hash): (&[u8], u64),
        hits: &mut usize,
        out: &mut Vec<u8>,
        work: impl FnOnce(&mut usize, &mut Vec<u8>) -> Result<bool, E>,
    ) -> Result<bool, E> {
        let (false, Ok(length)) = (self.slots.is_empty(), u16::try_from(record.len())) else {
            return work(hits, out);
        };
        let (slot, tag) = (self.likeliest(hash), (hash >> 48) as u16);
        if slot.tag == tag
            && slot.length == length
            && let Some(rest) = self.bytes[slot.start as usize..].strip_prefix(record)
        {
            out.extend_from_slice(&rest[..slot.output as usize]);
            *hits += slot.hits as usize / 2;
            self.balance += 1;
            return Ok(slot.hits % 2 == 1);
        }
        let before = (*hits, out.len());
        let has_rules = work(hits, out)?;
        let (output, pair) = (&out[before.1..], &mut self.slots[hash as usize % (SLOTS / 2)]);
        *pair = [
            Slot {
                start: self.bytes.len() as u32,
                output: output.len() as u32,
                hits: 2 * (*hits - before.0) as u32 + u32::from(has_rules),
                length,
                tag,
            },
            pair[0],
        ];
        self.bytes.extend_from_slice(record);
        self.bytes.extend_from_slice(output);
        self.balance -= 1;
        if self.bytes.len() > self.room {
            // Where most records are new, remembering them only costs.
            self.slots = vec![Default::default(); if self.balance > 0 { SLOTS / 2 } else { 0 }];
            (self.bytes, self.balance) = (Vec::new(), 0);
        }
        Ok(has_rules)
    }
}
