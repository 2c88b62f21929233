//! helmfile: the versions of releases, which it hands to Helm as they are written.

use super::{FileKind, filled, helm};
use crate::manifest::format::{Document, Format, Node};
use crate::manifest::{Manifest, Site};

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(
        &["*.yaml", "*.yml", "*.yaml.gotmpl", "*.yml.gotmpl"],
        &["\nreleases:", "\u{feff}releases:"],
        Format::Yaml,
        sites,
    ),
    FileKind::new(
        &["helmfile.yaml", "helmfile.yml", "helmfile.yaml.gotmpl"],
        &["version"],
        Format::Yaml,
        sites,
    ),
];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let releases = document.roots().flat_map(|root| {
        ["releases/*", "templates/*", "releases/*/dependencies/*"].map(|path| root.at(path))
    });
    // Helm has no use for the version of a chart that is a path or an archive.
    let is_from_repository = |release: &Node<'_>| {
        let chart = release.text("chart");
        chart.starts_with("oci://") || chart.matches('/').count() == 1 && !chart.starts_with(['.', '/'])
    };
    let versions =
        releases.flatten().filter(is_from_repository).flat_map(|release| filled(release, "version"));
    // helmfile takes `latest` for no constraint.
    versions.filter(|value| value.text != "latest").map(helm::site).collect()
}
