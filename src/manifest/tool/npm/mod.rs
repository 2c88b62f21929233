//! npm: dependencies, which it reads loosely, and `engines`, which it reads strictly. The catalogs
//! of pnpm, Yarn and Bun hold the same specifiers as dependencies do.

mod peers;
mod workspaces;

use super::FileKind;
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::{Manifest, Site};
use crate::{Dialect, Options};

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["package.json"], &[], Format::Json, package).in_utf8("npm"),
    FileKind::new(&["pnpm-workspace.yaml", ".yarnrc.yml"], &["catalog", "overrides"], Format::Yaml, catalogs),
];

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
    sites.extend(
        TABLES.iter().flat_map(|table| document.values(&format!("{table}/*"))).filter_map(dependency),
    );
    for root in document.roots() {
        let engines = root.get("engines").map(Node::entries).unwrap_or_default();
        sites.extend(engines.into_iter().filter_map(|(name, range)| engine(&name.text, range.value()?)));
        let wanted = ["devEngines/*", "devEngines/*/*"].into_iter().flat_map(|path| root.at(path));
        sites
            .extend(wanted.filter_map(|wanted| engine(wanted.text("name"), wanted.get("version")?.value()?)));
        for (value, remark) in peers::untested(root).into_iter().chain(workspaces::stale(root, manifest)) {
            sites
                .iter_mut()
                .filter(|site| site.value.span == value)
                .for_each(|site| site.remarks.push(remark.clone()));
        }
    }
    sites
}

fn catalogs(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let paths = ["catalog/*", "catalogs/*/*", "overrides/*", "overrides/*/*", "overrides/*/*/*"];
    paths.into_iter().flat_map(|path| document.values(path)).filter_map(dependency).collect()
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
    (name == "node" || !is_ban).then(|| site(range, Options::new().include_prerelease(true)))
}
