//! The root of an install: a package on its own, or a workspace with its members.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{INSTALLED, claim, dependency};
use crate::Dialect;
use crate::lint::Severity;
use crate::manifest::format::{Format, Node, Value};
use crate::manifest::{Manifest, Source, Workspace};
use crate::project::{Role, Scope};

pub(super) struct Root {
    pub(super) source: Arc<Source>,
    folders: HashSet<PathBuf>,
    /// The manifest of each member, by its name.
    pub(super) members: HashMap<String, Arc<Source>>,
    /// The packages that some override is about.
    pub(super) overridden: HashSet<String>,
    /// Nothing points to another package manager.
    pub(super) is_npms: bool,
    is_pnpms: bool,
    /// npm has a lock here, and then also writes yarn.lock in a way of its own.
    pub(super) has_npms_lock: bool,
}

/// The last package in a selector such as `a>@scope/b@^1` or `**/b`.
fn selected(selector: &str) -> String {
    let steps: Vec<&str> = selector
        .split(['>', '/'])
        .filter(|step| step.starts_with(|c: char| c.is_alphabetic() || c == '@'))
        .collect();
    let name = steps.last().and_then(|last| last.split('@').next()).unwrap_or_default();
    match steps[..] {
        [.., scope, _] if scope.starts_with('@') => format!("{scope}/{name}"),
        _ => name.to_owned(),
    }
}

impl Root {
    /// The nearest workspace that has the manifest as a member, or else the manifest itself.
    pub(super) fn of(manifest: &Manifest<'_>) -> Option<Arc<Root>> {
        let (workspace, own) = (manifest.workspace, manifest.folder());
        let at = |folder: &Path| {
            Option::clone(&workspace.summary(folder, |folder| Root::read(folder, workspace).map(Arc::new)))
        };
        workspace
            .upwards(own)
            .into_iter()
            .skip(1)
            .filter_map(at)
            .find(|root| root.folders.contains(own))
            .or_else(|| at(own))
    }

    fn read(folder: &Path, workspace: &Workspace) -> Option<Root> {
        let (source, pnpm) = (
            workspace.read(&folder.join("package.json"))?,
            workspace.read(&folder.join("pnpm-workspace.yaml")),
        );
        let (root, settings) =
            (source.root(Format::Json)?, pnpm.as_ref().and_then(|file| file.root(Format::Yaml)));
        let patterns: Vec<&Value> = match settings {
            Some(settings) => settings.values("packages/*").collect(),
            None => root.values("workspaces/*").chain(root.values("workspaces/packages/*")).collect(),
        };
        let folders: HashSet<PathBuf> =
            workspace.members(folder, patterns.iter().map(|pattern| &*pattern.text)).into_iter().collect();
        let member = |folder: &PathBuf| {
            let source = workspace.read(&folder.join("package.json"))?;
            Some((source.root(Format::Json)?.first("name")?.text.clone(), source))
        };
        let tables = ["overrides", "overrides/*", "resolutions", "pnpm/overrides"]
            .map(|table| root.fields(table))
            .concat();
        let overridden =
            tables.into_iter().chain(settings.into_iter().flat_map(|settings| settings.fields("overrides")));
        let others = ["yarn.lock", "pnpm-lock.yaml", "pnpm-workspace.yaml", "bun.lock", "bun.lockb"];
        let has_other =
            workspace.list(folder).iter().any(|path| others.iter().any(|name| path.ends_with(name)));
        Some(Root {
            members: folders.iter().filter_map(member).collect(),
            overridden: overridden.map(|(selector, _)| selected(&selector.text)).collect(),
            is_npms: root
                .first("packageManager")
                .map_or(!has_other, |manager| manager.text.starts_with("npm")),
            is_pnpms: pnpm.is_some(),
            has_npms_lock: workspace.list(folder).iter().any(|path| path.ends_with("package-lock.json")),
            source: Arc::clone(&source),
            folders,
        })
    }

    /// The dependencies on other members, which are linked only if they match.
    pub(super) fn siblings(&self, own: Node<'_>, manifest: &Manifest<'_>) -> Vec<Scope> {
        let scope = |(name, specifier): (&Value, Node<'_>)| {
            let (sibling, specifier) = (
                self.members.get(&name.text).filter(|sibling| sibling.folder() != manifest.folder())?,
                specifier.value()?,
            );
            let version = sibling.version(
                Role::Local,
                &name.text,
                sibling.root(Format::Json)?.first("version")?,
                Dialect::Npm,
            );
            if let Some(range) = specifier.text.strip_prefix("workspace:").filter(|range| range.len() > 1) {
                return Some(Scope::new(
                    "the install fails",
                    [claim(name, &specifier.part(range), manifest.source), version],
                ));
            }
            // pnpm links a sibling only where it is asked to, and npm links each into the root whatever that asks.
            let is_by_range = !(self.is_pnpms
                || self.is_npms && self.source.folder() == manifest.folder()
                || specifier.text.starts_with("npm:"));
            // A sibling below the range has a stand-in for its version, which a release fills in.
            let actual = version.version().filter(|version| is_by_range && !version.is_prerelease())?;
            dependency(specifier)?.set()?.example().filter(|first| first < actual)?;
            // An example is often meant to be copied, and so to work with a published release.
            let is_example =
                manifest.lies_under(&["example", "examples", "demo", "demos"]) || manifest.is_in_tests();
            let scope = Scope::new(
                "the package comes from the registry, and is not linked",
                [claim(name, specifier, manifest.source), version],
            );
            Some(scope.with_severity(if is_example { Severity::Info } else { Severity::Warning }))
        };
        INSTALLED.iter().flat_map(|table| own.fields(table)).filter_map(scope).collect()
    }
}
