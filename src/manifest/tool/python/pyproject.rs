//! pyproject.toml: the standard tables, and those of Poetry, uv, PDM and Hatch.

use super::{interpreter, requirement};
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::{Document, Node};
use crate::manifest::{Manifest, Site};

const LISTS: [&str; 11] = [
    "project/dependencies/*",
    "project/optional-dependencies/*/*",
    "build-system/requires/*",
    "dependency-groups/*/*",
    "tool/uv/dev-dependencies/*",
    "tool/uv/constraint-dependencies/*",
    "tool/uv/override-dependencies/*",
    "tool/uv/build-constraint-dependencies/*",
    "tool/pdm/dev-dependencies/*/*",
    "tool/hatch/envs/*/dependencies/*",
    "tool/hatch/envs/*/extra-dependencies/*",
];

const POETRY: [&str; 3] =
    ["tool/poetry/dependencies", "tool/poetry/dev-dependencies", "tool/poetry/group/*/dependencies"];

pub(super) fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let mut sites: Vec<Site> =
        LISTS.iter().flat_map(|path| document.values(path)).flat_map(requirement).collect();
    sites.extend(
        document.values("project/requires-python").into_iter().map(|value| interpreter(value, Dialect::Pypi)),
    );
    // uv takes a bare version for a pin.
    let own = document
        .values("tool/uv/required-version")
        .into_iter()
        .filter(|value| !value.text.starts_with(char::is_numeric));
    sites.extend(own.map(|value| Site::new(value, Dialect::Pypi)));
    let tables = document.roots().flat_map(|root| POETRY.map(|path| root.at(path))).flatten();
    for (name, node) in tables.flat_map(Node::entries) {
        let values = node
            .value()
            .into_iter()
            .chain(["version", "*/version"].into_iter().flat_map(|path| node.values(path)));
        let site = |value| {
            if name.text == "python" {
                interpreter(value, Dialect::Poetry)
            } else {
                Site::new(value, Dialect::Poetry)
            }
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
