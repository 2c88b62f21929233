//! Gradle's version catalog. Build scripts are programs, and are not read.

use super::FileKind;
use crate::Dialect;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::{Manifest, Site};

pub(super) const FILES: &[FileKind] = &[FileKind::new(&["*.versions.toml"], &[], Format::Toml, sites)];

/// A version is a string, or a table of them.
fn rich(version: Node<'_>) -> Vec<Value> {
    let parts = ["strictly", "require", "prefer", "reject/*"].into_iter().flat_map(|key| version.values(key));
    version.value().into_iter().chain(parts).cloned().collect()
}

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    // In `group:name:1.2` the version is the third part, and in a plugin's `id:1.2` the second.
    for (table, position) in [("versions", 0), ("libraries", 2), ("plugins", 1)] {
        for (alias, entry) in document.roots().flat_map(|root| root.fields(table)) {
            let versions = match entry.value() {
                _ if position == 0 => rich(entry),
                Some(short) => {
                    Vec::from_iter(short.text.split(':').nth(position).map(|version| short.part(version)))
                }
                None => entry.get("version").map(rich).unwrap_or_default(),
            };
            // `1.2!!` is short for `strictly`.
            let each = versions.iter().flat_map(|version| {
                version.text.split("!!").filter(|part| !part.is_empty()).map(|part| version.part(part))
            });
            let name = &entry.first("module").or(entry.first("id")).unwrap_or(alias).text;
            sites.extend(each.map(|version| Site::new(&version, Dialect::Gradle).named(name)));
        }
    }
    sites
}
