//! Helm: `kubeVersion` and dependencies, and `semverCompare` in templates.

mod clusters;
mod comparisons;
mod templates;

use super::{FileKind, Scopes, filled, numbers, shared};
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site, name_of};
use crate::project::{Address, Claim, Picker, Protocol, Resolved, Role, Scope, Tags, Wanted};
use crate::{Dialect, Options};

const TEMPLATES: &[&str] = &["*.yaml", "*.yml", "*.tpl", "*.gotmpl", "NOTES.txt"];

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["Chart.yaml"], &[], Format::Yaml, chart).with_scopes(scopes).with_wanted(wanted),
    // Helm 3 and 4 still read it, with their own Masterminds.
    FileKind::new(&["requirements.yaml"], &["dependencies"], Format::Yaml, chart)
        .with_scopes(scopes)
        .with_wanted(wanted),
    FileKind::plain(&["Chart.lock"], Format::Yaml),
    // Rye gives its lock the same name.
    FileKind {
        is_read: |path, workspace| workspace.read(&path.with_file_name("Chart.yaml")).is_some(),
        ..FileKind::plain(&["requirements.lock"], Format::Yaml)
    },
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
        for dependency in dependencies(root) {
            sites.extend(
                filled(dependency, "version").map(|range| site(range).named(dependency.text("name"))),
            );
            let is_unversioned =
                dependency.text("version").is_empty() && !dependency.text("repository").is_empty();
            let remark = Remark::new(
                Rule::RefusedByTool,
                "the dependency has no `version`, so `helm dependency update` fails",
            );
            sites.extend(
                dependency
                    .first("name")
                    .filter(|_| is_unversioned)
                    .map(|name| Site::other(name, Dialect::Masterminds, remark).named(&name.text)),
            );
        }
    }
    sites.into_iter().map(|site| numbers::converted(site, "Helm")).collect()
}

/// Ansible and others have a requirements.yaml too, with `src` where Helm has `repository`.
fn dependencies(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    root.at("dependencies/*").into_iter().filter(|dependency| dependency.get("src").is_none())
}

fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let (Some(root), source) = (document.roots().next(), manifest.source) else { return Vec::new() };
    let required = |dependency: Node<'_>| {
        let name = dependency.first("name")?;
        let range = dependency.first("version").filter(|range| !range.is_templated());
        Some(range.map_or_else(
            || source.mention(Role::Requires, &name.text, name),
            |range| source.range(Role::Requires, &name.text, range, Dialect::Masterminds, Options::new()),
        ))
    };
    let local = |dependency: Node<'_>| {
        let chart = match dependency.text("repository") {
            "" => manifest.beside(format!("charts/{}/Chart.yaml", dependency.text("name"))),
            repository => manifest.beside(format!("{}/Chart.yaml", repository.strip_prefix("file://")?)),
        }?;
        let version = chart.version(
            Role::Local,
            dependency.text("name"),
            chart.root(Format::Yaml)?.first("version")?,
            Dialect::Masterminds,
        );
        Some(Scope::new("`helm dependency update` fails", [required(dependency)?, version]))
    };
    // The lock has no aliases, so a chart that is used twice is there twice under one name.
    let locked = manifest.beside(name_of(manifest.path).replace(".yaml", ".lock")).and_then(|lock| {
        let (held, (key, _)) = (lock.root(Format::Yaml)?.get("dependencies")?, root.entry("dependencies")?);
        let versions = held.children().filter_map(|entry| {
            Some(lock.version(
                Role::Locked,
                entry.text("name"),
                entry.first("version")?,
                Dialect::Masterminds,
            ))
        });
        let wanted: Vec<Claim> = dependencies(root).filter_map(required).map(Claim::alone).collect();
        let missing = wanted
            .iter()
            .filter(|claim| held.items_named(&claim.subject).is_empty())
            .map(|claim| lock.lacks(&claim.subject));
        let scope = Scope::new(
            "`helm dependency build` fails",
            wanted.iter().cloned().chain(missing).chain(versions),
        );
        Some(scope.mended_by("helm dependency update").complete_at(Some(source.place(key))))
    });
    shared(dependencies(root).filter_map(local).chain(locked))
}

fn wanted(document: &Document, manifest: &Manifest<'_>) -> Vec<Wanted> {
    let lock = manifest.beside(name_of(manifest.path).replace(".yaml", ".lock"));
    let held = lock
        .as_ref()
        .and_then(|lock| lock.root(Format::Yaml))
        .map(|lock| lock.at("dependencies/*"))
        .unwrap_or_default();
    let wanted = |(position, dependency): (usize, Node<'_>)| {
        let (name, repository) = (dependency.text("name"), dependency.text("repository"));
        let range = dependency
            .first("version")
            .filter(|_| !repository.is_empty() && !repository.starts_with("file://"))?;
        let locked = held.get(position).into_iter().chain(&held).find(|entry| entry.text("name") == name);
        Some(Wanted {
            locked: locked.map(|entry| entry.text("version").to_owned()),
            ..wants(name, range, Address::chart(repository, name), manifest)
        })
    };
    document.roots().flat_map(dependencies).enumerate().filter_map(wanted).collect()
}

/// A chart that Helm fetches. From an OCI registry it lists only strict SemVer, and asks for any one version by name.
pub(super) fn wants(name: &str, range: &Value, address: Resolved, manifest: &Manifest<'_>) -> Wanted {
    let picker = match &address {
        Ok(Address { protocol: Protocol::Oci, .. }) => {
            Picker { reads_underscore: true, pins: Some(Tags::Any), ..Picker::of("Helm", Tags::Strict) }
        }
        _ => Picker::of("Helm", Tags::Any),
    };
    manifest.wants(name, range, Dialect::Masterminds, address, picker)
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
