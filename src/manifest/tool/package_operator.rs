//! Package Operator: the ranges in a PackageManifest.

use super::{FileKind, YAML, filled, objects};
use crate::Dialect;
use crate::manifest::format::{Document, Format};
use crate::manifest::{Manifest, Site};
use crate::project::{Address, Picker, Tags, Wanted};

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(YAML, &["PackageManifest"], Format::Yaml, sites).with_wanted(wanted)];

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

fn wanted(document: &Document, manifest: &Manifest<'_>) -> Vec<Wanted> {
    let images = objects(document, "package-operator", "PackageManifest")
        .flat_map(|package| package.at("spec/dependencies/*/image"));
    // `name.repository` is looked up in a repository's index, which is a package that would have to be downloaded.
    let address = |package: &str| {
        if package.contains('/') {
            Address::image(package)
        } else {
            Err("it is listed only within a repository's image".to_owned())
        }
    };
    let picker = || Picker::of("Package Operator", Tags::Whole);
    images
        .filter_map(|image| {
            Some(manifest.wants(
                image.text("package"),
                image.first("range")?,
                Dialect::PackageOperator,
                address(image.text("package")),
                picker(),
            ))
        })
        .collect()
}
