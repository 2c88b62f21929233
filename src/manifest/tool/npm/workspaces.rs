//! Dependencies between the packages of a workspace of npm or Yarn, which are linked only if they match.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::dependency;
use crate::error::Span;
use crate::lint::Severity;
use crate::manifest::format::{Format, Node};
use crate::manifest::site::Remark;
use crate::manifest::tool::{fits, local};
use crate::manifest::workspace::tidy;
use crate::manifest::{Manifest, Workspace, name_of};

/// `**` goes down this many folders.
const MOST_LEVELS: usize = 4;

/// The folder of each member of a workspace, by its name.
struct Members(HashMap<String, PathBuf>);

fn folders(folder: &Path, pattern: &[&str], levels: usize, workspace: &Workspace) -> Vec<PathBuf> {
    let children = || {
        workspace
            .list(folder)
            .into_iter()
            .filter(|child| name_of(child) != "node_modules" && !name_of(child).starts_with('.'))
    };
    match pattern {
        [] => vec![tidy(folder)],
        ["**", rest @ ..] => {
            let below = children()
                .filter(|_| levels > 0)
                .flat_map(|child| folders(&child, pattern, levels - 1, workspace));
            below.chain(folders(folder, rest, levels, workspace)).collect()
        }
        [first, rest @ ..] if first.contains('*') => children()
            .filter(|child| fits(name_of(child), first))
            .flat_map(|child| folders(&child, rest, levels, workspace))
            .collect(),
        [first, rest @ ..] => folders(&folder.join(first), rest, levels, workspace),
    }
}

impl Members {
    fn of(root: &Path, workspace: &Workspace) -> Members {
        // pnpm links a sibling only where it is asked to.
        let text = workspace.read(&root.join("package.json")).filter(|text| {
            text.contains("\"workspaces\"") && workspace.read(&root.join("pnpm-workspace.yaml")).is_none()
        });
        let document = text.and_then(|text| Format::Json.parse(&text).ok()).unwrap_or_default();
        let mut members: Vec<PathBuf> = Vec::new();
        for pattern in ["workspaces/*", "workspaces/packages/*"].iter().flat_map(|path| document.values(path))
        {
            let steps: Vec<&str> = pattern
                .text
                .trim_start_matches('!')
                .split('/')
                .filter(|step| !step.is_empty())
                .take(8)
                .collect();
            let found = folders(root, &steps, MOST_LEVELS, workspace);
            if pattern.text.starts_with('!') {
                members.retain(|member| !found.contains(member))
            } else {
                members.extend(found)
            }
        }
        let name = |folder: &Path| {
            Some(
                local::stated(workspace, &folder.join("package.json"), Format::Json, &["name"])
                    .as_ref()
                    .as_ref()?
                    .version
                    .text
                    .clone(),
            )
        };
        Members(members.into_iter().filter_map(|folder| Some((name(&folder)?, folder))).collect())
    }
}

/// The dependencies on a sibling that has moved past them.
pub(super) fn stale(root: Node<'_>, manifest: &Manifest<'_>) -> Vec<(Span, Remark)> {
    let (workspace, own) = (manifest.workspace, tidy(manifest.folder()));
    let mut indexes = own
        .ancestors()
        .map(|folder| (folder, workspace.index(folder, |folder| Members::of(folder, workspace))));
    let Some((_, members)) = indexes.find(|(folder, members)| {
        members.0.get(root.text("name")) == Some(&own) || *folder == own && !members.0.is_empty()
    }) else {
        return Vec::new();
    };
    let tables = ["dependencies", "devDependencies", "optionalDependencies"]
        .into_iter()
        .filter_map(|table| root.get(table));
    let remark = |(name, range): (&crate::manifest::format::Value, Node<'_>)| {
        let folder = members.0.get(&name.text).filter(|folder| **folder != own)?;
        let site = dependency(range.value().filter(|range| !range.text.starts_with("npm:"))?)?;
        let stated = local::stated(workspace, &folder.join("package.json"), Format::Json, &["version"]);
        let stated = stated.as_ref().as_ref()?;
        let remark =
            stated.refused_by(&site, manifest, "the package comes from the registry, and is not linked")?;
        // A sibling below the range has a stand-in for its version, which a release fills in.
        let version = site
            .dialect
            .parse_version(&stated.version.text)
            .ok()
            .filter(|version| !version.is_prerelease())?;
        site.set()?.example().filter(|first| *first < version)?;
        // An example is often meant to be copied, and so to work with a published release.
        let is_example =
            manifest.lies_under(&["example", "examples", "demo", "demos"]) || manifest.is_in_tests();
        let severity = if is_example { Severity::Info } else { Severity::Warning };
        Some((site.value.span.clone(), Remark { severity, ..remark }))
    };
    tables.flat_map(Node::entries).filter_map(remark).collect()
}
