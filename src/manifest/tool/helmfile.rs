//! helmfile: the versions of releases, which it hands to Helm as they are written.

use super::{FileKind, filled, helm};
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::{Manifest, Site};
use crate::project::{Address, Wanted};

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(
        &["*.yaml", "*.yml", "*.yaml.gotmpl", "*.yml.gotmpl"],
        &["\nreleases:", "\u{feff}releases:"],
        Format::Yaml,
        sites,
    )
    .with_wanted(wanted),
    FileKind::new(
        &["helmfile.yaml", "helmfile.yml", "helmfile.yaml.gotmpl"],
        &["version"],
        Format::Yaml,
        sites,
    )
    .with_wanted(wanted),
];

/// Each chart with its constraint.
fn charts(document: &Document) -> Vec<(&str, &Value)> {
    let releases = document.roots().flat_map(|root| {
        ["releases/*", "templates/*", "releases/*/dependencies/*"].map(|path| root.at(path))
    });
    // Helm has no use for the version of a chart that is a path or an archive.
    let is_from_repository = |release: &Node<'_>| {
        let chart = release.text("chart");
        chart.starts_with("oci://") || chart.matches('/').count() == 1 && !chart.starts_with(['.', '/'])
    };
    let all = releases
        .flatten()
        .filter(is_from_repository)
        .flat_map(|release| filled(release, "version").map(move |range| (release.text("chart"), range)));
    // helmfile takes `latest` for no constraint.
    all.filter(|(_, range)| range.text != "latest").collect()
}

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    charts(document).into_iter().map(|(chart, range)| helm::site(range).named(chart)).collect()
}

/// In `stable/redis`, the first name is one of the file's `repositories`.
fn wanted(document: &Document, manifest: &Manifest<'_>) -> Vec<Wanted> {
    let address = |chart: &str| {
        let Some((alias, name)) = chart.split_once('/').filter(|_| !chart.starts_with("oci://")) else {
            return Address::image(chart);
        };
        let repository = document
            .roots()
            .flat_map(|root| root.at("repositories/*"))
            .find(|repository| repository.text("name") == alias);
        let repository = repository.ok_or("the file does not list its repository")?;
        let scheme = if repository.is_set("oci") && !repository.text("url").starts_with("oci://") {
            "oci://"
        } else {
            ""
        };
        Address::chart(&format!("{scheme}{}", repository.text("url")), name)
    };
    charts(document)
        .into_iter()
        .map(|(chart, range)| helm::wants(chart, range, address(chart), manifest))
        .collect()
}
