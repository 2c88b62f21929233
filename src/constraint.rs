//! A constraint, parsed and compiled.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::dialect::Dialect;
use crate::error::{Error, ErrorKind};
use crate::list::Filter;
use crate::lower::fold::Folded;
use crate::lower::{Caveats, Context, Defect, Options};
use crate::set::{Cuts, VersionSet};
use crate::vers;
use crate::version::Version;
use crate::version::inline::InlineText;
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
    text: InlineText,
    dialect: Dialect,
    options: Options,
}

impl Constraint {
    /// Reads `text` in the default reading of `dialect`.
    ///
    /// Text such as `vers:pypi/>=1.0|<2.0` is read as a vers range, and its type picks the
    /// [`dialect`](Constraint::dialect) if that is given as `universal`.
    #[inline]
    pub fn new(text: &str, dialect: Dialect) -> Result<Constraint, Error> {
        Constraint::with_options(text, dialect, Options::new())
    }

    /// Reads `text` in `dialect`, with options.
    pub fn with_options(text: &str, dialect: Dialect, options: Options) -> Result<Constraint, Error> {
        if options != Options::new() {
            return Constraint::from_tree(text, dialect, options);
        }
        // Each is built in its place, which takes less time than moving a shared part there.
        let with = |text: InlineText, program: Program| Ok(Constraint { program, text, dialect, options });
        match (dialect.rules().meaning.fold)(text) {
            Some(Folded::Releases(low, high)) if text.len() <= InlineText::CAPACITY => {
                with(InlineText::short(text.as_bytes()), Program::of_releases(low, high))
            }
            Some(folded) => {
                with(InlineText::new(text.as_bytes()), Program::of_set(folded.into_cuts(), dialect.order()))
            }
            None => Constraint::from_tree(text, dialect, options),
        }
    }

    #[inline(never)]
    fn from_tree(text: &str, dialect: Dialect, options: Options) -> Result<Constraint, Error> {
        let (dialect, formula) = if vers::is_vers(text) {
            let range = vers::read(text, dialect).map_err(|problem| problem.error(text))?;
            (range.dialect, range.formula)
        } else {
            let mut context = Context::new(dialect, options);
            context.copies_version_bugs = options.bug_compatible;
            let refusal = |problem: Box<_>| dialect.pasted(text, options).unwrap_or(*problem).error(text);
            (dialect, dialect.read_in(text, &mut context).map_err(refusal)?)
        };
        Ok(Constraint {
            program: Program::compile(formula, dialect.order()),
            text: InlineText::new(text.as_bytes()),
            dialect,
            options,
        })
    }

    /// Reads a version as this constraint's dialect and options spell it.
    pub fn parse_version(&self, text: &str) -> Result<Version, Error> {
        Version::spelled(text, self.dialect.spelling_with(self.options))
    }

    /// Whether `version` matches. In the dialects of SemVer, this never allocates.
    ///
    /// A version of another order matches only if it is a release of plain numbers, which all
    /// orders rank alike. [`try_matches`](Constraint::try_matches) makes any other an error.
    #[inline]
    pub fn matches(&self, version: &Version) -> bool {
        self.program.matches(version)
    }

    /// Reads a version and matches it in one step, without allocating. It is `None` for text that
    /// [`parse_version`](Constraint::parse_version) refuses.
    #[inline]
    pub fn matches_text(&self, text: &str) -> Option<bool> {
        match crate::version::scan::key_of(text.as_bytes(), self.dialect.spelling_with(self.options)) {
            Some(key) => Some(self.program.run(key, || text.as_bytes())),
            None => self.parse_version(text).ok().map(|version| self.matches(&version)),
        }
    }

    /// As [`matches`](Constraint::matches), with [`ErrorKind::Order`] for a version that has no
    /// meaning in this constraint's order.
    pub fn try_matches(&self, version: &Version) -> Result<bool, Error> {
        let (ours, theirs) = (self.dialect.order(), version.order());
        version.in_order(ours).map(|version| self.matches(&version)).ok_or_else(|| {
            let message = format!(
                "it is a version of {}, which has no place in the order of {}",
                theirs.name(),
                ours.name()
            );
            Error::new(ErrorKind::Order, message, version.as_str(), 0..version.as_str().len())
        })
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
    /// PyPI's `===` compares text, and a few bug-compatible readings test a minor number, a
    /// prerelease or build metadata on its own. They give [`ErrorKind::Unrepresentable`]. A
    /// library's bugs about single versions, such as 0.0.0 never matching, are not in the set.
    pub fn to_set(&self) -> Result<VersionSet, Error> {
        Ok(VersionSet::new(&self.cuts()?, self.dialect.universe()))
    }

    /// The cuts as they were written, before any is moved to a version that exists.
    pub(crate) fn cuts(&self) -> Result<Cuts, Error> {
        let read_again = || self.dialect.read_cuts(self.as_str(), self.options);
        self.program.intervals().map(Into::into).or_else(read_again).ok_or_else(|| {
            let message = match self.options.bug_compatible
                && self.dialect.read_cuts(self.as_str(), Options::new()).is_some()
            {
                true => "the library's reading of this constraint cannot be held as a set of intervals",
                false => "this constraint compares text, and cannot be held as a set of intervals",
            };
            Error::new(ErrorKind::Unrepresentable, message, self.as_str(), 0..self.as_str().len())
        })
    }

    /// The library's defects that change this constraint's answers. See [`Dialect::defects`].
    pub fn defects(&self) -> Vec<Defect> {
        self.dialect.defects(self.as_str(), self.options)
    }

    /// The bug that `version` meets in the dialect's library, if it is one that even
    /// [`bug_compatible`](Options::bug_compatible) does not copy. The library's answer for that
    /// version may then differ from this constraint's.
    ///
    /// ```
    /// use semvm::{Constraint, Dialect};
    ///
    /// let constraint = Constraint::new(">= 1.0.0-alpha", Dialect::Hashicorp)?;
    /// assert!(constraint.caveat(&"1.0.0-alpha.beta".parse()?).is_some());
    /// assert!(constraint.caveat(&"1.0.0-alpha.1".parse()?).is_none());
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn caveat(&self, version: &Version) -> Option<&'static str> {
        Caveats::new(self.dialect, self.as_str()).of(version)
    }

    /// The text as it was written. `Display` prints the same.
    pub fn as_str(&self) -> &str {
        str::from_utf8(self.text.as_bytes()).unwrap_or_default()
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
        (self.as_str(), self.dialect, self.options) == (other.as_str(), other.dialect, other.options)
    }
}

impl Eq for Constraint {}

impl Hash for Constraint {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.as_str(), self.dialect, self.options).hash(state);
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Constraint");
        fields
            .field("text", &self.as_str())
            .field("dialect", &self.dialect)
            .field("options", &self.options)
            .finish()
    }
}
