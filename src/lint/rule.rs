//! The names and severities of the rules.

use std::fmt;
use std::str::FromStr;

use crate::text::quote;
use crate::{Error, ErrorKind};

/// How much a finding matters. The order rises from `Info` to `Error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The constraint may well be meant, and has an effect that is easy to miss.
    Info,
    /// The constraint is unlikely to do what its author meant.
    Warning,
    /// The tool refuses the constraint, or nothing can match it.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Severity::Info => "info",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

macro_rules! rules {
    ($($variant:ident $name:literal $severity:ident $summary:literal,)*) => {
        /// A lint rule.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = $summary] $variant,)*
        }

        impl Rule {
            /// Every rule. Later releases may add more.
            pub const ALL: &'static [Rule] = &[$(Rule::$variant,)*];

            /// The rule's stable name, which `FromStr` reads.
            pub fn name(self) -> &'static str {
                match self { $(Rule::$variant => $name,)* }
            }

            /// What the rule finds, in a sentence.
            pub fn summary(self) -> &'static str {
                match self { $(Rule::$variant => $summary,)* }
            }

            pub(crate) fn usual_severity(self) -> Severity {
                match self { $(Rule::$variant => Severity::$severity,)* }
            }
        }
    };
}

rules! {
    Syntax "syntax" Error "The dialect refuses the constraint.",
    ForeignSyntax "foreign-syntax" Error "The constraint is written for another dialect.",
    Unsatisfiable "unsatisfiable" Error "No version matches the constraint, or one of its branches.",
    LibraryDefect "library-defect" Warning "The tool's library has a bug that affects the constraint.",
    HyphenWithoutSpaces "hyphen-without-spaces" Warning "What looks like a range is one prerelease.",
    PrereleaseExcluded "prerelease-excluded" Warning "A Kubernetes constraint refuses the versions that cloud vendors report.",
    UnboundedPessimistic "unbounded-pessimistic" Warning "A pessimistic comparison has no upper bound.",
    Redundant "redundant" Warning "A term or branch changes nothing.",
    PrereleaseLeak "prerelease-leak" Info "An upper bound admits its own prereleases.",
    PartialVersion "partial-version" Info "A short version stands for a range.",
    CaretZero "caret-zero" Info "A caret range holds one release.",
    PrereleaseOrder "prerelease-order" Info "A number within a prerelease identifier sorts as text.",
    BuildMetadataIgnored "build-metadata-ignored" Info "Build metadata plays no part in matching.",
    InvalidFile "invalid-file" Error "The file does not parse, so its constraints were not checked.",
}

impl FromStr for Rule {
    type Err = Error;

    fn from_str(name: &str) -> Result<Rule, Error> {
        Rule::ALL.iter().copied().find(|rule| rule.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Rule::ALL.iter().map(|rule| rule.name()).collect();
            Error::new(
                ErrorKind::Syntax,
                format!("{} is no rule; they are {}", quote(name), names.join(", ")),
                name,
                0..name.len(),
            )
        })
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
