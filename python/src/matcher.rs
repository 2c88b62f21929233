//! `semvm.Matcher`

use pyo3::prelude::*;
use semvm::{Omission, Package};

use crate::constraint::Constraint;
use crate::{raised, record};

type Rule = (String, String, Py<Constraint>);

#[pyclass(frozen, module = "semvm")]
pub(crate) struct Matcher {
    inner: semvm::Matcher,
    #[pyo3(get)]
    omissions: Vec<String>,
    /// What it was made of, for pickling.
    sources: (Vec<String>, Vec<Rule>),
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
    #[pyo3(signature = (osv = Vec::new(), rules = Vec::new()))]
    fn new(py: Python<'_>, osv: Vec<String>, rules: Vec<Rule>) -> PyResult<Matcher> {
        let (mut builder, mut omissions) = (semvm::Matcher::builder(), Vec::new());
        for json in osv.iter().filter(|json| !json.trim().is_empty()) {
            omissions.extend(builder.add_osv(json).map_err(raised(json))?);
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

    #[pyo3(signature = (package, version = None))]
    fn matches<'py>(
        &self,
        py: Python<'py>,
        package: &str,
        version: Option<&str>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let named = version.into_iter().fold(self::package(package)?, Package::at);
        let hits = self.inner.matches(&named).map_err(raised(named.written_version().unwrap_or(package)))?;
        let text = |version: Option<semvm::Version>| Some(version?.to_string());
        hits.iter()
            .map(|hit| record(py, "Hit", (hit.id(), text(hit.fixed()), text(hit.last_affected()))))
            .collect()
    }

    fn __len__(&self) -> usize {
        self.inner.len()
    }

    fn __getnewargs__(&self) -> &(Vec<String>, Vec<Rule>) {
        &self.sources
    }
}
