//! node-semver's loose mode, in which npm reads dependencies.
//!
//! The library takes a range word by word, forgives the spelling of each, and drops those that it
//! still cannot read. No tree describes that, so this file writes the strict range that is left.

use crate::Options;
use crate::lower::rules::Loosened;
use crate::text::is_blank;

/// A version as loosely written, without the `v` and `=` that may lead it.
struct Loose<'a> {
    /// The numbers before any wildcard, with their leading zeros.
    numbers: Vec<&'a str>,
    number_after_wildcard: bool,
    prerelease: &'a str,
}

/// What the library makes of a word.
enum Word {
    Comparison(String),
    /// It stands for every version, and keeps its branch alive only as the first or last word.
    Blank,
    Dropped,
}

pub(super) fn loosen(text: &str, options: Options) -> Loosened {
    let words: Vec<&str> =
        text.split(|c| is_blank(c) && c != '\u{85}').filter(|word| !word.is_empty()).collect();
    let (mut branches, mut dropped) = (Vec::new(), Vec::new());
    for branch in words.join(" ").split("||") {
        let branch = without_builds(branch.trim_matches(' '));
        let branch = with_operators_attached(&hyphen_range(&branch, options).unwrap_or(branch));
        let words: Vec<&str> = branch.split(' ').collect();
        let (mut kept, mut is_alive) = (Vec::new(), false);
        for (index, &written) in words.iter().enumerate() {
            match word(written, options) {
                Word::Comparison(comparison) => kept.push(comparison),
                Word::Blank => is_alive |= index == 0 || index == words.len() - 1,
                Word::Dropped => dropped.push(written.to_owned()),
            }
        }
        if is_alive || !kept.is_empty() {
            branches.push(kept.join(" "));
        }
    }
    Loosened { text: (!branches.is_empty()).then(|| branches.join(" || ")), dropped }
}

fn is_label(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'-'
}

/// The length of the dotted identifiers at the start of `text`.
fn labels_length(text: &[u8]) -> usize {
    let run =
        |from: usize| text.get(from..).unwrap_or_default().iter().take_while(|byte| is_label(byte)).count();
    let mut end = run(0);
    while end > 0 && text.get(end) == Some(&b'.') && run(end + 1) > 0 {
        end += 1 + run(end + 1);
    }
    end
}

fn without_builds(text: &str) -> String {
    let mut pieces = text.split('+');
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let length = labels_length(piece.as_bytes());
        kept.extend([if length == 0 { "+" } else { "" }, &piece[length..]]);
    }
    kept
}

fn hyphen_range(branch: &str, options: Options) -> Option<String> {
    let (from, to) = branch.trim_matches(' ').split_once(" - ")?;
    let from = from.trim_end_matches(' ');
    let (low, high) = (Loose::read(from)?, Loose::read(to)?);
    let lower = match low.numbers.len() {
        0 => String::new(),
        3 if options.include_prerelease && low.prerelease.is_empty() => format!(">={from}-0"),
        3 => format!(">={from}"),
        _ => format!(">={}", low.numbers.join(".")),
    };
    let upper = match high.numbers[..] {
        [] => String::new(),
        [major, minor, patch] if high.prerelease.is_empty() && options.include_prerelease => {
            format!(
                "<{major}.{minor}.{}-0",
                patch.parse::<u64>().map_or(u64::MAX, |patch| patch.saturating_add(1))
            )
        }
        [_, _, _] if high.prerelease.is_empty() => format!("<={}", to.trim_start_matches(' ')),
        _ => format!("<={}", high.strict()),
    };
    Some(format!("{lower} {upper}").trim_matches(' ').to_owned())
}

/// Closes the gap in `>= 1`, `~ 1` and `^ 1`. Where a comparison has several, it is only the first.
fn with_operators_attached(branch: &str) -> String {
    let bytes = branch.as_bytes();
    let (mut joined, mut copied, mut at) = (String::new(), 0, 0);
    while at < bytes.len() {
        let start = at;
        at += usize::from(matches!(bytes[at], b'<' | b'>'));
        at += bytes[at..].iter().take_while(|byte| b"v= ".contains(byte)).count();
        let length = version_length(&bytes[at..]);
        let gap = [&b" "[..], b"<>", b"="].iter().fold(start, |gap, marks| {
            gap + usize::from(bytes.get(gap).is_some_and(|byte| marks.contains(byte)))
        });
        if length > 0 && bytes[gap] == b' ' {
            joined.push_str(&branch[copied..gap]);
            copied = gap + 1;
        }
        at = (at + length).max(start + 1);
    }
    joined.push_str(&branch[copied..]);
    let mut pieces = joined.split(' ');
    let mut attached = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if attached.ends_with("~>") {
            attached.pop();
        } else if !attached.ends_with(['~', '^']) {
            attached.push(' ');
        }
        attached.push_str(piece);
    }
    attached
}

/// How much of the start of `text` looks like a version.
fn version_length(text: &[u8]) -> usize {
    let part = |at: usize| match text.get(at) {
        Some(b'x' | b'X' | b'*') => 1,
        _ => text.get(at..).unwrap_or_default().iter().take_while(|byte| byte.is_ascii_digit()).count(),
    };
    let mut end = part(0);
    for _ in 0..2 {
        if end == 0 || text.get(end) != Some(&b'.') || part(end + 1) == 0 {
            return end;
        }
        end += 1 + part(end + 1);
    }
    let is_whole = !text[..end].iter().any(|byte| b"xX*".contains(byte));
    if is_whole || text.get(end) == Some(&b'-') { end + labels_length(&text[end..]) } else { end }
}

fn word(written: &str, options: Options) -> Word {
    if let Some(comparison) = comparison(written, options) {
        return comparison;
    }
    // As a last resort the library deletes one star, with its operator.
    let starless = match written.split_once('*') {
        Some((before, after)) => {
            let before = before.strip_suffix('=').unwrap_or(before);
            without_builds(&format!("{}{after}", before.strip_suffix(['<', '>']).unwrap_or(before)))
        }
        None => written.to_owned(),
    };
    let is_whole =
        Loose::read(starless.trim_start_matches(['<', '>'])).is_some_and(|rest| rest.numbers.len() == 3);
    match comparison(&starless, options) {
        Some(comparison) if is_whole => comparison,
        _ if starless.is_empty() => Word::Blank,
        _ => Word::Dropped,
    }
}

fn comparison(written: &str, options: Options) -> Option<Word> {
    let operators = ["^", "~>", "~", ">=", "<=", ">", "<", ""];
    let op = operators.into_iter().find(|op| written.starts_with(op))?;
    let version = Loose::read(&written[op.len()..])?;
    let is_range = op.starts_with(['^', '~']);
    if version.number_after_wildcard && !is_range {
        return None;
    }
    let strict = version.strict();
    // The library looks for the text `0`, so `00` is no zero to it.
    let is_odd_zero = |number: &str| number.len() > 1 && number.bytes().all(|digit| digit == b'0');
    let mut text = match (op, &version.numbers[..]) {
        ("<" | ">", []) => "<0.0.0-0".to_owned(),
        (_, []) => return Some(Word::Blank),
        ("^", [major, _, ..]) if is_odd_zero(major) => format!(">={strict} <1"),
        ("^", ["0", minor, _]) if is_odd_zero(minor) => format!("~{strict}"),
        _ => format!("{op}{strict}"),
    };
    // It deletes the bound `>=0.0.0`, and keeps any other spelling of it.
    let is_whole = version.numbers.len() == 3;
    let starts_at_zero = (is_range || op == ">=" || op.is_empty() && !is_whole)
        && strict.bytes().all(|byte| byte == b'0' || byte == b'.');
    let is_respelled = version.numbers.iter().any(|number| is_odd_zero(number))
        || op == ">=" && is_whole && written != ">=0.0.0";
    if starts_at_zero && is_respelled && !options.include_prerelease {
        text.push_str(" >=v0.0.0");
    }
    Some(Word::Comparison(text))
}

impl<'a> Loose<'a> {
    fn read(text: &'a str) -> Option<Loose<'a>> {
        let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let mut parts: Vec<&str> = text.trim_start_matches(['v', '=', ' ']).splitn(3, '.').collect();
        let mut prerelease = "";
        if let [_, _, last] = &mut parts[..] {
            let digits = last.bytes().take_while(u8::is_ascii_digit).count();
            // The hyphen is optional, so 1.2.34.5 is 1.2.3-4.5.
            let borrowed = usize::from(digits > 1 && last[digits..].starts_with('.'));
            (*last, prerelease) = last.split_at_checked((digits - borrowed).max(1))?;
            if labels_length(prerelease.as_bytes()) != prerelease.len() {
                return None;
            }
            let after_hyphen = prerelease.strip_prefix('-').filter(|rest| labels_length(rest.as_bytes()) > 0);
            prerelease = after_hyphen.unwrap_or(prerelease);
        }
        let given = parts.iter().take_while(|part| is_number(part)).count();
        let number_after_wildcard = parts[given..].iter().any(|part| is_number(part));
        parts.iter().all(|part| is_number(part) || matches!(*part, "x" | "X" | "*")).then(|| Loose {
            numbers: parts[..given].to_vec(),
            number_after_wildcard,
            prerelease: if given == 3 { prerelease } else { "" },
        })
    }

    fn strict(&self) -> String {
        let dotted = |parts: &mut dyn Iterator<Item = &'a str>| {
            let plain = |part: &'a str| match part.bytes().all(|byte| byte.is_ascii_digit()) {
                true => &part[(part.len() - part.trim_start_matches('0').len()).min(part.len() - 1)..],
                false => part,
            };
            parts.map(plain).collect::<Vec<&str>>().join(".")
        };
        let numbers = dotted(&mut self.numbers.iter().copied());
        match self.prerelease {
            "" => numbers,
            labels => format!("{numbers}-{}", dotted(&mut labels.split('.'))),
        }
    }
}
