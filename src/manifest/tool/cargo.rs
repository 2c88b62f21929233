//! Cargo: the dependencies in Cargo.toml, which it hands to its library as they are.

use super::FileKind;
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::{Document, Format};
use crate::manifest::{Manifest, Site};

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(&["Cargo.toml"], &[], Format::Toml, sites).in_utf8("Cargo")];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let kinds =
        ["dependencies", "dev-dependencies", "dev_dependencies", "build-dependencies", "build_dependencies"];
    let places = ["", "workspace/", "target/*/"].into_iter();
    let tables =
        places.flat_map(|place| kinds.map(|kind| format!("{place}{kind}"))).chain(["patch/*".to_owned()]);
    let paths = tables.flat_map(|table| [format!("{table}/*"), format!("{table}/*/version")]);
    // `cargo add` writes `0.0.7`, and `=1.2` is the usual way to stay on one minor version.
    let site = |value| {
        Site::new(value, Dialect::Cargo).exempt_from(Rule::CaretZero).exempt_from(Rule::PartialVersion)
    };
    paths.flat_map(|path| document.values(&path)).map(site).collect()
}
