//! A piece of text in one of a project's files.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::error::Span;
use crate::text::printable;

pub(crate) struct File {
    /// In full, and without `.` or `..`.
    pub(crate) path: PathBuf,
    pub(crate) text: String,
}

#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) file: Arc<File>,
    pub(crate) span: Span,
}

impl Place {
    /// Its line, from 1.
    pub(crate) fn line(&self) -> usize {
        let before = &self.file.text.as_bytes()[..self.span.start];
        let is_old_mac = memchr::memchr(b'\n', self.file.text.as_bytes()).is_none();
        memchr::memchr_iter(if is_old_mac { b'\r' } else { b'\n' }, before).count() + 1
    }

    /// As `child/main.tf:3`, where the path starts at the folder of `reader`.
    pub(crate) fn seen_from(&self, reader: &Place) -> String {
        format!("{}:{}", self.file_from(reader), self.line())
    }

    pub(crate) fn file_from(&self, reader: &Place) -> String {
        let path = relative(reader.file.path.parent().unwrap_or(&reader.file.path), &self.file.path);
        printable(&path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")).into_owned()
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Place) -> bool {
        self.span == other.span && self.file.path == other.file.path
    }
}

/// The way from a folder to a file. Neither has `.` or `..` in it.
pub(crate) fn relative(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect()
}
