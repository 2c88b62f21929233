//! Cargo.lock. It may hold several versions of a crate, so a package's own edges say which one counts.

use std::collections::HashSet;

use super::workspace::Root;
use super::{Dependency, field};
use crate::manifest::Manifest;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::tool::{Scopes, shared};
use crate::project::{Claim, Role, Scope};
use crate::{Dialect, Options};

const EFFECT: &str = "`cargo build --locked` fails";
const REMEDY: &str = "cargo update --workspace";

/// A merge may leave an edge to a version that the lock no longer has, or a package to which no edge leads.
pub(super) fn within(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let (Some(packages), lock) = (document.roots().find_map(|root| root.get("package")), manifest.source)
    else {
        return Vec::new();
    };
    let dangling = packages.values("*/dependencies/*").flat_map(|edge| {
        let mut words = edge.text.split(' ');
        let (name, version) = (words.next().unwrap_or_default(), words.next());
        let held: Vec<&Value> =
            packages.items_named(name).into_iter().filter_map(|package| package.first("version")).collect();
        if held.iter().any(|held| version.is_none_or(|version| held.text == version)) {
            return Vec::new();
        }
        let exact =
            Value::new(version.map_or("*".to_owned(), |version| format!("={version}")), edge.span.clone());
        lock.held(
            &Claim {
                text: edge.text.clone(),
                ..lock.range(Role::Requires, name, &exact, Dialect::Cargo, Options::new())
            },
            held,
            Dialect::Cargo,
        )
    });
    let dangling = Scope::new(EFFECT, dangling);
    // Before 2017 the root package had a table of its own.
    let edges = document
        .roots()
        .flat_map(|top| {
            ["package/*/dependencies/*", "package/*/replace", "root/dependencies/*"]
                .map(|path| top.values(path))
        })
        .flatten();
    let reached: HashSet<(&str, Option<&str>)> = edges
        .map(|edge| edge.text.split(' '))
        .map(|mut words| (words.next().unwrap_or_default(), words.next()))
        .collect();
    let is_reached = |package: &Node<'_>| {
        [None, Some(package.text("version"))]
            .iter()
            .any(|&version| reached.contains(&(package.text("name"), version)))
    };
    let orphan = packages.children().find(|package| package.get("source").is_some() && !is_reached(package));
    // The version that a dangling edge should name is not reached either.
    let orphan = orphan.and_then(|package| package.first("name")).filter(|_| dangling.claims.is_empty());
    let orphan = orphan.map(|name| lock.left_over(&name.text, name, lock.place(name), EFFECT));
    shared([dangling].into_iter().chain(orphan).map(|scope| scope.mended_by(REMEDY)))
}

pub(super) fn scope(
    own: Node<'_>,
    inherited: &[Dependency<'_>],
    root: Option<&Root>,
    manifest: &Manifest<'_>,
) -> Option<Scope> {
    let lock = manifest
        .workspace
        .read(&root.map_or(manifest.folder(), |root| root.source.folder()).join("Cargo.lock"))?;
    let packages = lock.root(Format::Toml)?.get("package")?;
    let named = |name: &str| {
        packages
            .items_named(name)
            .into_iter()
            .filter(|package| package.text("name") == name)
            .collect::<Vec<_>>()
    };
    let versions = |name: &str| {
        named(name)
            .into_iter()
            .filter_map(|package| package.first("version"))
            .cloned()
            .collect::<Vec<Value>>()
    };
    let (mut claims, mut complete_at) = (Vec::new(), None);
    for dependency in inherited {
        claims.extend(lock.held(
            &dependency.claim(manifest.source).alone(),
            &versions(dependency.name()),
            Dialect::Cargo,
        ));
    }
    let name = own.first("package/name").map_or("", |name| &name.text);
    let is_excluded = |root: &Root| {
        let excluded =
            root.source.root(Format::Toml).into_iter().flat_map(|root| root.values("workspace/exclude/*"));
        excluded
            .map(|path| root.source.folder().join(&path.text))
            .any(|path| manifest.folder().starts_with(path))
    };
    if let Some(own) = own.first("package/name").filter(|_| {
        named(name).is_empty() && root.is_some_and(|root| root.members.contains(manifest.folder()))
    }) {
        claims.extend([manifest.source.mention(Role::Requires, name, own), lock.lacks(name)]);
    }
    if let [entry] = named(name)
        .into_iter()
        .filter(|package| package.get("source").is_none() && !root.is_some_and(is_excluded))
        .collect::<Vec<_>>()[..]
    {
        // An edge is `name`, or `name version` where the lock has several.
        let edges: Vec<(&Value, Vec<&str>)> =
            entry.values("dependencies/*").map(|edge| (edge, edge.text.split(' ').collect())).collect();
        for dependency in Dependency::all(own)
            .filter(|dependency| !dependency.node.is_set("workspace") && dependency.name() != name)
        {
            let own = edges.iter().filter(|(_, words)| words[0] == dependency.name());
            let held: Vec<Value> = own
                .flat_map(|(edge, words)| {
                    words.get(1).map_or_else(|| versions(words[0]), |version| vec![edge.part(version)])
                })
                .collect();
            claims.extend(lock.held(&dependency.claim(manifest.source).alone(), &held, Dialect::Cargo));
        }
        // An inherited dependency may stand for a crate of another name.
        let shared = |key: &str| {
            root?.source.root(Format::Toml)?.get("workspace")?.get("dependencies")?.get(key)?.first("package")
        };
        let asked: HashSet<&str> = Dependency::all(own)
            .flat_map(|dependency| {
                [dependency.name(), shared(dependency.name()).map_or("", |name| &name.text)]
            })
            .collect();
        if let Some((edge, words)) = edges.iter().find(|(_, words)| !asked.contains(words[0])) {
            claims.push(lock.mention(Role::Locked, words[0], edge));
            complete_at = own.first("package/name").map(|name| manifest.source.place(name));
        }
        claims.extend(field(manifest.folder(), "version", manifest.workspace, |source, version| {
            Some(source.version(Role::Local, name, version, Dialect::Cargo))
        }));
        claims.extend(
            entry.first("version").map(|version| lock.version(Role::Locked, name, version, Dialect::Cargo)),
        );
    }
    Some(Scope::new(EFFECT, claims).mended_by(REMEDY).complete_at(complete_at))
}
