//! `semvm.Matcher`

use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use semvm::{Omission, Package};

use crate::constraint::Constraint;
use crate::{raised, record};

type Rule = (String, String, Py<Constraint>);

/// OSV records as JSON or in paths, and rules of an id, a package and a constraint.
#[pyclass(frozen, module = "semvm")]
pub(crate) struct Matcher {
    inner: semvm::Matcher,
    /// The parts of the records that it cannot judge by.
    #[pyo3(get)]
    omissions: Vec<String>,
    /// What it was made of, for pickling.
    sources: (Vec<Py<PyAny>>, Vec<Rule>),
}

fn package(text: &str) -> PyResult<Package> {
    if text.starts_with("pkg:") {
        Package::parse(text).map_err(raised(text))
    } else {
        Ok(Package::named("", text))
    }
}

#[pymethods]
impl Matcher {
    #[new]
    #[pyo3(signature = (osv = None, rules = Vec::new()))]
    fn new(py: Python<'_>, osv: Option<Py<PyAny>>, rules: Vec<Rule>) -> PyResult<Matcher> {
        let osv: Vec<Py<PyAny>> = match osv {
            Some(one) if one.extract::<PathBuf>(py).is_ok() => vec![one],
            Some(several) => several.extract(py)?,
            None => Vec::new(),
        };
        let (mut builder, mut omissions) = (semvm::Matcher::builder(), Vec::new());
        for source in osv.iter().map(|source| source.bind(py)) {
            // No record is without a brace, and hardly any path has one.
            match source
                .extract::<String>()
                .ok()
                .filter(|text| text.contains('{') || !Path::new(text).exists())
            {
                Some(json) if json.trim().is_empty() => {}
                Some(json) => omissions.extend(builder.add_osv(&json).map_err(raised(&json))?),
                None => omissions.extend(builder.add_path(source.extract::<PathBuf>()?)?),
            }
        }
        for (id, name, constraint) in &rules {
            let Constraint(constraint) = constraint.get();
            builder.add(id, &package(name)?, constraint).map_err(raised(constraint.as_str()))?;
        }
        let unjudged = omissions.iter().filter(|omission| !matches!(omission, Omission::Listed(_))).count();
        if unjudged > 0 {
            let message = format!("{unjudged} ranges are left out, so hits may be missing; see `omissions`");
            py.import("warnings")?.call_method1("warn", (message,))?;
        }
        Ok(Matcher {
            inner: builder.build(),
            omissions: omissions.iter().map(Omission::to_string).collect(),
            sources: (osv, rules),
        })
    }

    /// The hits for a package URL, or for a name and a version.
    #[pyo3(signature = (package, version = None, *, distro = None))]
    fn matches<'py>(
        &self,
        py: Python<'py>,
        package: &str,
        version: Option<&str>,
        distro: Option<&str>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let named = version.into_iter().fold(self::package(package)?, Package::at);
        let named = distro.into_iter().fold(named, Package::in_release);
        let hits = self.inner.matches(&named).map_err(raised(named.written_version().unwrap_or(package)))?;
        let text = |version: Option<semvm::Version>| Some(version?.to_string());
        hits.iter()
            .map(|hit| {
                let aliases = PyTuple::new(py, hit.aliases().collect::<Vec<&str>>())?;
                let severity = PyTuple::new(py, hit.severity().collect::<Vec<(&str, &str)>>())?;
                record(
                    py,
                    "Hit",
                    (
                        hit.id(),
                        text(hit.fixed()),
                        text(hit.last_affected()),
                        aliases,
                        hit.summary(),
                        severity,
                        PyTuple::new(py, hit.upstream().collect::<Vec<&str>>())?,
                    ),
                )
            })
            .collect()
    }

    fn __len__(&self) -> usize {
        self.inner.len()
    }

    fn __getnewargs__(&self) -> &(Vec<Py<PyAny>>, Vec<Rule>) {
        &self.sources
    }
}
