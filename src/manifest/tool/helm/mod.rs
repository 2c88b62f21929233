//! Helm: `kubeVersion` and dependencies, and `semverCompare` in templates.

mod clusters;
mod comparisons;
mod templates;

use super::{FileKind, filled, local, numbers};
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site};

const TEMPLATES: &[&str] = &["*.yaml", "*.yml", "*.tpl", "*.gotmpl", "NOTES.txt"];

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["Chart.yaml"], &[], Format::Yaml, chart),
    // Helm 3 and 4 still read it, with their own Masterminds.
    FileKind::new(&["requirements.yaml"], &["dependencies"], Format::Yaml, chart),
    FileKind::new(TEMPLATES, &["semverCompare"], Format::Text, templates::sites),
    FileKind::new(TEMPLATES, &["{{"], Format::Text, comparisons::sites),
];

/// The limits of Masterminds 3.5.
const MOST_BRANCHES: usize = 32;
const MOST_BYTES: usize = 512;

fn chart(document: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    for root in document.roots() {
        sites.extend(
            filled(root, "kubeVersion").map(|value| clusters::kube_version(site(value), root, manifest)),
        );
        // Ansible and others have a requirements.yaml too, with `src` where Helm has `repository`.
        let dependencies =
            root.at("dependencies/*").into_iter().filter(|dependency| dependency.get("src").is_none());
        for dependency in dependencies {
            let path = match dependency.text("repository") {
                "" => Some(format!("charts/{}", dependency.text("name"))),
                repository => repository.strip_prefix("file://").map(str::to_owned),
            };
            let stated = path.map(|path| {
                local::stated(
                    manifest.workspace,
                    &manifest.folder().join(path).join("Chart.yaml"),
                    Format::Yaml,
                    &["version"],
                )
            });
            sites.extend(filled(dependency, "version").map(site).map(|site| {
                let stale = stated.as_deref().and_then(|stated| {
                    stated.as_ref()?.refused_by(&site, manifest, "`helm dependency update` fails")
                });
                site.with(stale)
            }));
        }
    }
    sites.into_iter().map(|site| numbers::converted(site, "Helm")).collect()
}

/// A constraint that Helm reads.
pub(super) fn site(value: &Value) -> Site {
    let site = Site { is_helms: true, ..Site::new(value, Dialect::Masterminds) };
    within_limits(site, "Helm 3.21.1, 4.2 and later refuse")
}

/// `refusal` is the tool and its verb.
pub(super) fn within_limits(site: Site, refusal: &str) -> Site {
    let (bytes, branches) = (site.value.text.len(), site.value.text.split("||").count());
    let excess = [(branches, MOST_BRANCHES, "branches"), (bytes, MOST_BYTES, "bytes")];
    let remark = excess.into_iter().find(|(count, most, _)| count > most).map(|(count, most, unit)| {
        Remark::new(
            Rule::RefusedByTool,
            format!("{refusal} a constraint of over {most} {unit}, and this has {count}"),
        )
    });
    site.with(remark)
}
