//! Python: requirements wherever pip, setuptools, Poetry and uv find them.

mod pyproject;
mod requirements;
mod setup_cfg;
mod setup_py;

use super::{FileKind, pins};
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::Site;
use crate::manifest::format::{Format, Value};
use crate::manifest::site::Remark;
use crate::text::quote;

const LISTS: &[&str] = &[
    "*requirements*.txt",
    "*requirements*.in",
    "*constraints*.txt",
    "*constraints*.in",
    "*requirements*/*.txt",
    "*requirements*/*.in",
];

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(LISTS, &[], Format::Text, requirements::sites),
    FileKind::new(&["pyproject.toml"], &[], Format::Toml, pyproject::sites).in_utf8("pip"),
    FileKind::new(&["setup.cfg"], &["[options"], Format::Text, setup_cfg::sites),
    FileKind::new(&["setup.py"], &["setup"], Format::Text, setup_py::sites),
];

/// The name, and what follows it and its extras, if `text` starts as a requirement does.
fn split(text: &str) -> Option<(&str, &str)> {
    let text = Some(text.trim()).filter(|text| text.starts_with(|c: char| c.is_ascii_alphanumeric()))?;
    let (name, rest) = text.split_at(
        text.find(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).unwrap_or(text.len()),
    );
    let rest = rest.trim_start();
    let rest =
        rest.strip_prefix('[').map_or(Some(rest), |extras| Some(extras.split_once(']')?.1))?.trim_start();
    (rest.is_empty() || rest.starts_with(|c: char| "<>=!~^(;@≥≤".contains(c) || c.is_ascii_digit()))
        .then_some((name, rest))
}

/// The specifiers in `name[extra] >=1.2 ; marker`, and a marker that is none.
pub(super) fn requirement(value: &Value) -> Vec<Site> {
    let Some((_, rest)) =
        split(&value.text).filter(|(_, rest)| !rest.starts_with('@') && !rest.contains(['{', '%']))
    else {
        return Vec::new();
    };
    let (specifiers, marker) = rest.split_at(rest.find(';').unwrap_or(rest.len()));
    let is_faulty =
        marker.trim_end().len() > 1 && Dialect::Pypi.tree(marker).is_err() && !marker.contains('\\');
    let message = || {
        format!(
            "{} is no marker: it compares a name such as `python_version` with a text in quotes",
            quote(marker)
        )
    };
    let marker = is_faulty.then(|| {
        Site::other(&value.part(marker), Dialect::Pypi, Remark::new(Rule::RefusedByTool, message()))
    });
    // After `===` any text may follow.
    let specifiers = Some(specifiers.trim_end()).filter(|text| !text.is_empty() && !text.contains("==="));
    specifiers.map(|text| Site::new(&value.part(text), Dialect::Pypi)).into_iter().chain(marker).collect()
}

fn interpreter(value: &Value, dialect: Dialect) -> Site {
    pins::of_interpreter(Site::new(value, dialect), "Python", false)
}
