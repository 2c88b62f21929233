//! uv: a workspace, whose members and their groups are resolved together, and uv.lock.

use std::path::Path;
use std::sync::Arc;

use super::{Project, claims};
use crate::lint::Severity;
use crate::manifest::format::{Document, Format, Node};
use crate::manifest::tool::requirement::normalized;
use crate::manifest::tool::{Scopes, shared};
use crate::manifest::{Manifest, Site, Source, Workspace};
use crate::project::{Claim, Condition, Role, Scope};
use crate::{Dialect, Options};

const GROUPS: [&str; 2] = ["dependency-groups/*/*", "tool/uv/dev-dependencies/*"];

/// A workspace, or a project on its own.
#[derive(Default)]
struct Root {
    members: Vec<std::path::PathBuf>,
    /// The packages whose requirements are replaced.
    overridden: Vec<String>,
    together: Arc<Scope>,
    lock: Option<Arc<Source>>,
}

fn read_root(folder: &Path, workspace: &Workspace) -> Option<Root> {
    let source = workspace.read(&folder.join("pyproject.toml"))?;
    let (root, lock) = (source.root(Format::Toml)?, workspace.read(&folder.join("uv.lock")));
    let listed = |key: &str| {
        workspace
            .members(folder, root.values(&format!("tool/uv/workspace/{key}/*")).map(|pattern| &*pattern.text))
    };
    let (mut members, excluded) = (listed("members"), listed("exclude"));
    members.retain(|member| !excluded.contains(member) && member != folder);
    members.insert(0, folder.to_owned());
    let overridden: Vec<String> = claims(root.values("tool/uv/override-dependencies/*"), &source)
        .into_iter()
        .map(|claim| claim.subject)
        .collect();
    let is_uvs = lock.is_some() || !root.at("tool/uv").is_empty();
    let mut all: Vec<Claim> = claims(root.values("tool/uv/constraint-dependencies/*"), &source)
        .into_iter()
        .map(|claim| claim.in_role(Role::Limits))
        .collect();
    for member in members.iter().filter_map(|member| workspace.read(&member.join("pyproject.toml"))) {
        let Some(own) = member
            .root(Format::Toml)
            .filter(|own| [root, *own].iter().all(|file| file.at("tool/uv/conflicts").is_empty()))
        else {
            continue;
        };
        all.extend(claims(
            ["project/dependencies/*"].iter().chain(&GROUPS).flat_map(|path| own.values(path)),
            &member,
        ));
    }
    all.retain(|claim| !overridden.contains(&claim.subject));
    let together = Scope::new("uv cannot lock the project", all).with_severity(if is_uvs {
        Severity::Error
    } else {
        Severity::Warning
    });
    members.sort();
    Some(Root { members, overridden, together: Arc::new(together.settled()), lock })
}

/// The outermost project that has the manifest's folder as a member.
fn root_of(manifest: &Manifest<'_>) -> Arc<Option<Root>> {
    let (workspace, own) = (manifest.workspace, manifest.folder().to_owned());
    let mut roots = workspace
        .upwards(&own)
        .into_iter()
        .rev()
        .map(|folder| workspace.summary(folder, |folder| read_root(folder, workspace)));
    roots
        .find(|root| root.as_ref().as_ref().is_some_and(|root| root.members.binary_search(&own).is_ok()))
        .unwrap_or_default()
}

pub(super) fn overridden(manifest: &Manifest<'_>) -> Vec<String> {
    root_of(manifest).as_ref().as_ref().map(|root| root.overridden.clone()).unwrap_or_default()
}

/// uv takes a bare version for a pin.
pub(super) fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let own = document
        .values("tool/uv/required-version")
        .into_iter()
        .filter(|value| !value.text.starts_with(char::is_numeric));
    own.map(|value| Site::new(value, Dialect::Pypi).named("uv")).collect()
}

pub(super) fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let root = root_of(manifest);
    let Some((root, own)) = root.as_ref().as_ref().zip(document.roots().next()) else { return Vec::new() };
    [Arc::clone(&root.together)].into_iter().chain(shared(locked(own, root, manifest.source))).collect()
}

fn locked(own: Node<'_>, root: &Root, source: &Source) -> Option<Scope> {
    let (lock, name) = (root.lock.as_ref()?, normalized(&own.first("project/name")?.text));
    let packages = lock.root(Format::Toml)?.get("package")?;
    let entry =
        packages.items_named(&name).into_iter().find(|entry| entry.first("source/registry").is_none())?;
    let recorded: Vec<Node<'_>> = ["metadata/requires-dist/*", "metadata/requires-dev/*/*"]
        .iter()
        .flat_map(|path| entry.at(path))
        .collect();
    let project = Project::of(source);
    let lists = project
        .base
        .iter()
        .chain(project.extras.iter().flat_map(|(_, list)| list))
        .chain(GROUPS.iter().flat_map(|path| own.values(path)));
    let mut all = Vec::from_iter(
        own.first("project/version")
            .map(|version| source.version(Role::Local, &name, version, Dialect::Pypi)),
    );
    all.extend(
        entry.first("version").map(|version| lock.version(Role::Locked, &name, version, Dialect::Pypi)),
    );
    for claim in claims(lists, source)
        .into_iter()
        .filter(|claim| claim.subject != name && !root.overridden.contains(&claim.subject))
    {
        let (subject, mut records) = (
            &claim.subject,
            recorded.iter().filter(|record| record.text("name") == claim.subject).peekable(),
        );
        all.extend(
            records
                .peek()
                .is_none()
                .then(|| lock.lacks(subject))
                .filter(|_| entry.get("metadata").is_some() && claim.condition != Condition::UNKNOWN),
        );
        let ranges =
            records.map(|record| record.first("specifier")).collect::<Option<Vec<_>>>().unwrap_or_default();
        let options = Options::new().include_prerelease(true);
        all.extend(ranges.into_iter().map(|range| {
            lock.range(Role::Recorded { as_text: false }, subject, range, Dialect::Pypi, options)
        }));
        // A package from a path or from git is taken at whatever version it has, and one under a marker may be left out.
        let held =
            packages.items_named(subject).into_iter().filter(|held| held.first("source/registry").is_some());
        let versions = held
            .filter_map(|held| held.first("version"))
            .map(|version| lock.version(Role::Locked, subject, version, Dialect::Pypi));
        all.extend(
            versions
                .chain((claim.condition != Condition::ALWAYS).then(|| claim.clone().in_role(Role::Locked))),
        );
        all.push(claim.alone());
    }
    Some(Scope::new("`uv sync --locked` fails", all).mended_by("uv lock"))
}
