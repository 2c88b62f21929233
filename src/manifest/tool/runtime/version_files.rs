//! The files by which a version manager chooses a runtime for the project in their folder, such as .nvmrc.

use super::{RUST, Runtime, known_as};
use crate::manifest::format::{Document, Value};
use crate::manifest::tool::{Scopes, shared};
use crate::manifest::{Manifest, name_of};
use crate::project::Scope;

fn scope(runtime: &Runtime, version: &Value, manifest: &Manifest<'_>) -> Scope {
    let effect = "developers get a runtime that the project forbids";
    runtime.scope(
        effect,
        std::slice::from_ref(version),
        manifest.source,
        manifest.folder(),
        manifest.workspace,
    )
}

/// Of several versions, the first is the one that runs.
pub(super) fn plain(_: &Document, manifest: &Manifest<'_>) -> Scopes {
    let (name, text) = (name_of(manifest.path), manifest.text);
    let lines = text
        .trim_start_matches('\u{feff}')
        .lines()
        .filter_map(|line| line.split('#').next())
        .map(str::split_whitespace);
    let chosen: Vec<(&str, &str)> = match name {
        ".tool-versions" => lines.filter_map(|mut words| words.next().zip(words.next())).collect(),
        _ => Vec::from_iter(name.trim_start_matches('.').split('-').next().zip(lines.flatten().next())),
    };
    shared(chosen.into_iter().filter_map(|(alias, version)| {
        Some(scope(known_as(alias)?, &Value::within(text, version), manifest))
    }))
}

pub(super) fn in_toml(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let tools = document.roots().flat_map(|root| root.fields("tools"));
    let chosen = tools
        .filter_map(|(alias, node)| Some((known_as(&alias.text)?, node.value().or(node.first("version"))?)));
    let channel = document.values("toolchain/channel").into_iter().map(|channel| (&RUST, channel));
    shared(chosen.chain(channel).map(|(runtime, version)| scope(runtime, version, manifest)))
}
