//! A Cargo workspace. Its members share one version of a crate in each compatible series, such as 1.x or 0.4.x.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use super::{Dependency, SHARED};
use crate::manifest::format::{Format, Node};
use crate::manifest::tool::{Scopes, shared};
use crate::manifest::{Source, Workspace};
use crate::project::{Claim, Scope};
use crate::{Constraint, Dialect};

pub(super) struct Root {
    pub(super) source: Arc<Source>,
    /// The keys of `workspace.dependencies` that some member uses.
    pub(super) inherited: HashSet<String>,
    /// Some member takes both its `rust-version` and its edition from here.
    pub(super) lends_floor: bool,
    pub(super) conflicts: Scopes,
    /// The folders that `workspace.members` names.
    pub(super) members: HashSet<std::path::PathBuf>,
}

/// The one compatible series that a requirement lies in, as its caret range.
fn series(claim: &Claim) -> Option<String> {
    let set = claim.set()?.releases();
    let first = set.example()?;
    let caret = if first.major() > 0 {
        format!("^{}", first.major())
    } else {
        format!("^0.{}", Some(first.minor()).filter(|&minor| minor > 0)?)
    };
    set.is_subset(&Constraint::new(&caret, Dialect::Cargo).ok()?.to_set().ok()?).then_some(caret)
}

impl Root {
    /// The nearest workspace, from a folder upwards.
    pub(super) fn above(folder: &Path, workspace: &Workspace) -> Option<Arc<Root>> {
        let read = |folder: &Path| Root::read(folder, workspace).map(Arc::new);
        workspace
            .upwards(folder)
            .into_iter()
            .find_map(|folder| Option::clone(&workspace.summary(folder, read)))
    }

    fn read(folder: &Path, workspace: &Workspace) -> Option<Root> {
        let source = workspace.read(&folder.join("Cargo.toml"))?;
        let root = source.root(Format::Toml).filter(|root| root.get("workspace").is_some())?;
        let listed = |key: &str| {
            workspace
                .members(folder, root.values(&format!("workspace/{key}/*")).map(|pattern| &*pattern.text))
        };
        let (members, excluded) = (listed("members"), listed("exclude"));
        let members = members.iter().filter(|member| {
            *member != folder && !excluded.iter().any(|excluded| member.starts_with(excluded))
        });
        let sources: Vec<Arc<Source>> = members
            .filter_map(|member| workspace.read(&member.join("Cargo.toml")))
            .chain([Arc::clone(&source)])
            .collect();
        let own = || {
            sources.iter().flat_map(|source| {
                source
                    .root(Format::Toml)
                    .into_iter()
                    .flat_map(Dependency::all)
                    .map(move |dependency| (dependency, source))
            })
        };
        let inherited: HashSet<String> = own()
            .filter(|(dependency, _)| dependency.node.is_set("workspace"))
            .map(|(dependency, _)| dependency.key.text.clone())
            .collect();
        let used = Dependency::at(root, SHARED).filter(|dependency| inherited.contains(&dependency.key.text));
        let (mut groups, mut seen) = (BTreeMap::<(&str, Option<String>), Vec<Claim>>::new(), HashSet::new());
        for (dependency, source) in used.map(|dependency| (dependency, &source)).chain(own()) {
            let (registry, is_published) = (
                dependency.node.text("registry"),
                ["path", "git"].iter().all(|key| dependency.node.get(key).is_none()),
            );
            if is_published
                && dependency
                    .range()
                    .is_some_and(|range| seen.insert((registry, dependency.name(), &range.text)))
            {
                let claim = dependency.claim(source);
                groups.entry((registry, series(&claim))).or_default().push(claim);
            }
        }
        let scopes = groups
            .into_iter()
            .filter(|((_, series), _)| series.is_some())
            .map(|(_, claims)| Scope::new("Cargo fails to select a version", claims).settled());
        let conflicts = shared(scopes.filter(|scope| !scope.faults().is_empty()));
        let mut packages = sources.iter().filter_map(|source| source.root(Format::Toml)?.get("package"));
        let inherits =
            |package: Node<'_>, key: &str| package.get(key).is_some_and(|field| field.is_set("workspace"));
        Some(Root {
            source: Arc::clone(&source),
            inherited,
            lends_floor: packages
                .any(|package| inherits(package, "rust-version") && inherits(package, "edition")),
            conflicts,
            members: sources.iter().map(|member| member.folder().to_owned()).collect(),
        })
    }
}
