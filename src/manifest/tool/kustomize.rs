//! Kustomize: the versions in `helmCharts`, which it hands to Helm.

use super::{FileKind, filled, helm, numbers};
use crate::manifest::format::{Document, Format};
use crate::manifest::{Manifest, Site};

const NAMES: &[&str] = &["kustomization.yaml", "kustomization.yml", "Kustomization"];

pub(super) const FILES: &[FileKind] = &[FileKind::new(NAMES, &["helmCharts"], Format::Yaml, sites)];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let versions = document.roots().flat_map(|root| filled(root, "helmCharts/*/version"));
    versions.map(|value| numbers::refused(helm::site(value), "Kustomize")).collect()
}
