//! maven-artifact 3.8.7: numbers and qualifiers, in lists that nest at each hyphen and at each change
//! between digits and letters.
//!
//! The library pads the shorter of two versions with an empty item, here called *nothing*. A zero and `final` equal
//! it, `rc` ranks below it, and `sp` above. So whether the zero in 1.0 lowers or raises a version depends on what
//! follows: 1.0.rc1 *sinks* below 1, and 1.0.1 rises above it. Each such item therefore has two marks in the bytes.
//! Where the library ranks them otherwise, it is no order, and [`is_odd`] says so.

use smallvec::SmallVec;

use super::bytes::{Bytes, check_bytes, push_number, push_word, significant};
use super::cause::{Clash, NUMBER, Rule, looks_early};
use super::encoding::Encoding;
use super::error::ScanError;

pub(super) const ENCODING: Encoding = Encoding {
    name: "maven",
    letter: 'm',
    encode,
    steps: &[
        ["-rc1", "", ""],
        ["", ".0", ".1"],
        ["", ".0", ".1-alpha"],
        ["-sp", "", ""],
        ["-sp-alpha", "", ""],
        ["", "-alpha", "-alpha"],
        [".ga", ".ga", ".1"],
        [".ga", ".ga", ".1-alpha"],
        ["", ".alpha", ".alpha.1"],
    ],
    rule,
    word_marks: &[WORD],
    ..Encoding::BASIC
};

fn rule(clash: &Clash<'_>) -> Rule {
    let has_word = |side: usize| clash.parts[side].contains(|c: char| c.is_ascii_alphabetic());
    match (clash.low, clash.high) {
        (WORD, WORD) => Rule::AS_TEXT,
        (..END, NUMBER) => Rule::usual("in Maven a number outranks a qualifier"),
        (..=5, ..=SERVICE_PACK) | (..END, END) => Rule::usual(QUALIFIERS),
        (..END, _) => {
            Rule::usual("a qualifier such as alpha, rc or SNAPSHOT sorts below all that is no prerelease")
        }
        (END, NUMBER) if !has_word(1) => Rule::MISSING_NUMBER,
        (LIST, NUMBER) if !has_word(0) => Rule::usual(BUILDS),
        (END, LIST) if !has_word(1) => Rule::usual(BUILDS),
        (_, NUMBER) => Rule::usual("in Maven a number outranks a qualifier"),
        (_, SERVICE_PACK) => Rule::usual(QUALIFIERS),
        (END, _) if super::cause::letters(clash.parts[1]).eq_ignore_ascii_case("sp") => {
            Rule::usual(QUALIFIERS)
        }
        (END, _) | (_, WORD) => {
            Rule::surprising_if(clash.low == END && looks_early(clash.parts[1]), UNKNOWN_QUALIFIERS)
        }
        _ => Rule::usual("in Maven a part after a hyphen sorts above a qualifier after a dot"),
    }
}

const BUILDS: &str = "a number after a hyphen is a build, above the release and below its next number";

pub(super) const QUALIFIERS: &str =
    "Maven ranks alpha, beta, milestone, rc, SNAPSHOT, the release and sp in that order";
pub(super) const UNKNOWN_QUALIFIERS: &str = "a qualifier that Maven does not know sorts above the release";

/// The qualifiers below a release have the marks 1 to 5.
pub(super) const PRERELEASES: [&[u8]; 5] = [b"alpha", b"beta", b"milestone", b"rc", b"snapshot"];
/// The marks for a release qualifier, a list and a zero, where a prerelease follows.
const SINKING: [u8; 3] = [0x06, 0x07, 0x08];
const END: u8 = 0x10;
const RELEASE: u8 = 0x11;
const SERVICE_PACK: u8 = 0x12;
const WORD: u8 = 0x13;
const LIST: u8 = 0x14;

#[derive(Clone, Copy, PartialEq)]
enum Item<'t> {
    Zero,
    Number(&'t [u8]),
    /// The mark of a qualifier that Maven knows.
    Known(u8),
    Word(&'t [u8]),
    /// The rest is a list of its own.
    List,
}

type Items<'t> = SmallVec<[Item<'t>; 16]>;

fn item(token: &[u8], is_before_digit: bool) -> Item<'_> {
    let is = |name: &[u8]| token.eq_ignore_ascii_case(name);
    let is_initial = |name: &[u8]| is_before_digit && is(&name[..1]);
    if token.first().is_none_or(u8::is_ascii_digit) {
        return if significant(token).is_empty() { Item::Zero } else { Item::Number(token) };
    }
    match PRERELEASES
        .iter()
        .position(|name| is(name))
        .or_else(|| PRERELEASES[..3].iter().position(|name| is_initial(name)))
    {
        Some(rank) => Item::Known(rank as u8 + 1),
        None if is(b"cr") => Item::Known(4),
        None if is(b"ga") || is(b"final") || is(b"release") => Item::Known(RELEASE),
        None if is(b"sp") => Item::Known(SERVICE_PACK),
        None => Item::Word(token),
    }
}

fn items(text: &[u8]) -> Items<'_> {
    let is_nothing = |item: &Item<'_>| matches!(item, Item::Zero | Item::Known(RELEASE));
    // A list loses the nothings at its end, also before a list within it.
    let open = |items: &mut Items<'_>| {
        items.truncate(items.iter().rposition(|item| !is_nothing(item)).map_or(0, |last| last + 1));
        items.push(Item::List);
    };
    let (mut items, mut rest) = (Items::new(), text);
    while let Some(first) = rest.first() {
        let is_number = first.is_ascii_digit();
        let length = rest
            .iter()
            .take_while(|byte| byte.is_ascii_digit() == is_number && !matches!(byte, b'.' | b'-'))
            .count();
        let next = rest.get(length).copied();
        let is_before_digit = next.is_some_and(|next| next.is_ascii_digit());
        if !is_number
            && (next.is_none() || is_before_digit)
            && items.last().is_some_and(|last| *last != Item::List)
        {
            open(&mut items);
        }
        items.push(item(&rest[..length], is_before_digit));
        if next.is_some_and(|next| next != b'.') {
            open(&mut items);
        }
        rest = &rest[length + usize::from(matches!(next, Some(b'.' | b'-')))..];
    }
    items.truncate(
        items.iter().rposition(|item| !is_nothing(item) && *item != Item::List).map_or(0, |last| last + 1),
    );
    items
}

/// Whether the first item that is something ranks below nothing.
fn sinks(items: &[Item<'_>]) -> bool {
    let first = items.iter().find(|item| !matches!(item, Item::Zero | Item::Known(RELEASE) | Item::List));
    matches!(first, Some(Item::Known(..END)))
}

/// Any text is a version, but for the signs of a range.
pub(super) fn check(text: &[u8]) -> Result<(), ScanError> {
    check_bytes(text, |byte| {
        byte.is_ascii_graphic() && !matches!(byte, b',' | b'"' | b'(' | b')' | b'[' | b']')
    })
}

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    check(text)?;
    let items = items(text);
    for (index, item) in items.iter().enumerate() {
        let signed = |kind: usize, rising: u8| if sinks(&items[index..]) { SINKING[kind] } else { rising };
        match *item {
            Item::Known(RELEASE) => bytes.push(signed(0, RELEASE)),
            Item::List => bytes.push(signed(1, LIST)),
            Item::Zero if sinks(&items[index..]) => bytes.push(SINKING[2]),
            Item::Zero => push_number(bytes, b"0"),
            Item::Number(digits) => push_number(bytes, digits),
            Item::Known(mark) => bytes.push(mark),
            Item::Word(word) => push_word(bytes, WORD, word.iter().map(u8::to_ascii_lowercase)),
        }
    }
    bytes.push(END);
    Ok(items.iter().any(|item| matches!(item, Item::Known(..END))))
}

/// Whether the library may rank this version in a circle with others: it starts with a qualifier,
/// has one between dots, as 1.0.beta.1, or has a prerelease after an empty list, as 1-final-SNAPSHOT.
pub(crate) fn is_odd(text: &[u8]) -> bool {
    let items = items(text);
    matches!(items.first(), Some(Item::Known(_) | Item::Word(_)))
        || (1..items.len()).any(|index| match (items[index - 1], items[index]) {
            (Item::List, Item::List | Item::Known(RELEASE)) => sinks(&items[index..]),
            (before, Item::Known(_) | Item::Word(_)) => before != Item::List,
            _ => false,
        })
}
