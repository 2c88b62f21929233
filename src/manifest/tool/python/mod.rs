//! Python: requirements wherever pip, setuptools, Poetry, uv and pipenv find them.
//!
//! pyproject.toml, setup.cfg and setup.py each give a [`Project`], and what follows from that is the same for all.

mod pipenv;
mod poetry;
mod pyproject;
mod requirements;
mod setup_cfg;
mod setup_py;
mod uv;

use std::path::Path;
use std::sync::Arc;

use super::{FileKind, Scopes, requirement, runtime, shared};
use crate::lint::Severity;
use crate::manifest::format::{Document, Format, Value};
use crate::manifest::{Manifest, Site, Source, Workspace, name_of};
use crate::project::{Claim, Role, Scope};
use crate::{Dialect, Options};

pub(super) const FILES: &[FileKind] = &[
    FileKind {
        is_read: requirements::is_list,
        ..FileKind::new(&["*.txt", "*.in"], &[], Format::Text, requirements::sites)
            .with_scopes(requirements::scopes)
    },
    FileKind {
        refuses_mark: true,
        ..FileKind::new(&["pyproject.toml"], &[], Format::Toml, sites).with_scopes(scopes).in_utf8("pip")
    },
    FileKind::new(&["pyproject.toml"], &["poetry"], Format::Toml, poetry::sites),
    FileKind::new(&["pyproject.toml"], &[], Format::Toml, uv::sites).with_scopes(uv::scopes),
    FileKind::plain(&["pyproject.toml"], Format::Toml).with_scopes(poetry::scopes),
    FileKind::new(&["setup.cfg"], &["[options"], Format::Ini, sites).with_scopes(scopes),
    FileKind::new(&["setup.py"], &["setup"], Format::Text, sites).with_scopes(scopes),
    FileKind::new(&["Pipfile"], &[], Format::Toml, pipenv::sites).with_scopes(pipenv::scopes),
    FileKind::plain(&["poetry.lock", "uv.lock"], Format::Toml),
    FileKind::plain(&["Pipfile.lock"], Format::Json),
];

/// What a package says of itself.
#[derive(Default)]
struct Project {
    python: Option<(Value, Dialect)>,
    classifiers: Vec<Value>,
    /// The requirements that always hold.
    base: Vec<Value>,
    extras: Vec<(String, Vec<Value>)>,
    /// Requirements that meet no others for sure, such as those for building.
    others: Vec<Value>,
    /// The lists that it takes its requirements from.
    files: Vec<String>,
    /// What the reader itself has found wrong.
    slips: Vec<Site>,
}

impl Project {
    fn of(source: &Source) -> Project {
        match name_of(source.path()) {
            "setup.py" => setup_py::project(source.text()),
            "setup.cfg" => source.root(Format::Ini).map(setup_cfg::project).unwrap_or_default(),
            _ => source.root(Format::Toml).map(pyproject::project).unwrap_or_default(),
        }
    }

    /// The files that may describe the package in a folder. setuptools prefers the earlier ones.
    fn in_folder(folder: &Path, workspace: &Workspace) -> Arc<Vec<(Arc<Source>, Project)>> {
        workspace.summary(folder, |folder| {
            let sources = ["pyproject.toml", "setup.py", "setup.cfg"]
                .iter()
                .filter_map(|name| workspace.read(&folder.join(name)));
            sources.map(|source| (Arc::clone(&source), Project::of(&source))).collect()
        })
    }

    fn supports(&self, source: &Source) -> Option<Claim> {
        let (range, dialect) = self.python.as_ref()?;
        Some(source.range(Role::Supports, "Python", range, *dialect, Options::new()))
    }
}

fn claims<'v>(values: impl IntoIterator<Item = &'v Value>, source: &Source) -> Vec<Claim> {
    values.into_iter().filter_map(|value| requirement::claim(value, source)).collect()
}

/// The interpreters that the package in a folder works on.
pub(super) fn supported(folder: &Path, workspace: &Workspace) -> Vec<Claim> {
    Vec::from_iter(
        Project::in_folder(folder, workspace).iter().find_map(|(source, project)| project.supports(source)),
    )
}

fn sites(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let Project { python, base, extras, others, slips, .. } = Project::of(manifest.source);
    let all = base.iter().chain(extras.iter().flat_map(|(_, list)| list)).chain(&others);
    let python = python
        .filter(|(_, dialect)| *dialect == Dialect::Pypi)
        .map(|(range, dialect)| requirement::interpreter(&range, dialect));
    all.flat_map(requirement::sites).chain(python).chain(slips).collect()
}

fn scopes(_: &Document, manifest: &Manifest<'_>) -> Scopes {
    let (source, project) = (manifest.source, Project::of(manifest.source));
    let (mut base, overridden) = (claims(&project.base, source), uv::overridden(manifest));
    base.retain(|claim| !overridden.contains(&claim.subject));
    let extra = |(name, list): &(String, Vec<Value>)| {
        let effect = format!("the extra {} can never be installed", crate::text::quote(name));
        Scope::new(effect, base.iter().cloned().chain(claims(list, source)))
    };
    let promised = project.classifiers.iter().filter_map(|classifier| {
        let series = classifier.text.strip_prefix("Programming Language :: Python :: ")?;
        runtime::PYTHON.used(&classifier.part(series), source)
    });
    let supported = project
        .supports(source)
        .map_or_else(|| supported(manifest.folder(), manifest.workspace), |own| vec![own]);
    let promises = Scope::new(
        "pip refuses the package on a Python that its classifiers promise",
        supported.into_iter().chain(promised),
    );
    let whole = Scope::new("the package can never be installed", base.clone());
    shared(
        [whole, promises.with_severity(Severity::Warning)]
            .into_iter()
            .chain(project.extras.iter().map(extra)),
    )
}
