//! pixi: conda's packages and PyPI's, in pixi.toml or under `tool.pixi` in pyproject.toml.

use super::{FileKind, Scopes, match_spec, shared};
use crate::Dialect;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::{Manifest, Site, name_of};
use crate::project::{Role, Scope};

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["pixi.toml"], &[], Format::Toml, sites).with_scopes(scopes).in_utf8("pixi"),
    FileKind::new(&["pyproject.toml"], &["tool.pixi"], Format::Toml, sites).with_scopes(scopes),
];

fn top<'d>(document: &'d Document, manifest: &Manifest<'_>) -> Option<Node<'d>> {
    let root = document.roots().next()?;
    if name_of(manifest.path) == "pixi.toml" { Some(root) } else { root.at("tool/pixi").pop() }
}

fn versions<'d>(node: Node<'d>, table: &str) -> impl Iterator<Item = (&'d str, &'d Value)> + use<'d> {
    node.fields(table)
        .into_iter()
        .filter_map(|(name, entry)| Some((&*name.text, entry.value().or(entry.first("version"))?)))
}

fn for_conda<'d>(node: Node<'d>, table: &str) -> impl Iterator<Item = Site> + use<'d> {
    versions(node, table).filter_map(|(name, version)| match_spec::of_package(name, version))
}

fn sites(document: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let Some(top) = top(document, manifest) else { return Vec::new() };
    let mut sites = Vec::new();
    for node in ["target/*", "feature/*", "feature/*/target/*", "package"]
        .iter()
        .flat_map(|path| top.at(path))
        .chain([top])
    {
        sites.extend(
            ["dependencies", "host-dependencies", "build-dependencies", "run-dependencies"]
                .iter()
                .flat_map(|table| for_conda(node, table)),
        );
        let from_pypi = versions(node, "pypi-dependencies").filter(|(_, version)| version.text != "*");
        sites.extend(from_pypi.map(|(name, version)| Site::new(version, Dialect::Pypi).named(name)));
    }
    sites
}

/// An environment is its features, and the default one unless it says otherwise.
fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let Some(top) = top(document, manifest) else { return Vec::new() };
    let scope = |(_, environment): (&Value, Node<'_>)| {
        let names = environment.get("features").unwrap_or(environment).children().filter_map(Node::value);
        let features = names.filter_map(|name| top.get("feature")?.get(&name.text));
        let all = (!environment.is_set("no-default-feature")).then_some(top).into_iter().chain(features);
        let sites = all.flat_map(|feature| for_conda(feature, "dependencies"));
        let claims =
            sites.filter_map(|site| Some(site.claim(Role::Requires, site.name.as_ref()?, manifest.source)));
        Scope::new("pixi cannot solve the environment", claims)
    };
    shared(top.fields("environments").into_iter().map(scope))
}
