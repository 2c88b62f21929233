//! npm: dependencies, which it reads loosely, and `engines`, which it reads strictly. The catalogs
//! of pnpm, Yarn and Bun hold the same specifiers as dependencies do.

mod importers;
mod locks;
mod peers;
mod workspace;

use std::path::Path;

use self::workspace::Root;
use super::{FileKind, Scopes, shared};
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site, Source, Workspace};
use crate::project::{Claim, Role};
use crate::text::quote;
use crate::{Dialect, Options};

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["package.json"], &[], Format::Json, package)
        .with_scopes(scopes)
        .in_utf8("npm")
        .where_last_key_wins(),
    FileKind::new(&["pnpm-workspace.yaml", ".yarnrc.yml"], &["catalog", "overrides"], Format::Yaml, catalogs),
    FileKind::plain(&["package-lock.json", "npm-shrinkwrap.json"], Format::Json),
    // pnpm and Yarn mend a lock that has a merge conflict in it.
    FileKind::new(&["pnpm-lock.yaml"], &[], Format::Yaml, repeated_keys).lenient(),
    FileKind::plain(&["yarn.lock"], Format::Indented).lenient(),
];

/// The tables whose packages get installed.
const INSTALLED: [&str; 3] = ["dependencies", "optionalDependencies", "devDependencies"];

const TABLES: [&str; 8] = [
    "dependencies",
    "devDependencies",
    "peerDependencies",
    "optionalDependencies",
    "resolutions",
    "pnpm/overrides",
    "workspaces/catalog",
    "workspaces/catalogs/*",
];

fn package(document: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let mut sites = catalogs(document, manifest);
    for root in document.roots() {
        sites.extend(TABLES.iter().flat_map(|table| dependencies(root, table)));
        let engines = root.get("engines").map(Node::entries).unwrap_or_default();
        sites.extend(engines.into_iter().filter_map(|(name, range)| engine(&name.text, range.value()?)));
        let wanted = ["devEngines/*", "devEngines/*/*"].into_iter().flat_map(|path| root.at(path));
        sites
            .extend(wanted.filter_map(|wanted| engine(wanted.text("name"), wanted.get("version")?.value()?)));
        for (value, remark) in peers::untested(root).into_iter().chain(refused_overrides(root, manifest)) {
            sites
                .iter_mut()
                .filter(|site| site.value.span == value)
                .for_each(|site| site.remarks.push(remark.clone()));
        }
    }
    sites
}

fn dependencies<'d>(root: Node<'d>, table: &str) -> impl Iterator<Item = Site> + use<'d> {
    root.at(table)
        .into_iter()
        .flat_map(Node::entries)
        .filter_map(|(name, node)| Some(dependency(node.value()?)?.named(&name.text)))
}

fn catalogs(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let tables = ["catalog", "catalogs/*", "overrides", "overrides/*", "overrides/*/*"];
    document
        .roots()
        .flat_map(|root| tables.into_iter().flat_map(move |table| dependencies(root, table)))
        .collect()
}

/// A merge may leave a package in pnpm's lock twice.
fn repeated_keys(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let site = |(key, ..): (&Value, usize, Node<'_>)| {
        let message = format!(
            "{} is written again below, so pnpm refuses the lock; delete one of them",
            quote(&key.text)
        );
        Site::other(key, Dialect::Npm, Remark::new(Rule::RefusedByTool, message))
    };
    document.maps().flat_map(Node::repeated_keys).map(site).collect()
}

/// npm lets an override of a direct dependency only repeat that one's text. The other managers replace it.
fn refused_overrides(root: Node<'_>, manifest: &Manifest<'_>) -> Vec<(crate::error::Span, Remark)> {
    let remark = |(name, node): (&Value, Node<'_>)| {
        let forced = node
            .value()
            .filter(|forced| !forced.text.starts_with('$') && !["", "*"].contains(&&*forced.text))?;
        let direct = INSTALLED
            .iter()
            .rev()
            .find_map(|table| root.get(table)?.get(&name.text)?.value())
            .filter(|direct| direct.text != forced.text)?;
        Root::of(manifest).filter(|root| root.is_npms && root.source.folder() == manifest.folder())?;
        let message = format!(
            "the override differs from the direct dependency {}, so npm stops with EOVERRIDE",
            quote(&direct.text)
        );
        Some((
            forced.span.clone(),
            Remark::new(Rule::Conflict, message).fixed_by(format!("${}", name.text), false),
        ))
    };
    root.fields("overrides").into_iter().filter_map(remark).collect()
}

/// What a specifier requires. A tag, a path or a URL says nothing of versions.
fn claim(name: &Value, specifier: &Value, source: &Source) -> Claim {
    let claim = dependency(specifier).map_or_else(
        || source.mention(Role::Requires, &name.text, specifier),
        |site| site.claim(Role::Requires, &name.text, source),
    );
    Claim { text: specifier.text.clone(), ..claim }
}

fn node(role: Role, package: Node<'_>, source: &Source) -> Option<Claim> {
    Some(source.range(role, "Node.js", package.first("engines/node")?, Dialect::Npm, Options::new()))
}

pub(super) fn supported(folder: &Path, workspace: &Workspace) -> Vec<Claim> {
    Vec::from_iter(
        workspace
            .read(&folder.join("package.json"))
            .and_then(|source| node(Role::Supports, source.root(Format::Json)?, &source)),
    )
}

fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let Some((own, root)) = document.roots().next().zip(Root::of(manifest)) else { return Vec::new() };
    shared(root.siblings(own, manifest).into_iter().chain(locks::scopes(own, &root, manifest)))
}

/// `^0.0.7` is what `npm install` writes, and `4` or `>16` is how people write a major version.
fn site(value: &Value, options: Options) -> Site {
    let mut site = Site::new(value, Dialect::Npm).exempt_from(Rule::CaretZero);
    site.usage.options = options;
    if value.text.contains("<=") || value.text.replace(">=", "").contains('>') {
        site
    } else {
        site.exempt_from(Rule::PartialVersion)
    }
}

/// The range in a specifier, unless that is a path, a URL, another protocol or a tag.
fn dependency(specifier: &Value) -> Option<Site> {
    let value = match specifier.text.strip_prefix("npm:") {
        Some(alias) => {
            let (_, range) = alias.strip_prefix('@').unwrap_or(alias).split_once('@')?;
            specifier.part(range)
        }
        None => specifier.clone(),
    };
    let text = value.text.trim();
    let is_elsewhere = text.contains([':', '/', '\\'])
        || text.starts_with('.')
        || [".tgz", ".tar.gz", ".tar"].iter().any(|ending| text.ends_with(ending));
    let is_url_safe = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.!~*'()".contains(&byte));
    let site = site(&value, Options::new().loose(true));
    (!is_elsewhere && (!is_url_safe || site.constraint().is_some())).then_some(site)
}

/// For anything but Node itself, words or `<0` are the customary way to keep a package manager out.
fn engine(name: &str, range: &Value) -> Option<Site> {
    let is_ban = !range.text.contains(|c: char| matches!(c, '1'..='9'));
    (name == "node" || !is_ban).then(|| site(range, Options::new().include_prerelease(true)).named(name))
}
