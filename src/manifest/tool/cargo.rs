//! Cargo: the dependencies in Cargo.toml, which it hands to its library as they are.

use super::{FileKind, local};
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node};
use crate::manifest::site::Remark;
use crate::manifest::workspace::tidy;
use crate::manifest::{Manifest, Site};

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(&["Cargo.toml"], &[], Format::Toml, sites).in_utf8("Cargo")];

fn sites(document: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let kinds =
        ["dependencies", "dev-dependencies", "dev_dependencies", "build-dependencies", "build_dependencies"];
    let places = ["", "workspace/", "target/*/"].into_iter();
    let tables =
        places.flat_map(|place| kinds.map(|kind| format!("{place}{kind}"))).chain(["patch/*".to_owned()]);
    let dependencies =
        tables.flat_map(|table| document.roots().flat_map(move |root| root.at(&format!("{table}/*"))));
    let site = |dependency: Node<'_>| {
        // `cargo add` writes `0.0.7`, and `=1.2` is the usual way to stay on one minor version.
        let site = Site::new(dependency.get("version").unwrap_or(dependency).value()?, Dialect::Cargo);
        let stale = dependency.values("path").next().and_then(|path| stale(&site, &path.text, manifest));
        Some(site.exempt_from(Rule::CaretZero).exempt_from(Rule::PartialVersion).with(stale))
    };
    dependencies.filter_map(site).collect()
}

/// The crate at `path` has a version of its own, or else its workspace's.
fn stale(site: &Site, path: &str, manifest: &Manifest<'_>) -> Option<Remark> {
    let folder = tidy(&manifest.folder().join(path));
    let stated = |folder: &std::path::Path, key: &str| {
        local::stated(manifest.workspace, &folder.join("Cargo.toml"), Format::Toml, &[key])
    };
    let inherits = || {
        manifest.workspace.read(&folder.join("Cargo.toml")).is_some_and(|text| {
            text.lines().any(|line| line.starts_with("version") && line.contains("workspace"))
        })
    };
    let own = Some(stated(&folder, "package/version")).filter(|own| own.is_some());
    let version = own.or_else(|| {
        inherits()
            .then(|| folder.ancestors())?
            .map(|root| stated(root, "workspace/package/version"))
            .find(|shared| shared.is_some())
    })?;
    version.as_ref().as_ref()?.refused_by(site, manifest, "Cargo fails to select a version")
}
