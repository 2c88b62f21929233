//! pyproject.toml: the standard tables, and the lists of requirements that tools add to them.

use super::Project;
use crate::Dialect;
use crate::manifest::format::{Node, Value};

const OTHER_LISTS: [&str; 9] = [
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

const FILES: [&str; 4] = [
    "dependencies/file",
    "dependencies/file/*",
    "optional-dependencies/*/file",
    "optional-dependencies/*/file/*",
];

pub(super) fn project(root: Node<'_>) -> Project {
    let all =
        |paths: &[&str]| paths.iter().flat_map(|path| root.values(path)).cloned().collect::<Vec<Value>>();
    let python =
        [("project/requires-python", Dialect::Pypi), ("tool/poetry/dependencies/python", Dialect::Poetry)];
    let extras = root.fields("project/optional-dependencies").into_iter();
    let files = FILES.iter().flat_map(|path| root.values(&format!("tool/setuptools/dynamic/{path}")));
    Project {
        python: python.into_iter().find_map(|(path, dialect)| Some((root.first(path)?.clone(), dialect))),
        classifiers: all(&["project/classifiers/*", "tool/poetry/classifiers/*"]),
        base: all(&["project/dependencies/*"]),
        extras: extras.map(|(name, list)| (name.text.clone(), list.values("*").cloned().collect())).collect(),
        others: all(&OTHER_LISTS),
        files: files.map(|file| file.text.clone()).collect(),
        slips: Vec::new(),
    }
}
