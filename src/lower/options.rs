//! The choices that change how any dialect reads a constraint.

use crate::error::{Error, ErrorKind};
use crate::text::quote;

/// How to read a constraint. All options are off by default.
///
/// ```
/// use semvm::{Constraint, Dialect, Options};
///
/// let options = Options::new().include_prerelease(true);
/// let constraint = Constraint::with_options("^1.2", Dialect::Npm, options)?;
/// assert!(constraint.matches(&"1.5.0-rc.1".parse()?));
/// # Ok::<(), semvm::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub(crate) include_prerelease: bool,
    pub(crate) zero_padding: bool,
    pub(crate) bug_compatible: bool,
    pub(crate) loose: bool,
}

impl Options {
    /// No option.
    pub fn new() -> Options {
        Options::default()
    }

    /// Lifts the dialect's rule about when prereleases match.
    #[must_use]
    pub fn include_prerelease(self, on: bool) -> Options {
        Options { include_prerelease: on, ..self }
    }

    /// Reads missing numbers as 0, not as wildcards. `~`, `~>` and `^` still go by how many
    /// numbers were written.
    #[must_use]
    pub fn zero_padding(self, on: bool) -> Options {
        Options { zero_padding: on, ..self }
    }

    /// Answers as the dialect's library really does, its [`Defect`](crate::Defect)s included.
    #[must_use]
    pub fn bug_compatible(self, on: bool) -> Options {
        Options { bug_compatible: on, ..self }
    }

    /// Reads `npm` in node-semver's loose mode, as npm reads dependencies: it forgives spellings such
    /// as `1.0.0beta`, and drops each word that it cannot read. Other dialects have no such mode.
    #[must_use]
    pub fn loose(self, on: bool) -> Options {
        Options { loose: on, ..self }
    }

    /// The names of the options that are on, as case files and serde write them.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let all = [
            ("include-prerelease", self.include_prerelease),
            ("zero-padding", self.zero_padding),
            ("bug-compatible", self.bug_compatible),
            ("loose", self.loose),
        ];
        all.into_iter().filter_map(|(name, on)| on.then_some(name))
    }

    /// These options with the named ones on as well. An unknown name is an error.
    pub fn with_names<'a>(self, names: impl IntoIterator<Item = &'a str>) -> Result<Options, Error> {
        let each =
            [Options::include_prerelease, Options::zero_padding, Options::bug_compatible, Options::loose];
        names.into_iter().try_fold(self, |options, name| {
            let set = each.into_iter().find(|set| set(Options::new(), true).names().eq([name]));
            let unknown = || {
                Error::new(ErrorKind::Syntax, format!("{} is no option", quote(name)), name, 0..name.len())
            };
            set.map(|set| set(options, true)).ok_or_else(unknown)
        })
    }
}
