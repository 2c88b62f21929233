//! One requirement of Python's, as PEP 508 has it: `name[extra] >=1.2 ; marker`.

use super::{marker, pins};
use crate::lint::Rule;
use crate::manifest::format::Value;
use crate::manifest::site::Remark;
use crate::manifest::{Site, Source};
use crate::project::{Claim, Role};
use crate::text::quote;
use crate::{Dialect, Options};

/// The name, and what follows it and its extras, if `text` starts as a requirement does.
pub(super) fn split(text: &str) -> Option<(&str, &str)> {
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

/// `Zope.Interface` and `zope_interface` are one package.
pub(super) fn normalized(name: &str) -> String {
    name.to_ascii_lowercase()
        .split(['-', '_', '.'])
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-")
}

/// The name, the specifiers, and the marker from its `;` on. A URL or a template has no specifiers.
fn parts(text: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = split(text).filter(|(_, rest)| !rest.contains(['{', '%']))?;
    let start = if rest.starts_with('@') { rest.find(" ;") } else { rest.find(';') };
    let (specifiers, marker) = rest.split_at(start.unwrap_or(rest.len()));
    // After `===` any text may follow.
    let is_read = !specifiers.starts_with('@') && !specifiers.contains("===");
    Some((name, if is_read { specifiers.trim_end() } else { &specifiers[..0] }, marker.trim_start()))
}

/// The specifiers, and a marker that is none.
pub(super) fn sites(value: &Value) -> Vec<Site> {
    let Some((name, specifiers, marker)) = parts(&value.text) else { return Vec::new() };
    let is_faulty =
        marker.trim_end().len() > 1 && Dialect::Pypi.tree(marker).is_err() && !marker.contains('\\');
    let faulty = is_faulty.then(|| {
        let message = format!(
            "{} is no marker: it compares a name such as `python_version` with a text in quotes",
            quote(marker)
        );
        Site::other(&value.part(marker), Dialect::Pypi, Remark::new(Rule::RefusedByTool, message))
    });
    let site = (!specifiers.is_empty()).then(|| Site::new(&value.part(specifiers), Dialect::Pypi));
    site.into_iter().chain(faulty).map(|site| site.named(name)).collect()
}

/// An installer takes a prerelease if one of the requirements names it, so all of them admit prereleases here.
pub(super) fn claim(value: &Value, source: &Source) -> Option<Claim> {
    let (name, specifiers, marker) = parts(&value.text)?;
    let claim = match specifiers {
        "" => Claim {
            text: String::new(),
            ..source.mention(Role::Requires, &normalized(name), &value.part(name))
        },
        _ => source.range(
            Role::Requires,
            &normalized(name),
            &value.part(specifiers),
            Dialect::Pypi,
            Options::new().include_prerelease(true),
        ),
    };
    Some(Claim { condition: marker::condition(marker.trim_start_matches(';')), ..claim })
}

pub(super) fn interpreter(value: &Value, dialect: Dialect) -> Site {
    pins::of_interpreter(Site::new(value, dialect).named("Python"), "Python", false)
}
