//! A Python program, as far as its literal strings, lists, dictionaries and calls go. Nothing is run.
//!
//! The result is its assignments and calls. Any expression that needs running, such as a comprehension or a
//! formatted string, is [`Expression::Unknown`].

/// Brackets that nest deeper than this are not looked into.
const MOST_LEVELS: usize = 32;

#[derive(Clone, Copy, PartialEq)]
enum Token<'t> {
    Name(&'t str),
    /// Within its quotes.
    Text(&'t str),
    /// A string with escapes or fields, whose value is not known.
    Formatted,
    Sign(u8),
}

/// Each token, and whether it is the first of its line.
fn tokens(text: &str) -> Vec<(Token<'_>, bool)> {
    let (bytes, mut tokens, mut at, mut is_first) = (text.as_bytes(), Vec::new(), 0, true);
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    while let Some(&byte) = bytes.get(at) {
        let word = bytes[at..].iter().take_while(|byte| is_word(byte)).count();
        let (token, length) = match bytes.get(at + word) {
            Some(&quote @ (b'"' | b'\''))
                if word <= 2 && bytes[at..at + word].iter().all(|prefix| b"rRuUbBfF".contains(prefix)) =>
            {
                let (inner, length) = string(&text[at + word..], quote);
                let is_plain = !inner.contains(['\\', '{']) && !inner.contains("%s");
                (Some(if is_plain { Token::Text(inner) } else { Token::Formatted }), word + length)
            }
            _ if word > 0 => (Some(Token::Name(&text[at..at + word])), word),
            _ if byte == b'#' => {
                (None, bytes[at..].iter().take_while(|byte| !b"\r\n".contains(byte)).count())
            }
            _ if byte == b'\\' => {
                (None, 1 + bytes[at + 1..].iter().take(2).take_while(|next| b"\r\n".contains(next)).count())
            }
            _ if byte.is_ascii_whitespace() => (None, 1),
            _ => (Some(Token::Sign(byte)), 1),
        };
        is_first |= matches!(byte, b'\n' | b'\r');
        tokens.extend(token.map(|token| (token, std::mem::take(&mut is_first))));
        at += length;
    }
    tokens
}

/// What is within the quotes at the start of `text`, and the length with them. One that is left open
/// runs to the end.
fn string(text: &str, quote: u8) -> (&str, usize) {
    let bytes = text.as_bytes();
    let mark = &bytes[..if bytes.starts_with(&[quote; 3]) { 3 } else { 1 }];
    let mut at = mark.len();
    while at < bytes.len() {
        if bytes[at..].starts_with(mark) {
            return (&text[mark.len()..at], at + mark.len());
        }
        at += 1 + usize::from(bytes[at] == b'\\');
    }
    (&text[..0], text.len())
}

#[derive(Clone)]
pub(crate) enum Expression<'t> {
    Text(&'t str),
    /// Two strings on lines of their own with nothing between them, which Python joins.
    Joined(&'t str, &'t str),
    Name(&'t str),
    /// A list, a tuple or a set.
    List(Vec<Expression<'t>>),
    /// The values of a dictionary, each with its key if that is a plain string.
    Dictionary(Vec<(&'t str, Expression<'t>)>),
    /// The last name of what is called, and the arguments. Those without a keyword have the empty one.
    Call(&'t str, Vec<(&'t str, Expression<'t>)>),
    Sum(Vec<Expression<'t>>),
    Unknown,
}

/// `name = value`, a change such as `name += value` or `name.append(value)`, or an expression on its own.
pub(crate) struct Statement<'t> {
    /// It is empty for an expression.
    pub(crate) name: &'t str,
    pub(crate) value: Expression<'t>,
    /// It is a plain assignment that is not indented, and so always runs.
    pub(crate) is_sure: bool,
}

type Tokens<'a, 't> = &'a [(Token<'t>, bool)];

/// Splits at the tokens that are outside all brackets and for which `is_end` holds. Those start the next part.
fn parts<'a, 't>(tokens: Tokens<'a, 't>, is_end: impl Fn(&(Token<'t>, bool)) -> bool) -> Vec<Tokens<'a, 't>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, token) in tokens.iter().enumerate() {
        if depth == 0 && at > 0 && is_end(token) {
            parts.push(&tokens[std::mem::replace(&mut start, at)..at]);
        }
        depth = match token.0 {
            Token::Sign(b'(' | b'[' | b'{') => depth + 1,
            Token::Sign(b')' | b']' | b'}') => depth.saturating_sub(1),
            _ => depth,
        };
    }
    parts.push(&tokens[start..]);
    parts
}

/// The parts between a sign's occurrences outside brackets.
fn separated<'a, 't>(tokens: Tokens<'a, 't>, sign: u8) -> Vec<Tokens<'a, 't>> {
    let all = parts(tokens, |(token, _)| *token == Token::Sign(sign)).into_iter().enumerate();
    all.map(|(index, part)| &part[usize::from(index > 0)..]).filter(|part| !part.is_empty()).collect()
}

fn expression<'t>(tokens: Tokens<'_, 't>, levels: usize) -> Expression<'t> {
    use Token::{Name, Sign, Text};
    let Some(levels) = levels.checked_sub(1) else { return Expression::Unknown };
    let is_keyword =
        |(token, _): &(Token<'t>, bool)| matches!(token, Name("for" | "if" | "or" | "and" | "lambda"));
    let terms = separated(tokens, b'+');
    if parts(tokens, is_keyword).len() > 1 {
        return Expression::Unknown;
    } else if terms.len() > 1 {
        return Expression::Sum(terms.into_iter().map(|term| expression(term, levels)).collect());
    }
    let keyed = |inner: Tokens<'_, 't>, sign: u8| {
        let item = |item: Tokens<'_, 't>| match item {
            [(Text(key) | Name(key), _), (Sign(between), _), value @ ..] if *between == sign => {
                (*key, expression(value, levels))
            }
            [(Sign(b'*'), _), (Sign(b'*'), _), value @ ..] => ("**", expression(value, levels)),
            _ => ("", expression(item, levels)),
        };
        separated(inner, b',').into_iter().map(item).collect::<Vec<_>>()
    };
    let items = |inner| separated(inner, b',').into_iter().map(|item| expression(item, levels)).collect();
    let groups = parts(tokens, |(token, _)| matches!(token, Sign(b'(' | b'[' | b'{' | b'.')));
    match (tokens, &groups[..]) {
        ([(Text(text), _)], _) => Expression::Text(text),
        ([(Text(first), _), (Text(second), true)], _) => Expression::Joined(first, second),
        ([(Name(name), _)], _) => Expression::Name(name),
        ([(Sign(b'*'), _), rest @ ..], _) => Expression::Sum(vec![expression(rest, levels)]),
        ([(Sign(b'('), _), inner @ .., (Sign(b')'), _)], [_])
            if parts(inner, |token| token.0 == Sign(b',')).len() == 1 =>
        {
            expression(inner, levels)
        }
        ([(Sign(b'(' | b'['), _), inner @ .., (Sign(b')' | b']'), _)], [_]) => Expression::List(items(inner)),
        ([(Sign(b'{'), _), inner @ .., (Sign(b'}'), _)], [_]) => Expression::Dictionary(keyed(inner, b':')),
        (_, [.., [.., (Name(name), _)], [(Sign(b'('), _), inner @ .., (Sign(b')'), _)]]) => {
            Expression::Call(name, keyed(inner, b'='))
        }
        _ => Expression::Unknown,
    }
}

pub(crate) fn statements(text: &str) -> Vec<Statement<'_>> {
    use Token::{Name, Sign};
    let all = tokens(text);
    let statement = |tokens| {
        let (name, value, is_plain) = match separated(tokens, b'=')[..] {
            [&[(Name(name), _)] | &[(Name(name), _), (Sign(b':'), _), ..], value] => {
                (name, expression(value, MOST_LEVELS), true)
            }
            [&[(Name(name), _), (Sign(b'+'), _)], value] => (name, expression(value, MOST_LEVELS), false),
            [&[(Name(name), _), (Sign(b'['), _), (Token::Text(key), _), (Sign(b']'), _), ..], value] => {
                (name, Expression::Dictionary(vec![(key, expression(value, MOST_LEVELS))]), false)
            }
            _ => match (tokens, expression(tokens, MOST_LEVELS)) {
                (&[(Name(name), _), ..], Expression::Call("append", mut items)) if items.len() == 1 => {
                    (name, Expression::List(vec![items.remove(0).1]), false)
                }
                (&[(Name(name), _), ..], Expression::Call("extend" | "update", mut items))
                    if items.len() == 1 && items[0].0.is_empty() =>
                {
                    (name, items.remove(0).1, false)
                }
                (_, value) => ("", value, false),
            },
        };
        let is_unindented = || {
            text[..name.as_ptr().addr() - text.as_ptr().addr()]
                .chars()
                .next_back()
                .is_none_or(|c| c != ' ' && c != '\t')
        };
        Statement { name, value, is_sure: is_plain && is_unindented() }
    };
    parts(&all, |&(token, is_first)| is_first || token == Sign(b';')).into_iter().map(statement).collect()
}
