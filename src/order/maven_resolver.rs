//! maven-resolver 1.6.3: runs of numbers and runs of qualifiers take turns, whatever separates them, and
//! each run is padded on its own.

use smallvec::SmallVec;

use super::bytes::{Bytes, Cursor, push_number, push_word, significant};
use super::cause::{Clash, NUMBER, Rule, looks_early};
use super::encoding::Encoding;
use super::error::ScanError;
use super::maven::{self, PRERELEASES};

pub(super) const ENCODING: Encoding = Encoding {
    name: "maven-resolver",
    letter: 'v',
    encode,
    steps: &[
        ["-rc1", "", ""],
        ["", ".0", ".1"],
        ["", ".0", ".1.min"],
        ["-sp", "", ""],
        ["", "-alpha", "-alpha"],
        ["-ga-", "0.", "1"],
        ["", ".0", ".min"],
        [".", "0.", "1"],
    ],
    rule,
    word_marks: &[WORDS[0], WORDS[1]],
    ..Encoding::BASIC
};

/// The marks of a word that Maven does not know, as the first qualifier of a run and as a further one.
const WORDS: [u8; 2] = [FIRST + 9, FURTHER[1] + 9];

fn rule(clash: &Clash<'_>) -> Rule {
    match (clash.low, clash.high) {
        _ if [MIN, ZERO_BEFORE_MIN, MAX].into_iter().any(|mark| clash.has(mark))
            && clash
                .parts
                .iter()
                .any(|part| ["min", "max"].iter().any(|word| part.to_ascii_lowercase().contains(word))) =>
        {
            Rule::usual("`min` and `max` are below and above any number")
        }
        (low, high) if low == high => Rule::AS_TEXT,
        (END, NUMBER) => {
            Rule::usual("a missing number counts as 0, and one after `-` or `_` counts as one after a dot")
        }
        (_, NUMBER) => Rule::usual("in Maven a number outranks a qualifier"),
        (low, high) if WORDS.contains(&high) => {
            Rule::surprising_if(low == END && looks_early(clash.parts[1]), maven::UNKNOWN_QUALIFIERS)
        }
        _ => Rule::usual(maven::QUALIFIERS),
    }
}

const MIN: u8 = 0x08;
const ZERO_BEFORE_MIN: u8 = 0x09;
const END: u8 = 0x10;
const MAX: u8 = 0xa0;
/// The marks of the first qualifier of a run start here, below any number: five prereleases, the
/// release before something lower, `END`, the release before something higher, `sp`, and any other word.
const FIRST: u8 = 0x0a;
/// A further qualifier lies below or above all that may follow its run, by its sign.
const FURTHER: [u8; 2] = [0x01, 0xb0];

#[derive(Clone, Copy, PartialEq)]
enum Item<'t> {
    Min,
    /// Without leading zeros.
    Number(&'t [u8]),
    Max,
    /// Its rank among the prereleases.
    Early(u8),
    Release,
    ServicePack,
    Word(&'t [u8]),
}

impl Item<'_> {
    fn is_number(self) -> bool {
        matches!(self, Item::Min | Item::Number(_) | Item::Max)
    }

    fn is_padding(self) -> bool {
        matches!(self, Item::Number([]) | Item::Release)
    }
}

fn items(text: &[u8]) -> SmallVec<[Item<'_>; 16]> {
    let (mut cursor, mut items) = (Cursor::new(text), SmallVec::new());
    while !cursor.rest().is_empty() {
        let word = cursor.run(|byte| !byte.is_ascii_digit() && !b".-_".contains(byte));
        let digits = if word.is_empty() { cursor.digits() } else { &[] };
        let is_before_digit = cursor.rest().first().is_some_and(u8::is_ascii_digit);
        cursor.eat(b".-_");
        let is = |name: &[u8]| word.eq_ignore_ascii_case(name);
        let early = PRERELEASES
            .iter()
            .enumerate()
            .position(|(rank, name)| is(name) || rank < 3 && is_before_digit && is(&name[..1]));
        items.push(match early.or(is(b"cr").then_some(3)) {
            _ if word.is_empty() => Item::Number(significant(digits)),
            Some(rank) => Item::Early(rank as u8),
            None if is(b"min") && cursor.rest().is_empty() => Item::Min,
            None if is(b"max") && cursor.rest().is_empty() => Item::Max,
            None if is(b"ga") || is(b"final") || is(b"release") => Item::Release,
            None if is(b"sp") => Item::ServicePack,
            None => Item::Word(word),
        });
    }
    items
}

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    maven::check(text)?;
    let mut items = items(text);
    items.truncate(items.iter().rposition(|item| !item.is_padding()).map_or(0, |last| last + 1));
    for (index, &item) in items.iter().enumerate() {
        let rest = &items[index..];
        let sinks = matches!(rest.iter().find(|item| !item.is_padding()), Some(Item::Min | Item::Early(_)));
        let is_first = index == 0 || items[index - 1].is_number();
        let ends_run = rest
            .iter()
            .take_while(|other| other.is_number() == item.is_number())
            .all(|other| other.is_padding());
        let mark = |rank: u8| rank + if is_first { FIRST } else { FURTHER[usize::from(rank > 5)] };
        match item {
            _ if ends_run && (item.is_number() || !is_first) => {}
            Item::Min => bytes.push(MIN),
            Item::Number([]) if sinks => bytes.push(ZERO_BEFORE_MIN),
            Item::Number(digits) => push_number(bytes, digits),
            Item::Max => bytes.push(MAX),
            Item::Early(rank) => bytes.push(mark(rank)),
            Item::Release => bytes.push(mark(if sinks { 5 } else { 7 })),
            Item::ServicePack => bytes.push(mark(8)),
            Item::Word(word) => push_word(bytes, mark(9), word.iter().map(u8::to_ascii_lowercase)),
        }
    }
    bytes.push(END);
    Ok(items.iter().any(|item| matches!(item, Item::Min | Item::Early(_))))
}

/// Whether the library may rank this version in a circle with others: it starts with a qualifier, or
/// goes on after a run that is all padding, as 1-ga-alpha and 1-rc-0-x do.
pub(crate) fn is_odd(text: &[u8]) -> bool {
    let items = items(text);
    let runs: SmallVec<[&[Item<'_>]; 16]> = items.chunk_by(|a, b| a.is_number() == b.is_number()).collect();
    let last = runs.iter().rposition(|run| run.iter().any(|item| !item.is_padding())).unwrap_or(0);
    items.first().is_some_and(|first| !first.is_number())
        || runs[..last].iter().skip(1).any(|run| run.iter().all(|item| item.is_padding()))
        || runs.len() > last + 2
}
