//! Python's environment markers, such as `python_version < "3.10" and os_name == "nt"`.
//!
//! A marker is evaluated in 120 environments that really exist: Python 3.6 to 3.15 at an early and a late patch
//! release, on three systems and two processors. Two markers meet if one environment satisfies both.

use crate::project::Condition;
use crate::{Constraint, Dialect};

const ENVIRONMENTS: usize = 120;
const ALL: u128 = (1 << ENVIRONMENTS) - 1;
/// A longer marker is not evaluated, which also limits how deeply it nests.
const MOST_TOKENS: usize = 200;

fn variable(name: &str, environment: usize) -> Option<String> {
    let (minor, patch, system, is_arm) =
        (6 + environment / 12, environment / 6 % 2 * 9, environment / 2 % 3, environment % 2);
    let text = match name {
        "python_version" => return Some(format!("3.{minor}")),
        "python_full_version" | "implementation_version" => return Some(format!("3.{minor}.{patch}")),
        "sys_platform" => ["linux", "darwin", "win32"][system],
        "platform_system" => ["Linux", "Darwin", "Windows"][system],
        "os_name" => ["posix", "posix", "nt"][system],
        "platform_machine" => {
            [["x86_64", "aarch64"], ["x86_64", "arm64"], ["AMD64", "ARM64"]][system][is_arm]
        }
        "implementation_name" => "cpython",
        "platform_python_implementation" => "CPython",
        _ => return None,
    };
    Some(text.to_owned())
}

fn tokens(mut text: &str) -> Option<Vec<&str>> {
    let mut tokens = Vec::new();
    while let Some(first) = text.trim_start().chars().next() {
        text = text.trim_start();
        let is_sign = |c: char| "<>=!~".contains(c);
        let length = match first {
            '"' | '\'' => text[1..].find(first)? + 2,
            '(' | ')' => 1,
            _ => text
                .find(|c: char| c.is_whitespace() || "()\"'".contains(c) || is_sign(c) != is_sign(first))
                .unwrap_or(text.len()),
        };
        tokens.push(&text[..length]);
        text = &text[length..];
    }
    (tokens.len() <= MOST_TOKENS).then_some(tokens)
}

fn comparison(name: &str, operator: &str, literal: &str) -> Option<u128> {
    let wanted = literal.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?;
    let range = name
        .ends_with("version")
        .then(|| Constraint::new(&format!("{operator}{wanted}"), Dialect::Pypi).ok())
        .flatten();
    (0..ENVIRONMENTS).try_fold(0, |bits, environment| {
        let actual = variable(name, environment)?;
        let holds = match (&range, operator) {
            (Some(range), _) => range.matches_text(&actual)?,
            (None, "==") => actual == wanted,
            (None, "!=") => actual != wanted,
            (None, "in") => wanted.contains(&actual),
            _ => return None,
        };
        Some(bits | u128::from(holds) << environment)
    })
}

/// Reads terms joined by `and` and `or`, up to a closing parenthesis or the end.
fn expression(tokens: &mut std::slice::Iter<'_, &str>) -> Option<u128> {
    let (mut any, mut all) = (0, ALL);
    loop {
        all &= match *tokens.next()? {
            "(" => expression(tokens)?,
            name => comparison(name, tokens.next()?, tokens.next()?)?,
        };
        match tokens.next().copied() {
            Some("and") => {}
            Some("or") => (any, all) = (any | all, ALL),
            Some(")") | None => return Some(any | all),
            Some(_) => return None,
        }
    }
}

pub(super) fn condition(marker: &str) -> Condition {
    if marker.trim().is_empty() {
        return Condition::ALWAYS;
    }
    tokens(marker).and_then(|tokens| expression(&mut tokens.iter())).map_or(Condition::UNKNOWN, Condition)
}
