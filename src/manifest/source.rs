//! One file's text, and the documents that it has been parsed into.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::format::{Document, Format, Node, UnparsableFile, Value};
use super::workspace::tidy;
use crate::project::{Claim, File, Place, Role, Scope, Versions};
use crate::{Constraint, Dialect, Options};

/// A larger file is not read. The largest locks of public projects have a few tens of megabytes.
const MOST_BYTES: u64 = 256 << 20;

/// A file is parsed at most once in each format, however many others look at it.
pub(crate) struct Source {
    pub(crate) file: Arc<File>,
    pub(crate) saved: Saved,
    documents: [OnceLock<Result<Document, UnparsableFile>>; Format::COUNT],
}

/// How a file was saved, which some tools mind.
#[derive(Clone, Copy, Default)]
pub(crate) struct Saved {
    pub(crate) is_utf16: bool,
    pub(crate) has_mark: bool,
    /// Some of its bytes make no character, so writing the text back would damage it.
    pub(crate) is_lossy: bool,
    #[cfg(feature = "cli")]
    pub(crate) encoding: Option<crate::input::Encoding>,
}

impl Source {
    pub(crate) fn new(path: &Path, text: String, saved: Saved) -> Arc<Source> {
        let saved = Saved { has_mark: saved.has_mark || text.starts_with('\u{feff}'), ..saved };
        Arc::new(Source {
            file: Arc::new(File { path: tidy(path), text }),
            saved,
            documents: Default::default(),
        })
    }

    /// Reads the file at `path` from `reader`.
    #[cfg(feature = "cli")]
    pub(crate) fn read(path: &Path, reader: impl std::io::Read, size: u64) -> std::io::Result<Arc<Source>> {
        use std::io::Read;
        let mut bytes = Vec::with_capacity(size.min(MOST_BYTES) as usize + 1);
        if size > MOST_BYTES || reader.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 > MOST_BYTES {
            return Err(std::io::Error::other("the file is over the limit of 256 MiB"));
        }
        let encoding = crate::input::Encoding::detect(&bytes)?;
        let (text, is_lossy) = encoding.decode(&bytes);
        let saved = Saved {
            is_utf16: encoding.is_utf16(),
            has_mark: encoding.has_mark(),
            is_lossy,
            encoding: Some(encoding),
        };
        Ok(Source::new(path, text.into_owned(), saved))
    }

    /// Another text, in the encoding that this one was saved in.
    #[cfg(feature = "cli")]
    pub(crate) fn encoded(&self, text: &str) -> std::io::Result<Vec<u8>> {
        if self.saved.is_lossy {
            return Err(std::io::Error::other(
                "not fixed, since it is neither UTF-8 nor UTF-16 and would be damaged",
            ));
        }
        Ok(self.saved.encoding.map_or_else(|| text.into(), |encoding| encoding.encode(text).to_vec()))
    }

    pub(crate) fn text(&self) -> &str {
        &self.file.text
    }

    pub(crate) fn path(&self) -> &Path {
        &self.file.path
    }

    pub(super) fn folder(&self) -> &Path {
        self.path().parent().unwrap_or(self.path())
    }

    pub(super) fn parsed(&self, format: Format) -> &Result<Document, UnparsableFile> {
        self.documents[format as usize].get_or_init(|| format.parse(self.text()))
    }

    /// The top of its last document, if it parses.
    pub(super) fn root(&self, format: Format) -> Option<Node<'_>> {
        self.parsed(format).as_ref().ok()?.roots().last()
    }

    pub(super) fn place(&self, value: &Value) -> Place {
        Place { file: Arc::clone(&self.file), span: value.span.clone() }
    }

    /// The claim that a range in this file makes. A templated or invalid one says nothing of versions.
    pub(super) fn range(
        &self,
        role: Role,
        subject: &str,
        value: &Value,
        dialect: Dialect,
        options: Options,
    ) -> Claim {
        let range = Constraint::with_options(&value.text, dialect, options);
        Claim::new(
            role,
            subject,
            range.map_or(Versions::Unknown, Versions::Range),
            &value.text,
            self.place(value),
        )
    }

    /// The claim that one version in this file makes.
    pub(super) fn version(&self, role: Role, subject: &str, value: &Value, dialect: Dialect) -> Claim {
        let version = dialect.parse_version(&value.text);
        Claim::new(
            role,
            subject,
            version.map_or(Versions::Unknown, Versions::One),
            &value.text,
            self.place(value),
        )
    }

    /// A claim that names a package, and says nothing of its versions.
    pub(super) fn mention(&self, role: Role, subject: &str, value: &Value) -> Claim {
        Claim::new(role, subject, Versions::Unknown, &value.text, self.place(value))
    }

    /// A requirement with the versions that this lock holds for it, or with the claim that it has none.
    pub(super) fn held<'v>(
        &self,
        required: &Claim,
        versions: impl IntoIterator<Item = &'v Value>,
        dialect: Dialect,
    ) -> Vec<Claim> {
        let mut claims: Vec<Claim> = versions
            .into_iter()
            .map(|version| self.version(Role::Locked, &required.subject, version, dialect))
            .collect();
        claims.extend(claims.is_empty().then(|| self.lacks(&required.subject)));
        claims.push(required.clone().alone());
        claims
    }

    /// The scope for a package that this lock holds and nothing asks for. Its fault is reported `at` a manifest.
    pub(super) fn left_over(&self, name: &str, entry: &Value, at: Place, effect: &str) -> Scope {
        Scope::new(effect, [self.mention(Role::Locked, name, entry)]).complete_at(Some(at))
    }

    /// The claim that this lock has no entry for a package.
    pub(super) fn lacks(&self, subject: &str) -> Claim {
        self.mention(Role::Missing, subject, &Value::new("", 0..0))
    }
}
