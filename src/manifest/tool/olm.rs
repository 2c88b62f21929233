//! The Operator Lifecycle Manager: bundles, catalogs, and the ClusterExtension of OLM v1.

use super::{FileKind, YAML, filled, helm, numbers, objects};
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site};
use crate::set::{Cuts, Edge, Side};
use crate::syntax::Op;
use crate::text::{Edit, apply, quote};
use crate::{Dialect, Version, VersionSet};

const WORDS: &[&str] =
    &["kipRange", "kiprange", "kip-range", "kip_range", "packageName", "versionRange", "minKubeVersion"];

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(YAML, WORDS, Format::Yaml, sites),
    FileKind::new(&["*.json"], &["\"olm."], Format::JsonStream, sites),
];

const SKIP_RANGE: &str = "olm.skipRange";
/// The most characters that the API of a ClusterExtension allows.
const LONGEST_VERSION: usize = 64;

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let (mut sites, mut ignored) = (Vec::new(), std::collections::HashSet::new());
    for bundle in objects(document, "", "ClusterServiceVersion") {
        let own = Version::parse(bundle.get("spec").map_or("", |spec| spec.text("version"))).ok();
        for annotations in bundle.at("metadata/annotations") {
            let ranges = filled(annotations, SKIP_RANGE).map(range);
            sites.extend(
                ranges.map(|site| site.clone().with(own.as_ref().and_then(|own| skips_itself(&site, own)))),
            );
            sites.extend(misspelt_keys(annotations));
        }
        sites.extend(filled(bundle, "spec/minKubeVersion").filter_map(min_kube_version));
        for (key, value) in ["spec", "spec/annotations", "metadata", "metadata/labels"]
            .iter()
            .flat_map(|path| bundle.at(path))
            .chain([bundle])
            .flat_map(Node::entries)
        {
            let Some(value) = value.value().filter(|_| is_near(key)) else { continue };
            ignored.insert(value.span.clone());
            let message = format!(
                "OLM ignores {} here; it reads the annotation `{SKIP_RANGE}` under `metadata`",
                quote(&key.text)
            );
            let is_missing = bundle
                .at("metadata/annotations")
                .iter()
                .all(|annotations| annotations.get(SKIP_RANGE).is_none());
            sites.extend(
                is_missing
                    .then(|| Site::other(key, Dialect::Blang, Remark::new(Rule::MisplacedKey, message))),
            );
        }
    }
    // A catalog only displays its copy of a bundle's annotations.
    let copies = document
        .maps()
        .filter(|map| map.text("type") == "olm.csv.metadata")
        .flat_map(|map| map.values("value/annotations/*"));
    ignored.extend(copies.map(|value| value.span.clone()));
    for map in document.maps() {
        // Maven and others have a `versionRange` too, but none beside a package's name.
        let names_package = map.get("packageName").or(map.get("package")).is_some();
        let paths = [(SKIP_RANGE, true), ("skipRange", true), ("versionRange", names_package)];
        sites.extend(
            paths
                .into_iter()
                .filter(|&(_, is_ours)| is_ours)
                .flat_map(|(path, _)| filled(map, path))
                .filter(|value| !ignored.contains(&value.span))
                .map(range),
        );
    }
    let dependencies = document.roots().flat_map(|root| root.at("dependencies/*"));
    let packages = dependencies.filter(|dependency| dependency.text("type") == "olm.package");
    for package in packages {
        sites.extend(filled(package, "value/version").map(|version| {
            range(version).named(package.first("value/packageName").map_or("", |name| &name.text))
        }));
        let remark = Remark::new(
            Rule::RefusedByTool,
            "OLM reads a dependency's `packageName` and `version` only under `value`",
        );
        sites.extend(
            package
                .first("version")
                .filter(|_| package.get("value").is_none())
                .map(|version| Site::other(version, Dialect::Blang, remark)),
        );
    }
    let extensions = objects(document, "olm.operatorframework.io", "ClusterExtension");
    sites.extend(
        extensions.flat_map(|extension| filled(extension, "spec/source/catalog/version")).map(extension),
    );
    sites
}

/// `<2.0.0` is meant to take in 2.0.0-rc.1.
fn range(value: &Value) -> Site {
    Site::new(value, Dialect::Blang).exempt_from(Rule::PrereleaseLeak)
}

fn skips_itself(site: &Site, own: &Version) -> Option<Remark> {
    let text = &site.value.text;
    let set = site.set().filter(|set| set.contains(own))?;
    // A rebuild such as 2.4.0-11 or 2.4.0+2 can replace the earlier ones in no other way.
    let later = VersionSet::new(
        &Cuts::between(Edge::beside(Side::After, &own.relabelled("")), Edge::TOP),
        set.universe(),
    );
    if (own.is_prerelease() || !own.build().is_empty()) && set.intersection(&later).is_empty() {
        return None;
    }
    let message = format!("{} holds the bundle's own version, {own}", quote(text));
    let remark = Remark::new(Rule::SkipsItself, message);
    let tree = site.dialect.tree(text).ok()?;
    let [branch] = &tree.branches[..] else { return Some(remark) };
    let below = format!("<{}", own.as_str().split('+').next()?);
    let edit =
        match branch.comparisons().find(|comparison| matches!(comparison.op, Op::Less | Op::LessOrEqual)) {
            Some(upper) => Edit::new(upper.span.clone(), below),
            None => Edit::new(branch.span.end..branch.span.end, format!(" {below}")),
        };
    let fix = apply(text, [edit]);
    let has_members = range(&Value::new(&fix, 0..0)).set().is_some_and(|set| !set.is_empty());
    Some(if has_members { remark.fixed_by(fix, false) } else { remark })
}

fn is_near(key: &Value) -> bool {
    let letters = key.text.to_ascii_lowercase().replace(['.', '-', '_', '/'], "");
    matches!(letters.strip_prefix("olm").unwrap_or(&letters), "skiprange" | "skipranges")
}

/// It is one version of three numbers, after any `v`.
fn min_kube_version(value: &Value) -> Option<Site> {
    let error = Version::parse(value.text.strip_prefix('v').unwrap_or(&value.text))
        .err()
        .filter(|_| !value.is_templated())?;
    let message = format!(
        "OLM leaves the operator pending, since {} is no version of three numbers: {}",
        quote(&value.text),
        error.message()
    );
    let (remark, bare) = (
        Remark::new(Rule::RefusedByTool, message),
        value.text.trim_matches(|c: char| !c.is_ascii_alphanumeric()),
    );
    let remark = match Dialect::Masterminds.parse_version(bare) {
        Ok(version) => {
            remark.fixed_by(version.normalized().as_str(), !value.text.contains(['<', '>', '~', '^']))
        }
        Err(_) => remark,
    };
    Some(Site::other(value, Dialect::Blang, remark))
}

/// With the right key, a range that did nothing takes effect.
fn misspelt_keys(annotations: Node<'_>) -> Vec<Site> {
    let site = |key: &Value| {
        let message = format!("OLM ignores {}; the key is `{SKIP_RANGE}`", quote(&key.text));
        Site::other(key, Dialect::Blang, Remark::new(Rule::MisspeltKey, message).fixed_by(SKIP_RANGE, false))
    };
    let keys = annotations.entries().into_iter().map(|(key, _)| key);
    keys.filter(|key| is_near(key)).filter(|_| annotations.get(SKIP_RANGE).is_none()).map(site).collect()
}

/// The API server checks the string before Masterminds sees it.
fn extension(value: &Value) -> Site {
    let site =
        helm::within_limits(numbers::refused(Site::new(value, Dialect::Masterminds), "OLM"), "OLM refuses");
    let Ok(tree) = site.dialect.tree(&value.text) else { return site };
    let comparisons = tree.comparisons();
    let bounds = comparisons.iter().filter_map(|range| {
        Some(Edit::new(
            range.span.clone(),
            format!(">={}, <={}", range.pattern.text, range.upper.as_ref()?.text),
        ))
    });
    let fix = apply(&value.text, bounds);
    let remark = if value.text.chars().count() > LONGEST_VERSION {
        Some(Remark::new(Rule::RefusedByTool, "a ClusterExtension's version has at most 64 characters"))
    } else {
        let remark = Remark::new(Rule::RefusedByTool, "a ClusterExtension's version allows no hyphen range");
        (fix != value.text).then(|| remark.fixed_by(fix, true))
    };
    site.settled_by(remark)
}
