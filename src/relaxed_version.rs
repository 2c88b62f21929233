//! Versions from systems that do not always follow SemVer.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use crate::dialect::Dialect;
use crate::version::Version;

/// A version in the `relaxed` spelling, or else any other text.
///
/// Other text sorts below every version, and byte by byte among its own kind.
///
/// ```
/// use semvm::RelaxedVersion;
///
/// assert!(RelaxedVersion::new("r1234") < RelaxedVersion::new("0.1"));
/// assert_eq!(RelaxedVersion::new("1.2"), RelaxedVersion::new("1.2.0"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RelaxedVersion(Kind);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Kind {
    Other(Box<str>),
    Version(Version),
}

impl RelaxedVersion {
    /// Reads any text.
    pub fn new(text: &str) -> RelaxedVersion {
        let version = Dialect::Relaxed.parse_version(text);
        RelaxedVersion(version.map_or_else(|_| Kind::Other(text.into()), Kind::Version))
    }

    /// The version, if the text is one.
    pub fn version(&self) -> Option<&Version> {
        match &self.0 {
            Kind::Version(version) => Some(version),
            Kind::Other(_) => None,
        }
    }

    /// The text as it was written.
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Kind::Version(version) => version.as_str(),
            Kind::Other(text) => text,
        }
    }

    /// As [`Version::is_compatible_with`]. Other text is compatible with itself alone.
    pub fn is_compatible_with(&self, other: &RelaxedVersion) -> bool {
        match (self.version(), other.version()) {
            (Some(ours), Some(theirs)) => ours.is_compatible_with(theirs),
            _ => self == other,
        }
    }
}

impl FromStr for RelaxedVersion {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<RelaxedVersion, Infallible> {
        Ok(RelaxedVersion::new(text))
    }
}

impl fmt::Display for RelaxedVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
