//! PEP 440, as packaging 26.4 orders it: `1!2.0rc1.post2.dev3+local`.

use super::bytes::{
    Bytes, Cursor, EACH, Head, ONE_BYTE, ZERO, push_number, push_word, reaching, significant,
};
use super::cause::{Clash, NUMBER, Rule, letters};
use super::classes::Classes;
use super::encoding::Encoding;
use super::error::ScanError;

pub(super) const ENCODING: Encoding = Encoding {
    name: "pypi",
    letter: 'p',
    encode,
    steps: &[
        ["rc1", "", ""],
        ["", ".0", ".1"],
        [".dev0", "", ""],
        ["", ".0", ".1.dev0"],
        [".post0", "", ""],
        [".post0.dev0", "", ""],
        ["+", "0", "a"],
        [".", "0", "a"],
    ],
    normal: Some(super::pep440_forms::normal),
    next_prerelease: Some(super::pep440_forms::next_prerelease),
    epoch: Some('!'),
    padding: true,
    rule,
    word_marks: &[WORD],
    ..Encoding::BASIC
};

fn rule(clash: &Clash<'_>) -> Rule {
    Rule::usual(match (clash.low, clash.high) {
        (WORD, WORD) => "the words of a local version are compared as text",
        (WORD, _) => "in a local version, a number outranks a word",
        (0, _) => "a further part raises a local version",
        (_, NUMBER) => return Rule::MISSING_NUMBER,
        (END, LOCAL) | (LOCAL, POST) => {
            "a local version sorts just above its release, and below any post-release"
        }
        (_, POST) if clash.parts[1].starts_with('-') && letters(clash.parts[1]).is_empty() => {
            "a hyphen and a number make a post-release"
        }
        _ => "PEP 440 ranks dev, a, b, rc, the release and post in that order",
    })
}

// What may follow a number, in rising order. All are below a further number.
const WORD: u8 = 0x01;
const DEV: u8 = 0x10;
const PHASES: [(&str, u8); 8] = [
    ("alpha", 0x11),
    ("a", 0x11),
    ("beta", 0x12),
    ("b", 0x12),
    ("preview", 0x13),
    ("pre", 0x13),
    ("c", 0x13),
    ("rc", 0x13),
];
pub(super) const END: u8 = 0x14;
const LOCAL: u8 = 0x15;
/// In place of the last byte of a version, this stands above its local versions.
pub(crate) const ABOVE_LOCALS: u8 = 0x16;
const POST: u8 = 0x17;
/// And this above its post-releases.
pub(crate) const ABOVE_POSTS: u8 = 0x18;

const SEPARATORS: &[u8] = b"._-";

/// Which parts a version has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Outline {
    /// Where the epoch and the dotted numbers end.
    pub(crate) release_end: usize,
    pub(crate) is_pre: bool,
    pub(crate) is_post: bool,
    pub(crate) is_dev: bool,
    pub(crate) is_local: bool,
}

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    read(text, bytes).map(|outline| outline.is_pre || outline.is_dev)
}

#[inline]
pub(crate) fn read(text: &[u8], bytes: &mut Bytes) -> Result<Outline, ScanError> {
    let mut cursor = Cursor::new(text);
    cursor.eat(b"vV");
    let mut number = cursor.number()?;
    let epoch = if cursor.eat(b"!") { std::mem::replace(&mut number, cursor.number()?) } else { b"0" };
    push_number(bytes, epoch);
    let mut kept = bytes.len();
    loop {
        push_number(bytes, number);
        if !significant(number).is_empty() {
            kept = bytes.len();
        }
        if !cursor.eat_dot() {
            break;
        }
        number = cursor.digits();
    }
    bytes.truncate(kept);
    let mut outline = Outline { release_end: cursor.at, ..Outline::default() };
    if !cursor.rest().is_empty() {
        let mut part = |cursor: &mut Cursor<'_>, mark: Option<u8>| {
            mark.inspect(|&mark| {
                cursor.eat(SEPARATORS);
                bytes.push(mark);
                push_number(bytes, cursor.digits());
            })
            .is_some()
        };
        let phase = cursor.word(SEPARATORS, &PHASES);
        outline.is_pre = part(&mut cursor, phase);
        let bare_post = matches!(cursor.rest(), [b'-', b'0'..=b'9', ..]).then_some(POST);
        let post =
            bare_post.or_else(|| cursor.word(SEPARATORS, &[("post", POST), ("rev", POST), ("r", POST)]));
        outline.is_post = part(&mut cursor, post);
        let dev = cursor.word(SEPARATORS, &[("dev", DEV)]);
        outline.is_dev = part(&mut cursor, dev);
        outline.is_local = cursor.eat(b"+");
    }
    if outline.is_local {
        local(&mut cursor, bytes)?;
    } else {
        bytes.push(END);
    }
    cursor.end().map(|()| outline)
}

/// The key of a version in normal form with up to four numbers of one byte each, and then one phase.
/// `dotted` gives the [form](super::plain::dotted) of the first so many bytes, or `u64::MAX`.
#[inline(always)]
pub(crate) fn key(
    window: &[u8; 64],
    length: usize,
    classes: &Classes,
    dotted: &impl Fn(&[u8; 16], usize) -> u64,
) -> Option<u64> {
    // The phase is unpredictable, so its length picks the one word that it may be. `b` takes the place of 3.
    const WORDS: [(u64, u8); 5] = [
        (sealed(b"a"), PHASES[1].1),
        (sealed(b"rc"), PHASES[7].1),
        (sealed(b"b"), PHASES[3].1),
        (sealed(b".dev"), DEV),
        (sealed(b".post"), POST),
    ];
    // It starts at the first byte that is neither a digit nor a dot before one, and ends before the last digits.
    let others = !classes.digits & ((1 << length) - 1);
    let start = (others & !(classes.dots & classes.digits >> 1)).trailing_zeros() as usize;
    let last = others.checked_ilog2()? as usize;
    let seal = 1 << (8 * last.checked_sub(start).filter(|&more| more < WORDS.len())? + 8);
    let word = u64::from_le_bytes(*window[start..].first_chunk()?) & (seal - 1) | seal;
    let place = last - start + 2 * usize::from(word == WORDS[2].0);
    let &(_, mark) = WORDS.get(place).filter(|known| known.0 == word)?;

    let numbers = dotted(window.first_chunk()?, start);
    // In the dotted form, each is raised by one.
    (reaching(numbers, ONE_BYTE + 1) == 0).then_some(())?;
    let bytes = numbers + (u64::from(ZERO) - 1) * EACH;
    let pairs = (bytes | bytes >> 8) & 0xffff_0000_ffff;
    let mut head = Head::default();
    head.push(ZERO);
    // Zeros at the end of a release are dropped.
    head.push_bytes(pairs | pairs >> 16, 4 - reaching(numbers, 2).leading_zeros() / 16);
    head.push(mark);
    head.push_any_digits(window[last + 1..].first_chunk()?, length - last - 1)?;
    head.push(END);
    Some(head.key(mark < END))
}

/// Up to seven bytes as a number, the first lowest, with a 1 after them.
const fn sealed(word: &[u8]) -> u64 {
    match word {
        [] => 1,
        [first, rest @ ..] => *first as u64 | sealed(rest) << 8,
    }
}

fn local(cursor: &mut Cursor<'_>, bytes: &mut Bytes) -> Result<(), ScanError> {
    bytes.push(LOCAL);
    loop {
        match cursor.run(u8::is_ascii_alphanumeric) {
            [] => return Err(cursor.unexpected()),
            digits if digits.iter().all(u8::is_ascii_digit) => push_number(bytes, digits),
            word => push_word(bytes, WORD, word.iter().map(u8::to_ascii_lowercase)),
        }
        if !cursor.eat(SEPARATORS) {
            bytes.push(0);
            return Ok(());
        }
    }
}
