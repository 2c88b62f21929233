//! Reading, fixing and linting one file.

use std::io::{self, Read, Write};
use std::path::Path;

use super::Lint;
use super::findings::Linted;
use crate::input::{Encoding, name_of};
use crate::lint::Linter;
use crate::manifest::{Manifest, Site, Workspace};
use crate::position::Locator;
use crate::text::printable;

/// A larger file is not read.
const MAX_FILE: u64 = 64 << 20;

impl Lint {
    /// `bytes` is room for the file.
    pub(super) fn lint_file(
        &self,
        path: &Path,
        linter: &Linter,
        workspace: &Workspace,
        bytes: &mut Vec<u8>,
    ) -> io::Result<Linted> {
        bytes.clear();
        if std::fs::File::open(path)?.take(MAX_FILE + 1).read_to_end(bytes)? as u64 > MAX_FILE {
            return Err(io::Error::other("the file is over the limit of 64 MiB"));
        }
        let encoding = Encoding::detect(bytes)?;
        let (text, lossy) = encoding.decode(bytes);
        let mut manifest =
            Manifest { is_utf16: encoding.is_utf16(), ..Manifest::new(path, &text, workspace) };
        let mut linted = Linted { path: Some(path.to_owned()), ..Linted::default() };

        let fixed =
            self.fixes().then(|| linter.fixed(&manifest, self.least())).filter(|fixed| *fixed != text);
        match &fixed {
            Some(_) if lossy => {
                let cause = "not fixed, since it is neither UTF-8 nor UTF-16 and would be damaged";
                linted.warning = Some(format!("{}: {cause}", name_of(path)));
            }
            Some(fixed) => match replace(path, &encoding.encode(fixed)) {
                Ok(()) => (manifest.text, linted.is_fixed) = (fixed, true),
                Err(error) => {
                    (linted.warning, linted.is_unwritten) =
                        (Some(format!("{}: {error}", name_of(path))), true)
                }
            },
            None => {}
        }

        let contents = linter.contents(&manifest);
        let constraints = || contents.sites.iter().filter(|site| site.is_constraint());
        linted.constraints = constraints().count();
        if self.list {
            let mut locator = Locator::new(manifest.text);
            let line = |site: &Site| {
                let (at, text) = (locator.at(site.value.span.start), printable(&site.value.text));
                format!("{}:{}:{}\t{}\t{text}\n", name_of(path), at.line + 1, at.characters + 1, site.dialect)
            };
            linted.text = constraints().map(line).collect();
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
fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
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
