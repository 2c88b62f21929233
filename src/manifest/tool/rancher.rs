//! Rancher: the annotations in Chart.yaml by which it hides a chart from its catalog.

use super::{FileKind, numbers};
use crate::Dialect;
use crate::manifest::format::{Document, Format};
use crate::manifest::{Manifest, Site};

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(&["Chart.yaml"], &["catalog.cattle.io/"], Format::Yaml, sites)];

/// Rancher drops the prerelease of its own version where it must, but not that of the cluster's.
fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    for annotations in document.roots().filter_map(|root| root.get("annotations")) {
        for (key, kubernetes) in
            [("catalog.cattle.io/kube-version", true), ("catalog.cattle.io/rancher-version", false)]
        {
            let value =
                annotations.get(key).and_then(|node| node.value()).filter(|value| !value.text.is_empty());
            let site = value.map(|value| Site::new(value, Dialect::Masterminds).on_cluster(kubernetes));
            sites.extend(site.map(|site| numbers::converted(site, "Rancher")));
        }
    }
    sites
}
