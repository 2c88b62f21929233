//! Reading, fixing and linting one file.

use std::io;
use std::path::Path;

use serde_json::json;

use super::Lint;
use super::findings::{Format, Linted};
use crate::cli::shared::rewrite::{diff, replace};
use crate::input::name_of;
use crate::lint::Linter;
use crate::manifest::{Manifest, Site, Source, Workspace, is_shared};
use crate::position::Locator;
use crate::text::printable;

impl Lint {
    pub(super) fn lint_file(
        &self,
        path: &Path,
        linter: &Linter,
        workspace: &Workspace,
    ) -> io::Result<Linted> {
        let is_piped = self.stdin_filename.is_some();
        let mut source = match (is_piped || is_shared(path)).then(|| workspace.read(path)).flatten() {
            Some(source) => source,
            None => std::fs::File::open(path)
                .and_then(|file| Source::read(path, &file, file.metadata()?.len()))?,
        };
        let (mut linted, saved) = (Linted { path: Some(path.to_owned()), ..Linted::default() }, source.saved);

        let fixed =
            self.fixes().then(|| linter.fixed(&Manifest::new(path, &source, workspace), self.least()));
        if let Some(fixed) = fixed.filter(|fixed| is_piped || fixed != source.text()) {
            match source.encoded(&fixed) {
                Err(error) => {
                    (linted.warning, linted.is_unwritten) =
                        (Some(format!("{}: {error}", name_of(path))), is_piped)
                }
                Ok(_) if self.diff => linted.text = diff(path, source.text(), &fixed),
                Ok(bytes) if is_piped => (linted.fixed, source) = (bytes, Source::new(path, fixed, saved)),
                Ok(bytes) => match replace(path, &bytes) {
                    Ok(()) => (source, linted.is_fixed) = (Source::new(path, fixed, saved), true),
                    Err(error) => {
                        (linted.warning, linted.is_unwritten) =
                            (Some(format!("{}: {error}", name_of(path))), true)
                    }
                },
            }
        }
        if self.diff {
            return Ok(linted);
        }

        let manifest = Manifest::new(path, &source, workspace);
        let contents = linter.contents(&manifest);
        let constraints = || contents.sites.iter().filter(|site| site.is_constraint());
        linted.constraints = constraints().count();
        if let Some(error) = contents.unchecked.as_ref().filter(|_| contents.unparsable.is_none()) {
            let line = Locator::new(manifest.text).at(error.offset).line + 1;
            linted.warning.get_or_insert(format!(
                "{}:{line}: not checked: {}",
                name_of(path),
                printable(&error.message)
            ));
        }
        if self.list {
            let mut locator = Locator::new(manifest.text);
            for site @ Site { value, dialect, .. } in constraints() {
                let at = locator.at(value.span.start);
                let (line, column) = (at.line + 1, at.characters + 1);
                if self.format == Format::Json {
                    linted.listed.push(json!({
                        "file": path.to_string_lossy(), "line": line, "column": column, "dialect": dialect.name(),
                        "constraint": value.text, "name": site.name, "locked": site.locked,
                    }));
                } else {
                    let (name, text) = (name_of(path), printable(&value.text));
                    linted.text += &format!("{name}:{line}:{column}\t{dialect}\t{text}\n");
                }
            }
            if contents.unparsable.is_some() {
                linted.warning = Some(format!("{}: its tool cannot read the file", name_of(path)));
            }
        } else {
            linted.findings = linter.check_contents(&contents, manifest.text);
            linted.text = if linted.findings.is_empty() { String::new() } else { manifest.text.to_owned() };
        }
        Ok(linted)
    }
}
