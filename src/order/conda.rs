//! conda 26.7: `epoch!version+local`. Dots part components, in which numbers and words take turns. Zeros
//! pad both levels, and a word is below any number, but for `post`, which is above all.

use smallvec::SmallVec;

use super::bytes::{Bytes, Cursor, check_bytes, push_number, push_word, significant};
use super::cause::{Clash, Rule, looks_early};
use super::encoding::Encoding;
use super::error::{ScanError, ScanErrorKind};

pub(super) const ENCODING: Encoding = Encoding {
    name: "conda",
    letter: 'o',
    encode: |text, bytes| write(text, bytes, Reach::Whole),
    steps: &[
        ["rc1", "", ""],
        ["", ".0", ".1"],
        ["", ".0", ".1a"],
        ["", ".0", ".a"],
        ["+", "0.", "1"],
        ["+", "0.", "a"],
        ["dev", "0dev", ""],
        ["post", "0post", ""],
    ],
    rule,
    word_marks: &[WORD],
    epoch: Some('!'),
    padding: true,
    ..Encoding::BASIC
};

fn rule(clash: &Clash<'_>) -> Rule {
    let is_dev = super::cause::letters(clash.parts[0]).eq_ignore_ascii_case("dev");
    match (clash.low, clash.high) {
        (WORD, WORD) if is_dev => Rule::usual("`dev` sorts below the other words"),
        (WORD, WORD) => Rule::AS_TEXT,
        (_, POST) => Rule::usual("`post` sorts above any number or other word"),
        (WORD | ZERO_AND_WORD | ZERO_BEFORE_WORD, _) if clash.shared.contains(&END) => {
            Rule::usual("a local version counts where the rest is the same, and a word lowers it")
        }
        (WORD | ZERO_AND_WORD | ZERO_BEFORE_WORD, _) => Rule::surprising_if(
            clash.parts[1].is_empty() && !looks_early(clash.parts[0]),
            "in conda any word but `post` marks a prerelease, and sorts below a number in its place",
        ),
        _ if clash.parts[1].starts_with(['_', '-']) => {
            Rule::usual("in conda a number after `_` or `-` counts as one after a dot")
        }
        _ => Rule::MISSING_NUMBER,
    }
}

/// After a number, a word is below the next component and `post` above it.
const WORD: u8 = 0x01;
const POST: u8 = 0xf0;
/// A component that is a zero and then a word, and one of only zeros that leads up to such a one.
const ZERO_AND_WORD: u8 = 0x10;
const ZERO_BEFORE_WORD: u8 = 0x11;
const END: u8 = 0x12;

/// How much of a version is written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    Whole,
    /// The place below all versions that start as it does.
    Start,
    /// The place above them.
    End,
}

/// A number, which is empty for 0, and the word after it, if any.
type Pair<'t> = (&'t [u8], &'t [u8]);

pub(crate) fn write(text: &[u8], bytes: &mut Bytes, reach: Reach) -> Result<bool, ScanError> {
    // A hyphen is an underscore, where there is none.
    let has_underscore = text.contains(&b'_');
    check_bytes(text, |byte| {
        byte.is_ascii_alphanumeric() || b"*.+!_".contains(byte) || *byte == b'-' && !has_underscore
    })?;
    let mut cursor = Cursor::new(text);
    let epoch = cursor.digits();
    let has_epoch = !epoch.is_empty() && cursor.eat(b"!");
    push_number(bytes, if has_epoch { epoch } else { b"0" });
    cursor.at *= usize::from(has_epoch);
    let has_local = text.contains(&b'+');
    let mut has_word = components(&mut cursor, bytes, if has_local { Reach::Whole } else { reach }, true)?;
    if cursor.eat(b"+") {
        has_word |= components(&mut cursor, bytes, reach, false)?;
    } else {
        bytes.push(END);
    }
    cursor.end().map(|()| has_word)
}

fn components(
    cursor: &mut Cursor<'_>,
    bytes: &mut Bytes,
    reach: Reach,
    is_public: bool,
) -> Result<bool, ScanError> {
    let mut all: SmallVec<[SmallVec<[Pair<'_>; 2]>; 6]> = SmallVec::new();
    loop {
        let (start, mut pairs) = (cursor.rest(), SmallVec::new());
        loop {
            let number = cursor.digits();
            let (before, letters) = (cursor.rest(), cursor.run(u8::is_ascii_alphabetic).len());
            // An underscore at the very end is part of a word, as in OpenSSL's 1.1_.
            let is_last = is_public && matches!(cursor.rest(), [b'_' | b'-'] | [b'_' | b'-', b'+', ..]);
            cursor.at += usize::from(is_last);
            let word = if letters > 0 || is_last {
                &before[..letters + usize::from(is_last)]
            } else {
                cursor.run(|byte| *byte == b'*')
            };
            pairs.extend((!number.is_empty() || !word.is_empty()).then_some((significant(number), word)));
            if word.is_empty() {
                break;
            }
        }
        if start.len() == cursor.rest().len() {
            return Err(if start.is_empty() {
                cursor.unexpected()
            } else {
                ScanError::new(ScanErrorKind::EmptyIdentifier, cursor.at)
            });
        }
        all.push(pairs);
        if !cursor.eat(b"._-") {
            break;
        }
    }
    let is_post = |word: &[u8]| word.eq_ignore_ascii_case(b"post");
    let ends_in_word = all.last().and_then(|last| last.last()).is_some_and(|(_, word)| !word.is_empty());
    if let Some((_, word)) = all.last_mut().and_then(|last| last.last_mut()).filter(|_| !ends_in_word) {
        *word = match reach {
            Reach::Whole => b"",
            Reach::Start => b"*",
            Reach::End => b"post",
        };
    }
    let is_zero = |pairs: &[Pair<'_>]| matches!(pairs, [([], [])]);
    let sinks = |pairs: &[Pair<'_>]| matches!(pairs[0], ([], word @ [_, ..]) if !is_post(word));
    for (index, pairs) in all.iter().enumerate() {
        let Some(next) = all[index..].iter().find(|pairs| !is_zero(pairs)) else { break };
        for (place, &(number, word)) in pairs.iter().enumerate() {
            match place == 0 && sinks(next) {
                true => bytes.push(if is_zero(pairs) { ZERO_BEFORE_WORD } else { ZERO_AND_WORD }),
                false => push_number(bytes, number),
            }
            match word {
                [] => {}
                _ if is_post(word) => bytes.push(POST),
                _ if word.eq_ignore_ascii_case(b"dev") => push_word(bytes, WORD, *b"DEV"),
                _ => push_word(
                    bytes,
                    WORD,
                    word.iter().map(|&byte| if byte == b'-' { b'_' } else { byte.to_ascii_lowercase() }),
                ),
            }
        }
        match (pairs.last(), reach) {
            (Some((_, [])), _) => {}
            (_, Reach::Start) if index + 1 == all.len() => bytes.push(0),
            (_, Reach::End) if index + 1 == all.len() => {
                bytes.truncate(bytes.len() - usize::from(bytes.last() == Some(&0)));
                bytes.push(0xff);
            }
            _ => push_number(bytes, b"0"),
        }
    }
    bytes.push(END);
    Ok(all.iter().flatten().any(|(_, word)| !word.is_empty() && !is_post(word)))
}
