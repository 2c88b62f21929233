//! Poetry: its own tables in pyproject.toml, and poetry.lock.

use super::{Project, claims};
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::tool::requirement::{interpreter, normalized};
use crate::manifest::tool::{Scopes, shared};
use crate::manifest::{Manifest, Site, Source};
use crate::project::{Claim, Condition, Role, Scope};
use crate::{Dialect, Options};

const MAIN: &str = "tool/poetry/dependencies";
const GROUPS: [&str; 2] = ["tool/poetry/dev-dependencies", "tool/poetry/group/*/dependencies"];

pub(super) fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    for (name, node) in
        document.roots().flat_map(|root| [MAIN, GROUPS[0], GROUPS[1]].map(|path| root.fields(path))).flatten()
    {
        let values = node.value().into_iter().chain(node.values("version")).chain(node.values("*/version"));
        let site = |value: &Value| match &*name.text {
            "python" => interpreter(value, Dialect::Poetry),
            name => Site::new(value, Dialect::Poetry).named(name),
        };
        // That `!=1.5` may also refuse 1.5.post1 troubles nobody.
        sites.extend(
            values
                .filter(|value| !value.text.is_empty())
                .map(|value| site(value).exempt_from(Rule::LibraryDefect)),
        );
    }
    sites
}

/// The dependencies of a table that hold everywhere and come from an index.
fn required(root: Node<'_>, table: &str, source: &Source) -> Vec<Claim> {
    let is_plain = |node: Node<'_>| {
        ["python", "markers", "platform", "git", "path", "url", "optional"]
            .iter()
            .all(|key| node.get(key).is_none())
    };
    let claim = |(name, node): (&Value, Node<'_>)| {
        let range =
            node.value().or(node.first("version")).filter(|_| name.text != "python" && is_plain(node))?;
        Some(source.range(
            Role::Requires,
            &normalized(&name.text),
            range,
            Dialect::Poetry,
            Options::new().include_prerelease(true),
        ))
    };
    root.fields(table).into_iter().filter_map(claim).collect()
}

pub(super) fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let (Some(root), source) = (document.roots().next(), manifest.source) else { return Vec::new() };
    let (mut main, groups) =
        (required(root, MAIN, source), GROUPS.map(|table| required(root, table, source)).concat());
    let together = Scope::new("Poetry cannot solve", main.iter().chain(&groups).cloned());
    let Some(lock) = manifest.beside("poetry.lock") else { return shared([together]) };
    let Some(packages) = lock.root(Format::Toml).and_then(|lock| lock.get("package")) else {
        return shared([together]);
    };
    let project = Project::of(source);
    // Where both tables name a package, Poetry's own may limit it to some platforms.
    let is_only_standard =
        |claim: &Claim| root.fields(MAIN).iter().all(|(name, _)| normalized(&name.text) != claim.subject);
    main.extend(
        claims(&project.base, source)
            .into_iter()
            .filter(|claim| claim.condition == Condition::ALWAYS && is_only_standard(claim)),
    );
    let held = main.iter().chain(&groups).flat_map(|claim| {
        let versions =
            packages.items_named(&claim.subject).into_iter().filter_map(|package| package.first("version"));
        lock.held(claim, versions, Dialect::Pypi)
    });
    let needs = main.iter().filter_map(|claim| {
        let [package] = packages.items_named(&claim.subject)[..] else { return None };
        let need = lock.range(
            Role::Needs,
            "Python",
            package.first("python-versions")?,
            Dialect::Poetry,
            Options::new(),
        );
        Some(need.by(format!("{} {}", claim.subject, package.text("version"))))
    });
    let floor =
        Scope::new("Poetry cannot install it there", project.supports(source).into_iter().chain(needs));
    shared([together, Scope::new("`poetry install` fails", held).mended_by("poetry lock"), floor])
}
