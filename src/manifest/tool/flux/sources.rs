//! Where Flux looks for a version. An object names its source, which may stand in any file of the repository.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::FIELDS;
use crate::Dialect;
use crate::manifest::format::{Document, Format, Node};
use crate::manifest::tool::{filled, objects};
use crate::manifest::{Manifest, Workspace, name_of};
use crate::project::{Address, Picker, Protocol, Resolved, Tags, Wanted};

const KINDS: [&str; 2] = ["HelmRepository", "ImageRepository"];
const MOST_LEVELS: usize = 16;

struct Declared {
    namespace: String,
    url: String,
}

/// By kind and name.
struct Sources(HashMap<(&'static str, String), Vec<Declared>>);

fn namespace(object: Node<'_>) -> &str {
    object.first("metadata/namespace").map_or("", |namespace| &namespace.text)
}

impl Sources {
    fn under(root: &Path, workspace: &Workspace) -> Sources {
        let (mut found, mut pending) = (HashMap::<_, Vec<Declared>>::new(), vec![(root.to_owned(), 0)]);
        while let Some((path, level)) = pending.pop() {
            let is_entered = |child: &&PathBuf| {
                level < MOST_LEVELS
                    && ![".git", "node_modules", ".terraform"].contains(&name_of(child))
                    && !child.is_symlink()
            };
            let is_yaml = path.extension().is_some_and(|extension| extension == "yaml" || extension == "yml");
            let Some(source) = is_yaml.then(|| workspace.read(&path)).flatten() else {
                pending.extend(
                    workspace.list(&path).iter().filter(is_entered).map(|child| (child.clone(), level + 1)),
                );
                continue;
            };
            for kind in KINDS.into_iter().filter(|kind| source.text().contains(kind)) {
                for object in source
                    .parsed(Format::Yaml)
                    .iter()
                    .flat_map(|document| objects(document, "fluxcd.io", kind))
                {
                    let Some((name, url)) = object
                        .first("metadata/name")
                        .zip(object.first("spec/url").or(object.first("spec/image")))
                    else {
                        continue;
                    };
                    found
                        .entry((kind, name.text.clone()))
                        .or_default()
                        .push(Declared { namespace: namespace(object).to_owned(), url: url.text.clone() });
                }
            }
        }
        Sources(found)
    }
}

/// Kustomize may set a namespace later, so one that is missing fits any.
fn referenced(
    kind: &'static str,
    reference: Option<Node<'_>>,
    object: Node<'_>,
    manifest: &Manifest<'_>,
) -> Result<String, String> {
    let (workspace, reference) = (manifest.workspace, reference.ok_or("it names no source")?);
    let sources =
        workspace.summary(&workspace.root_of(manifest.folder()), |root| Sources::under(root, workspace));
    let wanted = reference.first("namespace").map_or(namespace(object), |namespace| &namespace.text);
    let named = sources.0.get(&(kind, reference.text("name").to_owned())).into_iter().flatten();
    let mut urls = named
        .filter(|source| wanted.is_empty() || source.namespace.is_empty() || source.namespace == wanted)
        .map(|source| &source.url);
    let name = crate::text::quote(reference.text("name"));
    let first = urls.next().ok_or_else(|| format!("no file declares the {kind} {name}"))?;
    if urls.all(|url| url == first) {
        Ok(first.clone())
    } else {
        Err(format!("several files declare the {kind} {name}, and they differ"))
    }
}

fn source(
    kind: &str,
    object: Node<'_>,
    map: Node<'_>,
    manifest: &Manifest<'_>,
) -> Option<(Resolved, Picker)> {
    let (spec, picker) = (object.get("spec")?, Picker::of("Flux", Tags::Whole));
    Some(match kind {
        "GitRepository" => (Address::git(spec.text("url")), picker),
        "OCIRepository" => {
            let filter = map.first("semverFilter").map(|pattern| (pattern.text.clone(), String::new()));
            let is_chart = spec
                .first("layerSelector/mediaType")
                .is_some_and(|layer| layer.text.contains("helm.chart.content"));
            (
                Address::image(&spec.first("url")?.text),
                Picker { filter, reads_underscore: is_chart, ..picker },
            )
        }
        "ImagePolicy" => {
            let filter = spec
                .get("filterTags")
                .map(|tags| (tags.text("pattern").to_owned(), tags.text("extract").to_owned()));
            let image = referenced(KINDS[1], spec.get("imageRepositoryRef"), object, manifest);
            (image.and_then(|image| Address::image(&image)), Picker { filter, ..picker })
        }
        _ if map.first("sourceRef/kind").is_some_and(|kind| kind.text != KINDS[0]) => return None,
        _ => match referenced(KINDS[0], map.get("sourceRef"), object, manifest)
            .and_then(|url| Address::chart(&url, map.text("chart")))
        {
            Ok(address) if address.protocol == Protocol::Oci => (
                Ok(address),
                Picker { tags: Tags::Strict, reads_underscore: true, pins: Some(Tags::Whole), ..picker },
            ),
            other => (other, picker),
        },
    })
}

pub(super) fn wanted(document: &Document, manifest: &Manifest<'_>) -> Vec<Wanted> {
    let mut all = Vec::new();
    for (kind, path, field) in FIELDS {
        for (object, map) in objects(document, "fluxcd.io", kind)
            .flat_map(|object| object.at(path).into_iter().map(move |map| (object, map)))
        {
            let Some((range, (address, picker))) = filled(map, field)
                .next()
                .and_then(|range| Some((range, source(kind, object, map, manifest)?)))
            else {
                continue;
            };
            let name = map.first("chart").or(object.first("metadata/name")).map_or("", |name| &name.text);
            all.push(manifest.wants(name, range, Dialect::Masterminds, address, picker));
        }
    }
    all
}
