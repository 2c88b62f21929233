//! Cargo: the dependencies in Cargo.toml, which it hands to its library as they are, and `rust-version`.

mod lock;
mod workspace;

use std::path::Path;

use self::workspace::Root;
use super::{FileKind, Scopes, runtime, shared};
use crate::lint::{Rule, Severity};
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::{Manifest, Site, Source, Workspace};
use crate::project::{Claim, Role, Scope};
use crate::{Dialect, Options};

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["Cargo.toml"], &[], Format::Toml, sites).with_scopes(scopes).in_utf8("Cargo"),
    FileKind::plain(&["Cargo.lock"], Format::Toml).with_scopes(lock::within),
];

const SHARED: &str = "workspace/dependencies";
/// Each edition, and the first Rust that knows it.
const EDITIONS: [(&str, &str); 3] = [("2018", "1.31"), ("2021", "1.56"), ("2024", "1.85")];

#[derive(Clone, Copy)]
struct Dependency<'d> {
    key: &'d Value,
    node: Node<'d>,
}

impl<'d> Dependency<'d> {
    fn at(root: Node<'d>, table: &str) -> impl Iterator<Item = Dependency<'d>> + use<'d> {
        root.fields(table).into_iter().map(|(key, node)| Dependency { key, node })
    }

    /// Those of a package, for every target.
    fn all(root: Node<'d>) -> impl Iterator<Item = Dependency<'d>> {
        let kinds = [
            "dependencies",
            "dev-dependencies",
            "dev_dependencies",
            "build-dependencies",
            "build_dependencies",
        ];
        [root]
            .into_iter()
            .chain(root.at("target/*"))
            .flat_map(move |node| kinds.into_iter().flat_map(move |kind| Dependency::at(node, kind)))
    }

    /// The crate's name, which a key may hide.
    fn name(self) -> &'d str {
        &self.node.first("package").unwrap_or(self.key).text
    }

    fn range(self) -> Option<&'d Value> {
        self.node.value().or(self.node.first("version"))
    }

    fn claim(self, source: &Source) -> Claim {
        match self.range() {
            Some(range) => source.range(Role::Requires, self.name(), range, Dialect::Cargo, Options::new()),
            None => source.mention(Role::Requires, self.name(), self.key),
        }
    }
}

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let all = document.roots().flat_map(|root| {
        Dependency::all(root).chain(Dependency::at(root, SHARED)).chain(Dependency::at(root, "patch/*"))
    });
    // `cargo add` writes `0.0.7`, and `=1.2` is the usual way to stay on one minor version.
    let site = |dependency: Dependency<'_>| {
        Some(
            Site::new(dependency.range()?, Dialect::Cargo)
                .named(dependency.name())
                .exempt_from(Rule::CaretZero)
                .exempt_from(Rule::PartialVersion),
        )
    };
    all.filter_map(site).collect()
}

/// Gives `read` a field of the package in a folder, which that may inherit from its workspace.
fn field<T>(
    folder: &Path,
    key: &str,
    workspace: &Workspace,
    read: impl Fn(&Source, &Value) -> Option<T>,
) -> Option<T> {
    let own = workspace.read(&folder.join("Cargo.toml"))?;
    let root = own.root(Format::Toml)?;
    match root.get("package").map(|package| package.get(key)) {
        Some(None) => None,
        Some(Some(node)) if !node.is_set("workspace") => read(&own, node.value()?),
        _ => {
            let root = Root::above(own.folder(), workspace)?;
            read(&root.source, root.source.root(Format::Toml)?.first(&format!("workspace/package/{key}"))?)
        }
    }
}

fn edition(folder: &Path, role: Role, workspace: &Workspace) -> Option<Claim> {
    field(folder, "edition", workspace, |source, edition| {
        let (_, first) = EDITIONS.iter().find(|(name, _)| *name == edition.text)?;
        let claim = runtime::RUST.at_least(role, &Value::new(*first, edition.span.clone()), source)?;
        Some(claim.by(format!("edition {}", edition.text)))
    })
}

fn rust_version(folder: &Path, workspace: &Workspace) -> Option<Claim> {
    field(folder, "rust-version", workspace, |source, floor| {
        runtime::RUST.at_least(Role::Supports, floor, source)
    })
}

pub(super) fn supported(folder: &Path, workspace: &Workspace) -> Vec<Claim> {
    rust_version(folder, workspace).into_iter().chain(edition(folder, Role::Supports, workspace)).collect()
}

fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let (Some(own), folder, workspace) = (document.roots().next(), manifest.folder(), manifest.workspace)
    else {
        return Vec::new();
    };
    let root = Root::above(folder, workspace);
    let is_inherited = |dependency: &Dependency<'_>| {
        root.as_ref().is_some_and(|root| root.inherited.contains(&dependency.key.text))
    };
    let (inherited, unused): (Vec<_>, Vec<_>) = Dependency::at(own, SHARED).partition(is_inherited);
    let local = |dependency: Dependency<'_>, effect: &str| {
        let path = folder.join(&dependency.range().and(dependency.node.first("path"))?.text);
        let version = field(&path, "version", workspace, |source, version| {
            Some(source.version(Role::Local, dependency.name(), version, Dialect::Cargo))
        })?;
        Some(Scope::new(effect, [dependency.claim(manifest.source), version]))
    };
    let mut scopes: Vec<Scope> = Dependency::all(own)
        .chain(inherited.iter().copied())
        .filter_map(|used| local(used, "Cargo fails to select a version"))
        .collect();
    let unused = unused
        .into_iter()
        .filter_map(|unused| local(unused, "Cargo will fail once a member inherits the entry"));
    scopes.extend(unused.map(|scope| scope.with_severity(Severity::Info)));
    if own.get("package").is_some() || root.as_ref().is_some_and(|root| root.lends_floor) {
        let floor =
            rust_version(folder, workspace).into_iter().chain(edition(folder, Role::Needs, workspace));
        scopes.push(Scope::new("Cargo refuses the manifest", floor).with_severity(Severity::Error));
    }
    scopes.extend(lock::scope(own, &inherited, root.as_deref(), manifest));
    root.iter().flat_map(|root| root.conflicts.clone()).chain(shared(scopes)).collect()
}
