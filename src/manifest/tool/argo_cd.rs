//! Argo CD: `targetRevision` beside a chart, in an Application or in the template for one.

use super::{FileKind, YAML, filled, numbers};
use crate::Dialect;
use crate::manifest::format::{Document, Format, Value};
use crate::manifest::{Manifest, Site};

pub(super) const FILES: &[FileKind] = &[FileKind::new(YAML, &["targetRevision"], Format::Yaml, sites)];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let sources = document.maps().filter(|map| !map.text("chart").is_empty());
    let revisions = sources.flat_map(|source| filled(source, "targetRevision"));
    let site = |value| numbers::refused(Site::new(value, Dialect::Masterminds), "Argo CD");
    // For git, a number is refused as well, and anything else may be a branch.
    let from_git = document.maps().filter(|map| map.text("chart").is_empty() && map.get("repoURL").is_some());
    let numbers = from_git
        .flat_map(|source| filled(source, "targetRevision"))
        .filter(|value| value.as_number().is_some());
    revisions
        .filter(|value| value.as_number().is_some() || is_range(value))
        .chain(numbers)
        .map(site)
        .collect()
}

/// Argo CD pins whatever is one version, even `1.2`, and looks a plain word up among the tags.
fn is_range(value: &Value) -> bool {
    let is_word = value.text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-+:/@".contains(&byte));
    let is_version = Dialect::Masterminds.parse_version(&value.text).is_ok();
    !is_version && (!is_word || Dialect::Masterminds.tree(&value.text).is_ok())
}
