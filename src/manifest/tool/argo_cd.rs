//! Argo CD: `targetRevision` beside a chart, in an Application or in the template for one.

use super::{FileKind, YAML, filled, numbers};
use crate::Dialect;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::{Manifest, Site};
use crate::project::{Address, Picker, Protocol, Tags, Wanted};

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(YAML, &["targetRevision"], Format::Yaml, sites).with_wanted(wanted)];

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

fn wanted(document: &Document, manifest: &Manifest<'_>) -> Vec<Wanted> {
    let wanted = |source: Node<'_>| {
        let (url, chart, revision) =
            (&*source.first("repoURL")?.text, source.text("chart"), source.first("targetRevision")?);
        // In git, what is no range and no whole version may well be a branch.
        let is_tag = Dialect::Masterminds.parse_version(&revision.text).is_ok_and(|version| {
            !chart.is_empty() || version.numbers().count() == 3 && revision.text.matches('.').count() > 1
        });
        let is_series = chart.is_empty() && revision.text.ends_with(".x");
        let address = match (chart, url.split_once("://")) {
            _ if !is_tag && !is_range(revision) || is_series => return None,
            ("", Some(("oci", _))) => Address::image(url),
            ("", _) => Address::git(url),
            (_, None) => Address::chart(&format!("oci://{url}"), chart),
            _ => Address::chart(url, chart),
        };
        let reads_underscore = address.as_ref().is_ok_and(|address| address.protocol == Protocol::Oci);
        let filter = source.first("tagPrefix").map(|prefix| {
            (format!("^{}(.+)", prefix.text.replace('.', "\\.").replace('+', "\\+")), "$1".to_owned())
        });
        let picker =
            Picker { reads_underscore, filter, pins: Some(Tags::Any), ..Picker::of("Argo CD", Tags::Any) };
        let name = if chart.is_empty() { url.trim_end_matches('/').rsplit('/').next()? } else { chart };
        Some(manifest.wants(name, revision, Dialect::Masterminds, address, picker))
    };
    document.maps().filter_map(wanted).collect()
}
