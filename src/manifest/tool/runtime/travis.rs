//! Travis CI, which builds the project on each listed version of its language.

use super::{Runtime, known_as};
use crate::manifest::format::{Document, Node, Value};
use crate::manifest::tool::{Scopes, shared};
use crate::manifest::{Manifest, Site};

fn versions<'d>(node: Node<'d>, runtime: &Runtime) -> Vec<&'d Value> {
    let lists = runtime.aliases.iter().filter_map(|key| node.get(key));
    lists.flat_map(|list| list.value().into_iter().chain(list.values("*"))).collect()
}

/// The language, and its versions that must pass.
fn tested(document: &Document) -> Option<(&'static Runtime, Vec<Value>)> {
    let root = document.roots().next()?;
    let runtime = known_as(root.text("language"))?;
    let rows = |list: &str| {
        ["matrix", "jobs"]
            .iter()
            .flat_map(|key| root.at(&format!("{key}/{list}/*")))
            .flat_map(|row| versions(row, runtime))
            .collect::<Vec<_>>()
    };
    let spared: std::collections::HashSet<&str> = [rows("allow_failures"), rows("exclude")]
        .concat()
        .into_iter()
        .map(|version| &*version.text)
        .collect();
    Some((
        runtime,
        versions(root, runtime)
            .into_iter()
            .chain(rows("include"))
            .filter(|version| !spared.contains(&*version.text))
            .cloned()
            .collect(),
    ))
}

pub(super) fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    tested(document)
        .map(|(runtime, all)| all.iter().filter_map(|version| runtime.lost_zero(version)).collect())
        .unwrap_or_default()
}

pub(super) fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let effect = "the job builds the project on a runtime that it forbids";
    shared(tested(document).map(|(runtime, all)| {
        runtime.scope(effect, &all, manifest.source, manifest.folder(), manifest.workspace)
    }))
}
