//! Which fields hold constraints, and in which dialect.

use super::document::{Document, Node};
use super::{Site, Value};
use crate::Dialect;

/// The sites at a path. To Helm, Flux and OLM, an empty field is an absent one.
fn filled<'d>(node: Node<'d>, path: &str, dialect: Dialect) -> impl Iterator<Item = Site> + use<'d> {
    node.values(path)
        .filter(|value| !value.text.is_empty())
        .map(move |value| Site::new(value.clone(), dialect))
}

fn is_constraint(site: &Site) -> bool {
    !site.value.is_reference()
}

/// Chart.yaml, and Helm 2's requirements.yaml.
pub(super) fn chart(document: &Document, dialect: Dialect) -> Vec<Site> {
    let sites = |root| {
        let kubernetes = filled(root, "kubeVersion", dialect).map(|site| Site { kubernetes: true, ..site });
        kubernetes.chain(filled(root, "dependencies/*/version", dialect).filter(is_constraint))
    };
    document.roots().flat_map(sites).collect()
}

/// Flux, OLM and Package Operator, wherever their objects stand in a file.
pub(super) fn objects(document: &Document) -> Vec<Site> {
    let mut sites = Vec::new();
    for map in document.maps() {
        let is_flux = map.text("apiVersion").is_empty() || map.text("apiVersion").contains("fluxcd.io");
        let flux = match map.text("kind") {
            "HelmRelease" => &["spec/chart/spec/version", "spec/chart/version"][..],
            "HelmChart" => &["spec/version"],
            "GitRepository" | "OCIRepository" => &["spec/ref/semver"],
            "ImagePolicy" => &["spec/policy/semver/range"],
            _ => &[],
        };
        sites.extend(
            flux.iter()
                .filter(|_| is_flux)
                .flat_map(|path| filled(map, path, Dialect::Masterminds))
                .filter(is_constraint),
        );

        if map.text("kind") == "PackageManifest" {
            let paths = [
                "spec/constraints/*/platformVersion/range",
                "spec/dependencies/*/image/range",
                "spec/dependencies/*/range",
            ];
            sites.extend(paths.into_iter().flat_map(|path| filled(map, path, Dialect::PackageOperator)));
        }

        // Maven and others have a `versionRange` too, but none beside a package's name.
        let names_package = map.get("packageName").or(map.get("package")).is_some();
        let olm = ["olm.skipRange", "skipRange"].into_iter().chain(names_package.then_some("versionRange"));
        sites.extend(olm.flat_map(|key| filled(map, key, Dialect::Blang)));
    }
    sites
}

pub(super) fn package(document: &Document) -> Vec<Site> {
    let tables = [
        "dependencies",
        "devDependencies",
        "peerDependencies",
        "optionalDependencies",
        "engines",
        "overrides",
        "overrides/*",
        "resolutions",
    ];
    let values = document
        .roots()
        .flat_map(|root| tables.into_iter().flat_map(move |table| root.values(&format!("{table}/*"))));
    values.filter_map(aliased).map(|value| Site::new(value, Dialect::Npm)).filter(is_constraint).collect()
}

/// The range in `npm:name@range`, or any other value as it is.
fn aliased(value: &Value) -> Option<Value> {
    let Some(package) = value.text.strip_prefix("npm:") else { return Some(value.clone()) };
    let (_, range) = package.strip_prefix('@').unwrap_or(package).split_once('@')?;
    Some(value.tail(value.text.len() - range.len()))
}

pub(super) fn cargo(document: &Document) -> Vec<Site> {
    let kinds =
        ["dependencies", "dev-dependencies", "dev_dependencies", "build-dependencies", "build_dependencies"];
    let tables = ["", "workspace/", "target/*/"]
        .into_iter()
        .flat_map(|place| kinds.map(|kind| format!("{place}{kind}")))
        .chain(["patch/*".to_owned()]);
    let paths: Vec<String> =
        tables.flat_map(|table| [format!("{table}/*"), format!("{table}/*/version")]).collect();
    let values = document.roots().flat_map(|root| paths.iter().flat_map(move |path| root.values(path)));
    values.map(|value| Site::new(value.clone(), Dialect::Cargo)).collect()
}
