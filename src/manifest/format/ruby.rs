//! A Gemfile or a gemspec, as far as its method calls with literal arguments go. Nothing is run.
//!
//! `gem "rake", "~> 13", require: false` is a [`Call`] of `gem` with two strings and one option. `s.name = "a"` is a
//! call of `name`. A call also knows whether it surely runs, which it does not under an `if` or in a loop.

#[derive(Clone, Copy, PartialEq)]
enum Token<'t> {
    Name(&'t str),
    /// `name:` or `:name =>`.
    Option(&'t str),
    /// Within its quotes.
    Text(&'t str),
    /// A string with interpolation, a symbol, a heredoc or a pattern.
    Other,
    Sign(u8),
    LineEnd,
}

#[derive(Clone)]
pub(crate) struct Call<'t> {
    pub(crate) method: &'t str,
    /// The arguments before any option, with lists flattened. `None` is one that is no plain string.
    pub(crate) arguments: Vec<Option<&'t str>>,
    /// Each option, with its value if that is a plain string.
    pub(crate) options: Vec<(&'t str, Option<&'t str>)>,
    pub(crate) is_sure: bool,
    /// The methods whose blocks it stands in, such as `group` or `git`.
    pub(crate) within: Vec<&'t str>,
}

/// The blocks that run just once.
const PLAIN_BLOCKS: [&str; 9] =
    ["group", "platforms", "platform", "source", "git", "github", "path", "install_if", "new"];

/// The length of a literal that ends at `closing`, counted from after its opening.
fn literal_length(rest: &[u8], opening: u8, closing: u8) -> usize {
    let (mut at, mut depth, mut fields) = (0, 0, 0);
    while let Some(&byte) = rest.get(at) {
        match byte {
            b'\\' => at += 1,
            b'#' if closing == b'"' && rest.get(at + 1) == Some(&b'{') => fields += 1,
            b'}' if fields > 0 => fields -= 1,
            _ if fields > 0 => {}
            _ if byte == closing && depth == 0 => return at,
            _ => depth += i32::from(byte == opening) - i32::from(byte == closing),
        }
        at += 1;
    }
    rest.len()
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut at, mut heredoc) = (Vec::new(), 0, None::<&str>);
    let word = |from: usize| {
        let length = text
            .bytes()
            .skip(from)
            .take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii())
            .count();
        &text[from..from + length]
    };
    while at < text.len() {
        let rest = &text.as_bytes()[at..];
        let (token, length) = match *rest {
            [b'\n' | b'\r', ..] => {
                // The body of a heredoc, and a comment from `=begin` on, run up to a line with just their mark.
                let mark = heredoc.take().or(rest[1..].starts_with(b"=begin").then_some("=end"));
                let lines = text[at..]
                    .split_inclusive('\n')
                    .take_while(|line| mark.is_some_and(|mark| line.trim() != mark));
                (Some(Token::LineEnd), lines.map(str::len).sum::<usize>().max(1))
            }
            [b'#', ..] => (None, rest.iter().take_while(|byte| !b"\r\n".contains(byte)).count()),
            [b'\\', b'\n', ..] => (None, 2),
            [b';', ..] => (Some(Token::LineEnd), 1),
            [quote @ (b'"' | b'\'' | b'`'), ..] => {
                let inner = &text[at + 1..at + 1 + literal_length(&rest[1..], quote, quote)];
                let is_plain = quote != b'`' && !inner.contains('\\') && !inner.contains("#{");
                (Some(if is_plain { Token::Text(inner) } else { Token::Other }), inner.len() + 2)
            }
            [
                b'%',
                kind @ (b'q' | b'Q' | b'w' | b'W' | b'i' | b'r' | b'x'),
                opening @ (b'(' | b'[' | b'{' | b'<'),
                ..,
            ] => {
                let closing = if opening == b'(' { b')' } else { opening + 2 };
                let inner = &text[at + 3..at + 3 + literal_length(&rest[3..], opening, closing)];
                (Some(if kind == b'q' { Token::Text(inner) } else { Token::Other }), inner.len() + 4)
            }
            [b'/', ..] if matches!(tokens.last(), Some(Token::Sign(b'(' | b',' | b'~'))) => {
                (Some(Token::Other), literal_length(&rest[1..], b'/', b'/') + 2)
            }
            [b'<', b'<', b'~' | b'-', next, ..] if next.is_ascii() => {
                let quotes = usize::from(b"'\"".contains(&next));
                heredoc = Some(word(at + 3 + quotes)).filter(|mark| !mark.is_empty());
                (Some(Token::Other), 3 + 2 * quotes + heredoc.map_or(0, str::len))
            }
            [b':', b':', ..] => (Some(Token::Sign(b'.')), 2),
            [b':', ..] if !word(at + 1).is_empty() => {
                let name = word(at + 1);
                let after = &text[at + 1 + name.len()..];
                match after.trim_start_matches(' ').strip_prefix("=>") {
                    Some(value) => (Some(Token::Option(name)), rest.len() - value.len()),
                    None => (Some(Token::Other), 1 + name.len()),
                }
            }
            _ => match word(at) {
                "" => (Some(Token::Sign(rest[0])).filter(|_| !rest[0].is_ascii_whitespace()), 1),
                name if matches!(rest[name.len()..], [b':', next, ..] if next != b':') => {
                    (Some(Token::Option(name)), name.len() + 1)
                }
                name => (Some(Token::Name(name)), name.len()),
            },
        };
        tokens.extend(token);
        at = (at + length..=text.len()).find(|&next| text.is_char_boundary(next)).unwrap_or(text.len());
    }
    tokens
}

/// A line goes on after a comma or an opening bracket.
fn lines<'a, 't>(tokens: &'a [Token<'t>]) -> impl Iterator<Item = Vec<Token<'t>>> + 'a {
    let mut last = Token::LineEnd;
    let is_end = move |token: &Token<'t>| match (*token, last) {
        (Token::LineEnd, Token::Sign(b',' | b'(' | b'[')) => false,
        _ => {
            last = *token;
            last == Token::LineEnd
        }
    };
    tokens.split(is_end).map(|line| line.iter().copied().filter(|token| *token != Token::LineEnd).collect())
}

pub(crate) fn calls<'t>(text: &'t str) -> Vec<Call<'t>> {
    use Token::{Name, Sign, Text};
    const OPENERS: [&str; 10] =
        ["if", "unless", "case", "while", "until", "for", "def", "begin", "class", "module"];
    let (mut calls, mut blocks) = (Vec::new(), Vec::<&str>::new());
    for line in lines(&tokens(text)) {
        let start = line
            .iter()
            .enumerate()
            .take_while(
                |(at, token)| if at % 2 == 0 { matches!(token, Name(_)) } else { **token == Sign(b'.') },
            )
            .count();
        let method = if let Some(Name(method)) = line[..start].last() { *method } else { "" };
        let end = line
            .iter()
            .skip(start)
            .position(|token| matches!(token, Name("if" | "unless" | "do")))
            .map_or(line.len(), |at| start + at);
        let is_sure = blocks.iter().all(|block| PLAIN_BLOCKS.contains(block))
            && line.get(end).is_none_or(|token| *token == Name("do"));
        let mut call = Call {
            method,
            arguments: Vec::new(),
            options: Vec::new(),
            is_sure,
            within: blocks.iter().rev().take(8).copied().collect(),
        };
        for item in line[start..end].split(|token| *token == Sign(b',')) {
            let item: Vec<Token<'_>> = item
                .iter()
                .copied()
                .filter(|token| !matches!(token, Sign(b'(' | b')' | b'[' | b']' | b'=')))
                .collect();
            let plain = |value: &[Token<'t>]| match *value {
                [Text(text)]
                | [Text(text), Sign(b'.'), Name("freeze")]
                | [Name("Gem"), _, Name("Requirement"), _, Name("new"), Text(text)] => Some(text),
                _ => None,
            };
            match &item[..] {
                [] => {}
                [Token::Option(name), value @ ..] => call.options.push((name, plain(value))),
                value if call.options.is_empty() => call.arguments.push(plain(value)),
                _ => {}
            }
        }
        calls.push(call);
        for (at, token) in line.iter().enumerate().filter(|&(at, _)| at == 0 || line[at - 1] != Sign(b'.')) {
            match *token {
                Name(keyword)
                    if OPENERS.contains(&keyword)
                        && (at == 0 || matches!(line[at - 1], Sign(b'=' | b'('))) =>
                {
                    blocks.push(keyword)
                }
                Name("do") if !OPENERS.contains(&method) => blocks
                    .push(line[..at].iter().find(|token| **token == Name("new")).map_or(method, |_| "new")),
                Sign(b'{') => blocks.push("{"),
                Name("end") | Sign(b'}') => drop(blocks.pop()),
                _ => {}
            }
        }
    }
    calls
}
