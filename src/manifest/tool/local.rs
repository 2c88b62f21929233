//! A dependency whose own manifest is in the same repository.

use std::path::Path;
use std::sync::Arc;

use crate::lint::Rule;
use crate::manifest::format::{Format, Value};
use crate::manifest::site::Remark;
use crate::manifest::workspace::{relative, tidy};
use crate::manifest::{Manifest, Site, Workspace};
use crate::text::{printable, quote};

/// The version that a manifest gives its package.
pub(super) struct Stated {
    file: std::path::PathBuf,
    text: String,
    pub(super) version: Value,
}

/// The text at the first of `paths` that `file` has.
pub(super) fn stated(
    workspace: &Workspace,
    file: &Path,
    format: Format,
    paths: &[&str],
) -> Arc<Option<Stated>> {
    // One file may be asked for several things.
    workspace.summary(&file.join(paths[0]), |_| {
        let text = workspace.read(file)?;
        let document = format.parse(&text).ok()?;
        let version = paths.iter().find_map(|path| document.values(path).first().copied().cloned())?;
        Some(Stated { file: tidy(file), text, version }).filter(|stated| !stated.version.is_templated())
    })
}

impl Stated {
    /// The remark for a site that refuses this version. `effect` is what the tool then does.
    pub(super) fn refused_by(&self, site: &Site, manifest: &Manifest<'_>, effect: &str) -> Option<Remark> {
        let constraint = site.constraint()?;
        let version = constraint
            .parse_version(&self.version.text)
            .ok()
            .filter(|version| !constraint.matches(version))?;
        let file = relative(&tidy(manifest.folder()), &self.file);
        let message = format!(
            "{} refuses {version}, the version in {}, so {effect}",
            quote(&site.value.text),
            printable(&file.to_string_lossy())
        );
        Some(
            Remark::new(Rule::StaleDependency, message)
                .linked(&self.file, &self.text, &self.version)
                .admitting(site, &version),
        )
    }
}
