//! The tokens of a Python program, as far as finding its literal strings needs them. Nothing is run.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Token<'t> {
    Name(&'t str),
    /// Within its quotes.
    Text(&'t str),
    /// A string with escapes or fields, whose value is not known.
    Formatted,
    Sign(u8),
}

/// Each token, and whether it is the first of its line.
pub(crate) fn tokens(text: &str) -> Vec<(Token<'_>, bool)> {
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
            _ if byte.is_ascii_whitespace() || byte == b'\\' => (None, 1),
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
