//! Reading, fixing and linting one file.

use std::io::{self, Write};
use std::path::Path;

use serde_json::json;

use super::Lint;
use super::findings::{Format, Linted};
use crate::input::name_of;
use crate::lint::Linter;
use crate::manifest::{Manifest, Site, Source, Workspace, is_shared};
use crate::position::Locator;
use crate::text::printable;

/// A patch that `git apply` takes. Control characters in it could drive a terminal, and are escaped for one.
pub(in crate::cli) fn diff(path: &Path, before: &str, after: &str) -> String {
    let name = name_of(path);
    let patch = similar::TextDiff::from_lines(before, after)
        .unified_diff()
        .header(&format!("a/{name}"), &format!("b/{name}"))
        .to_string();
    if io::IsTerminal::is_terminal(&io::stdout()) {
        patch.lines().map(|line| printable(line) + "\n").collect()
    } else {
        patch
    }
}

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
        let encoded = |text: &str| {
            saved.encoding.map_or(text.as_bytes().to_vec(), |encoding| encoding.encode(text).to_vec())
        };

        let fixed =
            self.fixes().then(|| linter.fixed(&Manifest::new(path, &source, workspace), self.least()));
        match fixed.filter(|fixed| is_piped || fixed != source.text()) {
            Some(_) if saved.is_lossy => {
                let cause = "not fixed, since it is neither UTF-8 nor UTF-16 and would be damaged";
                (linted.warning, linted.is_unwritten) =
                    (Some(format!("{}: {cause}", name_of(path))), is_piped);
            }
            Some(fixed) if self.diff => linted.text = diff(path, source.text(), &fixed),
            Some(fixed) if is_piped => {
                (linted.fixed, source) = (encoded(&fixed), Source::new(path, fixed, saved))
            }
            Some(fixed) => match replace(path, &encoded(&fixed)) {
                Ok(()) => (source, linted.is_fixed) = (Source::new(path, fixed, saved), true),
                Err(error) => {
                    (linted.warning, linted.is_unwritten) =
                        (Some(format!("{}: {error}", name_of(path))), true)
                }
            },
            None => {}
        }
        if self.diff {
            return Ok(linted);
        }

        let manifest = Manifest::new(path, &source, workspace);
        let contents = linter.contents(&manifest);
        let constraints = || contents.sites.iter().filter(|site| site.is_constraint());
        linted.constraints = constraints().count();
        if self.list {
            let mut locator = Locator::new(manifest.text);
            for site @ Site { value, dialect, .. } in constraints() {
                let at = locator.at(value.span.start);
                let (line, column) = (at.line + 1, at.characters + 1);
                match self.format {
Format::Json => linted.listed.push(json!({
    "file": path.to_string_lossy(), "line": line, "column": column, "dialect": dialect.name(),
    "constraint": value.text, "name": site.name, "locked": site.locked,
})),
_ => linted.text += &format!("{}:{line}:{column}\t{dialect}\t{}\n", name_of(path), printable(&value.text)),
}
            }
            linted.warning =
                contents.unparsable.map(|_| format!("{}: its tool cannot read the file", name_of(path)));
        } else {
            linted.findings = linter.check_contents(&contents, manifest.text);
            linted.text = if linted.findings.is_empty() { String::new() } else { manifest.text.to_owned() };
        }
        Ok(linted)
    }
}

/// Writes beside the file and renames, so that a reader sees the old content or the new. A link
/// stays a link, and the permissions and owner stay.
pub(in crate::cli) fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other("not fixed, since the file is read-only"));
    }
    // A limit on the size of files would end the process, and leave the new file behind.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
    let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    new.as_file_mut().write_all(content)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only some users may do this, and the others own the file anyway or cannot help it.
        let _ = fchown(new.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path).map(drop).map_err(|error| error.error)
}
