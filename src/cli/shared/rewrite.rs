//! Changing a user's file, or showing the change.

use std::io::{self, Write};
use std::path::Path;

use crate::input::name_of;
use crate::text::printable;

/// A patch that `git apply` takes. Control characters in it could drive a terminal, and are escaped for one.
pub(crate) fn diff(path: &Path, before: &str, after: &str) -> String {
    let name = name_of(path);
    let patch = similar::TextDiff::from_lines(before, after)
        .unified_diff()
        .header(&format!("a/{name}"), &format!("b/{name}"))
        .to_string();
    if io::IsTerminal::is_terminal(&io::stdout()) {
        patch.lines().map(|line| format!("{}\n", printable(line))).collect()
    } else {
        patch
    }
}

/// Writes beside the file and renames, so that a reader sees the old content or the new. A link
/// stays a link, and the permissions and owner stay.
pub(crate) fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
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
