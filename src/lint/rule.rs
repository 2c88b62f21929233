//! The names and severities of the rules.

use std::fmt;
use std::str::FromStr;

use crate::text::quote;
use crate::{Error, ErrorKind};

/// How much a finding matters. The order rises from `Info` to `Error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something true and uncommon, which may well be meant.
    Info,
    /// Something that the maintainer would want to change.
    Warning,
    /// The tool refuses the file, ignores the constraint, can match nothing, or reads something other
    /// than what is written.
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
    ($($variant:ident $name:literal $severity:ident $summary:literal $help:literal,)*) => {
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

            /// What to do about a finding.
            pub(crate) fn help(self) -> &'static str {
                match self { $(Rule::$variant => $help,)* }
            }

            pub(crate) fn usual_severity(self) -> Severity {
                match self { $(Rule::$variant => Severity::$severity,)* }
            }
        }
    };
}

rules! {
    Syntax "syntax" Error "The dialect refuses the constraint."
        "Correct the text at the marked place.",
    ForeignSyntax "foreign-syntax" Error "The constraint is written for another dialect."
        "Use this tool's own spelling. `semvm translate` converts between dialects.",
    Unsatisfiable "unsatisfiable" Error "No version matches the constraint, or one of its branches."
        "Look for swapped bounds, or an AND where OR was meant.",
    LibraryDefect "library-defect" Warning "The tool's library has a bug that affects the constraint."
        "Write the same range with plain bounds, which the library reads rightly.",
    HyphenWithoutSpaces "hyphen-without-spaces" Warning "What looks like a range is one prerelease."
        "Put a space on each side of the hyphen, or write two bounds.",
    PrereleaseExcluded "prerelease-excluded" Warning "A Kubernetes constraint refuses the versions that cloud vendors report."
        "Add `-0` to every bound, so that a version such as v1.29.4-eks-036c24b can match.",
    UnboundedPessimistic "unbounded-pessimistic" Warning "A pessimistic comparison has no upper bound."
        "Write `~> 1.0` to stay below 2.0.0, or `>= 1` if no bound is meant.",
    Redundant "redundant" Warning "A term or branch changes nothing."
        "Check what the term was meant to do. A floor for one minor version needs a ceiling too.",
    PrereleaseLeak "prerelease-leak" Info "An upper bound admits its own prereleases."
        "Add `-0` to the bound to keep them out.",
    PartialVersion "partial-version" Info "A short version stands for a range."
        "Write all three numbers if one version is meant.",
    CaretZero "caret-zero" Info "A caret range holds one release."
        "Write `~0.0.7` to admit later patches.",
    PrereleaseOrder "prerelease-order" Info "A number within a prerelease identifier sorts as text."
        "Put a dot before the number when publishing, as in rc.9.",
    BuildMetadataIgnored "build-metadata-ignored" Info "Build metadata plays no part in matching."
        "Remove it, or select the build in another way.",
    InvalidFile "invalid-file" Error "The tool cannot read the file."
        "Correct the file at the marked place, or exclude it in semvm.toml.",
    RefusedByTool "refused-by-tool" Error "The tool refuses or ignores what its library would accept."
        "Follow the tool's own rule, which the message gives.",
    UnquotedNumber "unquoted-number" Error "Without quotes, the constraint is read as a number."
        "Put the constraint in quotes, and check which version that selects.",
    Conflict "conflict" Error "Constraints that must all hold have no version in common."
        "Widen one of the constraints that the message names.",
    UnreachablePrerelease "unreachable-prerelease" Warning "A range names a prerelease that the tool never selects."
        "Name the prerelease exactly, with no operator, or name a release.",
    MisspeltKey "misspelt-key" Warning "The tool ignores a key that is nearly one of its own."
        "Rename the key, and check the range that then takes effect.",
    SkipsItself "skips-itself" Warning "A bundle's skipRange holds the bundle's own version."
        "End the range below the bundle's version.",
    DeadBranch "dead-branch" Info "The chart's kubeVersion rules out every version that a test matches."
        "Remove the branch, or widen kubeVersion.",
    OrForAnd "or-for-and" Warning "Each branch admits what another is there to keep out."
        "Join the terms with AND.",
    AccidentalPin "accidental-pin" Warning "A bound stands for one patch release, where a whole series seems meant."
        "Write a range, such as `<3.12` for `<=3.11`, or `^7.0` for `7.0`.",
    NoSuchVersion "no-such-version" Error "The constraint holds no version that is published, or that Kubernetes has had."
        "With `--online` the message names the nearest versions. Kubernetes' versions start with `1.`, as in 1.29.",
    TextComparison "text-comparison" Warning "A template compares a version as text, or makes a number of one that has a suffix."
        "Use `semverCompare` on the whole version.",
    StaleDependency "stale-dependency" Error "A dependency in the same repository has a version that the constraint refuses."
        "Admit the version that the dependency has now.",
    PeerExcludesTested "peer-excludes-tested" Warning "A peer range refuses the version that the package is tested with."
        "Widen the peer range, or test with a version that it holds.",
    FloorTooLow "floor-too-low" Warning "The project admits a runtime on which a locked dependency, or a feature that it uses, does not work."
        "Raise the floor to what is needed, or lock an older release of the dependency.",
    StaleLock "stale-lock" Error "The lock file no longer fits its manifest."
        "Run the command that the message names, and commit the lock file.",
    UnsupportedRuntime "unsupported-runtime" Warning "A job, an image, a version file or a classifier names a runtime that the project forbids."
        "Name a runtime that the project supports, or widen its range.",
    DuplicateKey "duplicate-key" Warning "A key is written twice, and the tool reads only one of the two."
        "Remove the entry that is not meant.",
    UnknownRule "unknown-rule" Warning "An `allow` comment names a rule that does not exist."
        "Correct the name. The comment allows nothing until then.",
    NoSuchPackage "no-such-package" Error "The source does not have the chart, image, provider or module."
        "Check its name and its source. A private registry may say the same when it gets no credential. Only `--online` finds this.",
    Deprecated "deprecated" Warning "The chart's repository marks it as deprecated."
        "Look in the chart's description for what takes its place. Only `--online` finds this.",
    MisplacedKey "misplaced-key" Error "The tool does not look for this key here."
        "Move it to the place that the message names.",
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

impl Rule {
    /// All that there is to say of it, as plain text.
    pub(crate) fn text(self) -> String {
        format!(
            "{self} ({})\n\n{}\n\n{}\n\nTo allow it on one line, put `# semvm: allow {self}` there or above. To turn it off, put\n`{self} = \"off\"` under `[rules]` in semvm.toml.",
            self.usual_severity(),
            self.summary(),
            self.help()
        )
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
