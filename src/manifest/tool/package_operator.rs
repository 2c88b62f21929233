//! Package Operator: the ranges in a PackageManifest.

use super::{FileKind, YAML, filled, objects};
use crate::Dialect;
use crate::manifest::format::{Document, Format};
use crate::manifest::{Manifest, Site};

pub(super) const FILES: &[FileKind] = &[FileKind::new(YAML, &["PackageManifest"], Format::Yaml, sites)];

const PATHS: [&str; 3] = [
    "spec/constraints/*/platformVersion/range",
    "spec/dependencies/*/image/range",
    "spec/dependencies/*/range",
];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let manifests = objects(document, "package-operator", "PackageManifest");
    let ranges =
        manifests.flat_map(|manifest| PATHS.into_iter().flat_map(move |path| filled(manifest, path)));
    ranges.map(|value| Site::new(value, Dialect::PackageOperator)).collect()
}
