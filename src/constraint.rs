//! A constraint, parsed and compiled.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::dialect::Dialect;
use crate::error::{Error, ErrorKind};
use crate::list::Filter;
use crate::lower::{Defect, Options};
use crate::set::VersionSet;
use crate::version::Version;
use crate::vm::Program;

/// A version constraint in one dialect, compiled to bytecode.
///
/// Two constraints are equal if their text, dialect and options are. To compare what they match,
/// use [`to_set`](Constraint::to_set).
///
/// ```
/// use semvm::{Constraint, Dialect, Version};
///
/// let version = Version::parse("1.5.0")?;
/// assert!(Constraint::new("~>1.2", Dialect::Hashicorp)?.matches(&version));
/// assert!(!Constraint::new("~>1.2", Dialect::Masterminds)?.matches(&version));
/// # Ok::<(), semvm::Error>(())
/// ```
#[derive(Clone)]
pub struct Constraint {
    program: Program,
    text: Box<str>,
    dialect: Dialect,
    options: Options,
}

impl Constraint {
    /// Reads `text` in the default reading of `dialect`.
    pub fn new(text: &str, dialect: Dialect) -> Result<Constraint, Error> {
        Constraint::with_options(text, dialect, Options::new())
    }

    /// Reads `text` in `dialect`, with options.
    pub fn with_options(text: &str, dialect: Dialect, options: Options) -> Result<Constraint, Error> {
        match dialect.read(text, options) {
            Ok(formula) => {
                Ok(Constraint { program: Program::compile(formula), text: text.into(), dialect, options })
            }
            Err(problem) => Err(problem.error(text)),
        }
    }

    /// Reads a version as this constraint's dialect and options spell it.
    pub fn parse_version(&self, text: &str) -> Result<Version, Error> {
        Version::spelled(text, self.dialect.spelling_with(self.options))
    }

    /// Whether `version` matches. This never allocates.
    #[inline]
    pub fn matches(&self, version: &Version) -> bool {
        self.program.matches(version)
    }

    /// The lines of `text` that are matching versions, in order and without the white space around
    /// them. A line that is neither blank nor a version gives an error, and the lines after it
    /// still follow.
    ///
    /// ```
    /// let constraint: semvm::Constraint = "^1.2".parse()?;
    /// let found: Vec<&str> = constraint.filter("1.1.0\nv1.4\n2.0.0\n").collect::<Result<_, _>>()?;
    /// assert_eq!(found, ["v1.4"]);
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn filter<'t>(&self, text: &'t str) -> Filter<'_, 't> {
        Filter::new(&self.program, text, self.dialect.spelling_with(self.options))
    }

    /// The set of the versions that match.
    ///
    /// It always exists in the default reading. A few bug-compatible readings test a minor number,
    /// a prerelease or build metadata on its own, and give [`ErrorKind::Unrepresentable`].
    pub fn to_set(&self) -> Result<VersionSet, Error> {
        let cuts = self.program.intervals().ok_or_else(|| {
            let message = "the library's reading of this constraint cannot be held as a set of intervals";
            Error::new(ErrorKind::Unrepresentable, message, &self.text, 0..self.text.len())
        })?;
        Ok(VersionSet::new(&cuts.into(), self.dialect.universe()))
    }

    /// The library's defects that change this constraint's answers. See [`Dialect::defects`].
    pub fn defects(&self) -> Vec<Defect> {
        self.dialect.defects(&self.text, self.options)
    }

    /// The text as it was written. `Display` prints the same.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The dialect that it was read in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The options that it was read with.
    pub fn options(&self) -> Options {
        self.options
    }
}

impl AsRef<Program> for Constraint {
    #[inline]
    fn as_ref(&self) -> &Program {
        &self.program
    }
}

/// Reads the `universal` dialect.
impl FromStr for Constraint {
    type Err = Error;

    fn from_str(text: &str) -> Result<Constraint, Error> {
        Constraint::new(text, Dialect::Universal)
    }
}

impl PartialEq for Constraint {
    fn eq(&self, other: &Constraint) -> bool {
        (&self.text, self.dialect, self.options) == (&other.text, other.dialect, other.options)
    }
}

impl Eq for Constraint {}

impl Hash for Constraint {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.text, self.dialect, self.options).hash(state);
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Constraint");
        fields
            .field("text", &self.text)
            .field("dialect", &self.dialect)
            .field("options", &self.options)
            .finish()
    }
}
