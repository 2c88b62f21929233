//! conda: environment files, and the recipes of conda-build and rattler-build.

use super::{FileKind, pins, python};
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::outline::each_item;
use crate::manifest::format::{Document, Format, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site, name_of};
use crate::text::quote;

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["*.yml", "*.yaml"], &["dependencies:"], Format::Text, environment),
    FileKind::new(&["meta.yaml", "recipe.yaml"], &["requirements:"], Format::Text, recipe),
];

fn environment(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let (text, name, mut sites) = (manifest.text, name_of(manifest.path), Vec::new());
    if name.contains("environment")
        || name.contains("conda")
        || text.starts_with("channels:")
        || text.contains("\nchannels:")
    {
        each_item(text, |keys, item| match keys {
            ["dependencies"] => sites.extend(specification(&Value::within(text, item))),
            ["dependencies", "pip"] => sites.extend(python::requirement(&Value::within(text, item))),
            _ => {}
        });
    }
    sites
}

fn recipe(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    each_item(manifest.text, |keys, item| {
        let item = Value::within(manifest.text, item);
        match keys {
            [.., "requirements", "build" | "host" | "run"] if name_of(manifest.path) == "meta.yaml" => {
                sites.extend(spaced_operator(&item).or_else(|| specification(&item)));
            }
            [.., "requirements", "build" | "host" | "run" | "run_constrained" | "run_constraints"]
            | [.., "test", "requires"] => {
                sites.extend(specification(&item));
            }
            _ => {}
        }
    });
    sites
}

/// conda-build splits at spaces, and looks at the second word before conda does.
fn spaced_operator(item: &Value) -> Option<Site> {
    let mut words = item.text.split_whitespace().skip(1);
    let (operator, version) = words
        .next()
        .filter(|word| ["<", "<=", "=", "==", "!=", ">", ">="].contains(word))
        .zip(words.next())?;
    let [operator, version] = [operator, version].map(|word| Value::within(&item.text, word));
    let value = item.part(&item.text[operator.span.start..version.span.end]);
    let message =
        format!("conda-build stops with `bad character`, since a space follows {}", quote(&operator.text));
    Some(Site::other(
        &value,
        Dialect::Conda,
        Remark::new(Rule::RefusedByTool, message).fixed_by(operator.text + &version.text, true),
    ))
}

/// The version in `channel::name >=1.2 build` or `name=1.2=build`.
pub(super) fn specification(item: &Value) -> Option<Site> {
    let text = item.text.rsplit("::").next().filter(|text| !text.contains(['{', '[', '/', '@', ';']))?;
    let (name, rest) = text.split_at(text.find([' ', '\t', '=', '<', '>', '!', '~'])?);
    let rest = rest.trim_start();
    let is_sign = |c: char| "=!|,<>~".contains(c);
    let build = rest.rsplit_once([' ', '=']).filter(|(version, build)| {
        !version.trim_end().ends_with(is_sign)
            && !version.is_empty()
            && !build.contains(|c| is_sign(c) || c == '-')
    });
    let version = build.map_or(rest, |(version, _)| version.trim_end());
    // conda drops every space, and takes a `*` within a version for any text.
    let tight = version.replace(' ', "");
    let is_forgiven = tight != version
        && Dialect::Conda
            .read(&tight, Default::default())
            .is_ok_and(|read| read.as_set().is_some_and(|set| !set.is_empty()));
    let is_glob = tight.split([',', '|']).any(|term| term.trim_end_matches('*').contains('*'));
    let site = Site::new(&item.part(version), Dialect::Conda);
    match name {
        _ if is_forgiven || is_glob || !version.contains(|c: char| c.is_ascii_digit()) => None,
        "python" => Some(pins::of_interpreter(site, "Python", true)),
        _ => Some(site),
    }
}
