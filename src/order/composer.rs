//! composer/semver 3.3.2: a version is normalized, and then ordered as PHP's `version_compare` does.

use smallvec::SmallVec;

use super::bytes::{Bytes, Cursor, ascii, push_number};
use super::cause::{Clash, NUMBER, Rule};
use super::encoding::Encoding;
use super::error::{ScanError, ScanErrorKind};

pub(super) const ENCODING: Encoding = Encoding {
    name: "composer",
    letter: 'c',
    encode: |text, bytes| match text {
        // Most versions are up to four plain numbers.
        _ if encode_plain(text, bytes) => Ok(false),
        _ => {
            let mut normalized = Bytes::new();
            write_normalized(text, &mut normalized).map(|()| encode_normalized(ascii(&normalized), bytes))
        }
    },
    steps: &[
        ["-RC1", "", ""],
        ["", ".0", ".1"],
        ["", ".0", ".0"],
        ["", ".0", "-dev"],
        ["", ".0", ".1-dev"],
        ["0", "", ""],
        ["0-dev", "", ""],
        ["-patch", "", ""],
        ["-patch-dev", "", ""],
        ["-alpha-dev", "", ""],
    ],
    most_numbers: 4,
    max_number: i64::MAX as u64,
    // A first number of over five digits is a date.
    max_major: 99_999,
    padding: true,
    rule,
    word_marks: &[BRANCH],
    ..Encoding::BASIC
};

fn rule(clash: &Clash<'_>) -> Rule {
    Rule::usual(match (clash.low, clash.high) {
        (BRANCH, BRANCH) => "branches have no order, so semvm lists them by name",
        (BRANCH, _) => "a branch has no place among versions, so semvm lists it first",
        (0x0f, _) => "Composer drops `stable` only in lower case, and ranks any other spelling below `dev`",
        (_, NUMBER) => "in Composer a further number raises a version",
        _ => "Composer ranks dev, alpha, beta, RC, the release and patch in that order",
    })
}

/// A branch such as `dev-main` has no place among versions, and is put below them all.
const BRANCH: u8 = 0x01;
pub(crate) const ABOVE_BRANCHES: u8 = 0x02;
const END: u8 = 0x14;
/// The word `stable` is dropped only in lower case. In any other, PHP ranks it below all that it knows.
const MARKS: [(&str, u8); 6] =
    [("stable", 0x0f), ("dev", 0x10), ("alpha", 0x11), ("beta", 0x12), ("RC", 0x13), ("patch", 0xff)];

/// What may follow the numbers: a stability with numbers of its own, and then `dev`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Modifier<'t> {
    /// In its normal spelling.
    pub(crate) stability: Option<&'static str>,
    numbers: &'t [u8],
    pub(crate) is_dev: bool,
    is_dropped: bool,
}

impl<'t> Modifier<'t> {
    /// Reads all of `text`.
    pub(crate) fn read(text: &'t [u8]) -> Result<Modifier<'t>, ScanError> {
        const WORDS: [(&str, &str); 9] = [
            ("stable", "stable"),
            ("beta", "beta"),
            ("b", "beta"),
            ("rc", "RC"),
            ("alpha", "alpha"),
            ("a", "alpha"),
            ("patch", "patch"),
            ("pl", "patch"),
            ("p", "patch"),
        ];
        let mut cursor = Cursor::new(text);
        cursor.eat(b"._-");
        let is_dropped = cursor.rest().starts_with(b"stable");
        let stability = cursor.word(b"", &WORDS);
        let start = cursor.at;
        while stability.is_some()
            && matches!(cursor.rest(), [b'0'..=b'9', ..] | [b'.' | b'-', b'0'..=b'9', ..])
        {
            cursor.eat(b".-");
            cursor.digits();
        }
        let numbers = &text[start..cursor.at];
        let is_dev = cursor.word(b".-", &[("dev", ())]).is_some();
        cursor.end().map(|()| Modifier { stability, numbers, is_dev, is_dropped })
    }

    fn append_to(self, normalized: &mut Bytes) {
        if self.is_dropped {
            return;
        }
        if let Some(stability) = self.stability {
            append(normalized, &["-", stability, ascii(self.numbers).trim_start_matches(['.', '-'])]);
        }
        append(normalized, self.is_dev.then_some("-dev").as_slice());
    }
}

fn append(normalized: &mut Bytes, pieces: &[&str]) {
    pieces.iter().for_each(|piece| normalized.extend_from_slice(piece.as_bytes()));
}

/// Four numbers or a date, and then the modifier.
pub(crate) fn normalize(written: &[u8]) -> Result<String, ScanError> {
    let mut normalized = Bytes::new();
    write_normalized(written, &mut normalized).map(|()| ascii(&normalized).to_owned())
}

fn write_normalized(written: &[u8], normalized: &mut Bytes) -> Result<(), ScanError> {
    super::bytes::check_bytes(written, |byte| byte.is_ascii_graphic() && *byte != b'@')?;
    match written.split_at_checked(4).filter(|(head, _)| head.eq_ignore_ascii_case(b"dev-")) {
        Some((_, name)) => {
            super::bytes::check_bytes(name, |byte| !b"*#".contains(byte))
                .map_err(|error| error.moved_by(4))?;
            append(normalized, &["dev-", ascii(name)]);
            return Ok(());
        }
        None if matches!(written, b"master" | b"trunk" | b"default") => {
            append(normalized, &["dev-", ascii(written)]);
            return Ok(());
        }
        None => {}
    }
    let text = &written[..written
        .iter()
        .position(|&byte| byte == b'+')
        .filter(|&plus| plus + 1 < written.len())
        .unwrap_or(written.len())];
    let mut cursor = Cursor::new(text);
    cursor.eat(b"vV");
    let (start, mut numbers) = (cursor.at, SmallVec::<[&[u8]; 4]>::from_elem(cursor.number()?, 1));
    while numbers.len() < 4 && cursor.eat_dot() {
        numbers.push(cursor.digits());
    }
    let dotted = |numbers: &[&[u8]], filler: &str, normalized: &mut Bytes| {
        for (index, dot) in ["", ".", ".", "."].into_iter().enumerate() {
            append(normalized, &[dot, numbers.get(index).map_or(filler, |number| ascii(number))]);
        }
    };
    let classical = Modifier::read(cursor.rest()).map_err(|error| error.moved_by(cursor.at));
    match (classical, date(&text[start..])) {
        (Ok(modifier), _) if numbers[0].len() <= 5 => {
            dotted(&numbers, "0", normalized);
            modifier.append_to(normalized);
        }
        (_, Some((date, modifier))) => {
            normalized.extend(date.iter().map(|&byte| if byte.is_ascii_digit() { byte } else { b'.' }));
            modifier.append_to(normalized);
        }
        (classical, None) => {
            // `1.x-dev` is a branch that ranks above every 1.*.
            const ANY: &str = "9999999";
            while numbers.len() < 4
                && let [b'.', next @ (b'0'..=b'9' | b'x' | b'X' | b'*'), ..] = cursor.rest()
            {
                cursor.at += 1 + usize::from(!next.is_ascii_digit());
                numbers.push(if next.is_ascii_digit() { cursor.digits() } else { ANY.as_bytes() });
            }
            if cursor.word(b".-", &[("dev", ())]).is_none() || !cursor.rest().is_empty() {
                return Err(classical
                    .err()
                    .unwrap_or(ScanError::new(ScanErrorKind::Overflow(99_999), start)));
            }
            dotted(&numbers, ANY, normalized);
            append(normalized, &["-dev"]);
        }
    }
    // PHP would cut a larger number down to the largest that it has.
    let too_large = ascii(normalized)
        .split(|c: char| !c.is_ascii_digit())
        .find(|number| !number.is_empty() && number.parse::<i64>().is_err());
    match too_large.and_then(|number| ascii(text).find(number)) {
        Some(at) => Err(ScanError::new(ScanErrorKind::Overflow(i64::MAX as u64), at)),
        None => Ok(()),
    }
}

/// Four digits, one to six pairs and up to three more digits, with any of `.:-` between the groups.
fn date(text: &[u8]) -> Option<(&[u8], Modifier<'_>)> {
    let length = text.iter().take_while(|byte| b"0123456789.:-".contains(byte)).count();
    let length = text[..length].iter().rposition(u8::is_ascii_digit)? + 1;
    let runs: SmallVec<[usize; 8]> =
        text[..length].split(|byte| !byte.is_ascii_digit()).map(<[u8]>::len).collect();
    let (last, leading) = runs.split_last()?;
    let digits: usize = runs.iter().sum();
    let fits = |extra: usize| {
        let paired = digits.saturating_sub(extra);
        *last >= extra && paired.is_multiple_of(2) && (6..=16).contains(&paired)
    };
    let is_date =
        runs[0] >= 4 && leading.iter().all(|run| *run > 0 && run.is_multiple_of(2)) && (0..=3).any(fits);
    let modifier = Modifier::read(&text[length..]).ok().filter(|_| is_date)?;
    Some((&text[..length], modifier))
}

fn encode_plain(text: &[u8], bytes: &mut Bytes) -> bool {
    let mut numbers = text.split(|&byte| byte == b'.');
    let is_plain = |number: &[u8]| (1..=5).contains(&number.len()) && number.iter().all(u8::is_ascii_digit);
    if !numbers.clone().all(is_plain) || numbers.clone().count() > 4 {
        return false;
    }
    (0..4).for_each(|_| push_number(bytes, numbers.next().unwrap_or(b"0")));
    bytes.push(END);
    true
}

/// Says whether it is a prerelease.
pub(crate) fn encode_normalized(normalized: &str, bytes: &mut Bytes) -> bool {
    if let Some(name) = normalized.strip_prefix("dev-") {
        super::bytes::push_word(bytes, BRANCH, name.bytes());
        return true;
    }
    let (mut cursor, mut is_prerelease) = (Cursor::new(normalized.as_bytes()), false);
    while !cursor.rest().is_empty() {
        match cursor.word(b"", &MARKS) {
            Some(mark) => {
                is_prerelease |= mark < END;
                bytes.push(mark);
            }
            None if cursor.rest()[0].is_ascii_digit() => push_number(bytes, cursor.digits()),
            None => cursor.at += 1,
        }
    }
    bytes.push(END);
    is_prerelease
}
