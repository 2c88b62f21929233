//! Flux: chart versions, `ref.semver` and image policies. It has Masterminds 3.5.

mod sources;

use super::{FileKind, YAML, filled, helm, numbers, objects};
use crate::Dialect;
use crate::manifest::format::{Document, Format};
use crate::manifest::{Manifest, Site};

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(YAML, &["HelmRelease", "HelmChart", "semver:", "\"semver\""], Format::Yaml, sites)
        .with_wanted(sources::wanted)];

/// A kind of object, a map in it, and the map's field.
const FIELDS: [(&str, &str, &str); 6] = [
    ("HelmRelease", "spec/chart/spec", "version"),
    ("HelmRelease", "spec/chart", "version"),
    ("HelmChart", "spec", "version"),
    ("GitRepository", "spec/ref", "semver"),
    ("OCIRepository", "spec/ref", "semver"),
    ("ImagePolicy", "spec/policy/semver", "range"),
];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    for (kind, path, field) in FIELDS {
        for map in objects(document, "fluxcd.io", kind).flat_map(|object| object.at(path)) {
            // A chart from one of these has the version that it has.
            if map.values("sourceRef/kind").any(|source| matches!(&*source.text, "GitRepository" | "Bucket"))
            {
                continue;
            }
            let site = |value| numbers::refused(Site::new(value, Dialect::Masterminds), "Flux");
            sites.extend(filled(map, field).map(|value| helm::within_limits(site(value), "Flux refuses")));
        }
    }
    sites
}
