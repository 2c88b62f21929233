//! Slips of the fingers: the signs of an operator swapped, or a comma for a dot.

use crate::Dialect;
use crate::text::{Edit, apply};

/// What the author of `text` most likely meant to type, if it has such a slip. `>~1,2` is `~>1.2`.
pub(super) fn retyped(text: &str, dialect: Dialect) -> Option<String> {
    let meant = apply(text, swapped(text, dialect));
    Some(with_dots(&meant).unwrap_or(meant)).filter(|meant| meant != text)
}

/// An edit for each operator whose signs are swapped.
pub(super) fn swapped(text: &str, dialect: Dialect) -> Vec<Edit> {
    let has = |operator: &str| dialect.rules().syntax.has_operator(operator);
    let tilde = if has("~=") && !has("~") { "~=" } else { "~" };
    let edit = |at: usize| {
        let (_, right) = [(">~", "~>"), ("=~", tilde), ("=!", "!="), ("=^", "^")]
            .into_iter()
            .find(|(typed, _)| text[at..].starts_with(typed))?;
        // In `>=~1.2` the `=` belongs to the `>`.
        (!text[..at].ends_with(['<', '>', '=', '!', '~', '^'])).then(|| Edit::new(at..at + 2, right))
    };
    text.match_indices(['>', '=']).filter_map(|(at, _)| edit(at)).collect()
}

/// `~>1,2` with a dot. Only an operator and one version are taken so: `1,2` and `[1,2)` are two versions.
pub(super) fn with_dots(text: &str) -> Option<String> {
    let version =
        text.trim().strip_prefix(['<', '>', '=', '!', '~', '^'])?.trim_start_matches(['>', '=', ' ']);
    let numbers: Vec<&str> = version.split([',', '.']).collect();
    let is_number = |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    (version.contains(',') && numbers.len() <= 3 && numbers.iter().all(is_number))
        .then(|| text.replace(',', "."))
}
