//! The table that each dialect fills in: its names, how it spells versions, which syntax it accepts, what
//! that means, and what else is known of its library. src/dialect/gem.rs is a short example.

pub(crate) use super::check::{Blanks, Empty, Or, Ranges, Syntax};
pub(crate) use super::context::{Loosened, Meaning};
use crate::syntax::Tree;
use crate::version::spelling::Spelling;

pub(crate) struct Rules {
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    /// The tools that read it, by the names that their users know.
    pub(crate) tools: &'static str,
    /// The ecosystem that it is listed under.
    pub(crate) family: &'static str,
    /// How the versions that are tested are spelled.
    pub(crate) versions: Spelling,
    pub(crate) syntax: Syntax,
    pub(crate) meaning: Meaning,
    pub(crate) library: Library,
}

/// What is known of the dialect's library, beyond its answers.
pub(crate) struct Library {
    /// The options that the library has.
    pub(crate) options: &'static [&'static str],
    /// The bug that a version meets, if it is one that `bug-compatible` does not copy.
    pub(crate) caveat: fn(&str) -> Option<&'static str>,
    /// The same for a bound of a constraint, where the version itself is sound.
    pub(crate) bound_caveat: fn(&Tree<'_>, &str) -> Option<&'static str>,
    /// The same for a text that the library reads as a version, and semvm does not.
    pub(crate) unread_caveat: fn(&str) -> Option<&'static str>,
    /// The same for two versions that the library ranks wrongly against each other, though each is sound.
    pub(crate) pair_caveat: fn(&str, &str) -> Option<&'static str>,
    /// How it spells versions, where a bug makes that other than the dialect's way.
    pub(crate) versions: Option<&'static Spelling>,
    /// What a valid constraint is, where that is not what it seems.
    pub(crate) aside: fn(&Tree<'_>) -> Option<String>,
    /// What else a version that matches needs before the tool takes it.
    pub(crate) proviso: fn(&crate::Version) -> Option<&'static str>,
    /// The tools that take one version for a pin, even a short one, before their library sees it.
    pub(crate) pinning_tools: &'static [&'static str],
    /// Whether the tool joins all constraints on a package into one, before it applies the rule for prereleases.
    pub(crate) joins: bool,
    /// The dialect that the same tool uses elsewhere, and where.
    pub(crate) sibling: Option<(crate::Dialect, &'static str)>,
    /// Which match the tool picks, where that is not the newest.
    pub(crate) picks: Option<&'static str>,
    /// Whether a constraint that ends in `+` is a prefix of text.
    pub(crate) matches_prefixes: bool,
    /// For making up versions that are words: what may stand before and after their numbers.
    pub(crate) starts: &'static [&'static str],
    pub(crate) endings: &'static [&'static str],
}

impl Library {
    pub(crate) const PLAIN: Library = Library {
        options: &[],
        caveat: |_| None,
        bound_caveat: |_, _| None,
        unread_caveat: |_| None,
        pair_caveat: |_, _| None,
        versions: None,
        aside: |_| None,
        proviso: |_| None,
        pinning_tools: &[],
        joins: false,
        sibling: None,
        picks: None,
        matches_prefixes: false,
        starts: &[],
        endings: &[],
    };
    pub(crate) const WITH_PRERELEASE_OPTION: Library =
        Library { options: &["include-prerelease"], ..Library::PLAIN };
}

/// The identifiers after the numbers of a version.
pub(crate) fn labels(text: &str) -> impl Iterator<Item = &str> {
    let labels = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == 'v' || c == '.');
    labels.strip_prefix('-').unwrap_or(labels).split(['.', '+']).filter(|label| !label.is_empty())
}
