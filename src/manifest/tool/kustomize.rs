//! Kustomize: the versions in `helmCharts`, which it hands to Helm.

use super::{FileKind, filled, helm, numbers};
use crate::manifest::format::{Document, Format};
use crate::manifest::{Manifest, Site};
use crate::project::{Address, Wanted};

const NAMES: &[&str] = &["kustomization.yaml", "kustomization.yml", "Kustomization"];

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(NAMES, &["helmCharts"], Format::Yaml, sites).with_wanted(wanted)];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let versions = document.roots().flat_map(|root| filled(root, "helmCharts/*/version"));
    versions.map(|value| numbers::refused(helm::site(value), "Kustomize")).collect()
}

fn wanted(document: &Document, manifest: &Manifest<'_>) -> Vec<Wanted> {
    let charts = document
        .roots()
        .flat_map(|root| root.at("helmCharts/*"))
        .filter(|chart| !chart.text("repo").is_empty());
    charts
        .filter_map(|chart| {
            Some(helm::wants(
                chart.text("name"),
                chart.first("version")?,
                Address::chart(chart.text("repo"), chart.text("name")),
                manifest,
            ))
        })
        .collect()
}
