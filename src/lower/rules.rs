//! The form that each dialect fills in.

use super::check::Checker;
use super::context::{Context, Lowered};
use super::defect::Misreading;
use crate::Options;
use crate::order::Order;
use crate::set::Cuts;
use crate::syntax::{Branch, Joint, Term, Tree, Wrapper};
use crate::version::spelling::Spelling;

pub(crate) struct Rules {
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    /// The ecosystem that it is listed under.
    pub(crate) family: &'static str,
    /// How the versions that are tested are spelled.
    pub(crate) versions: Spelling,
    pub(crate) syntax: Syntax,
    pub(crate) meaning: Meaning,
    pub(crate) library: Library,
}

/// What is known of the dialect's library, beyond its answers.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Library {
    /// The options that the library has.
    pub(crate) options: &'static [&'static str],
    /// The bug that a version meets, if it is one that `bug-compatible` does not copy.
    pub(crate) caveat: fn(&str) -> Option<&'static str>,
    /// How it spells versions, where a bug makes that other than the dialect's way.
    pub(crate) versions: Option<&'static Spelling>,
    /// What a valid constraint is, where that is not what it seems.
    pub(crate) aside: fn(&Tree<'_>) -> Option<String>,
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
        versions: None,
        aside: |_| None,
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

/// The part of the grammar that a dialect accepts.
pub(crate) struct Syntax {
    /// Whether each version is one word, which only its order takes apart.
    pub(crate) worded: bool,
    /// What files put around it. Parentheses stand first.
    pub(crate) wrappers: &'static [Wrapper],
    /// The empty string stands for a version with no operator.
    pub(crate) operators: &'static [&'static str],
    /// The customary operator for one version.
    pub(crate) equals: &'static str,
    /// The most white space after an operator.
    pub(crate) operator_gap: usize,
    /// The ways to write AND. The first is the customary one.
    pub(crate) and: &'static [Joint],
    pub(crate) trailing_comma: bool,
    pub(crate) or: Or,
    pub(crate) groups: bool,
    pub(crate) negation: bool,
    /// `[1.0,2.0)`
    pub(crate) intervals: bool,
    /// `]1.0,2.0[`
    pub(crate) open_brackets: bool,
    pub(crate) ranges: Ranges,
    /// The characters that are wildcards.
    pub(crate) wildcards: &'static str,
    /// `1.x.3`
    pub(crate) number_after_wildcard: bool,
    /// How the versions within a constraint are spelled.
    pub(crate) bounds: Spelling,
    /// Whether those may have a prerelease or build metadata.
    pub(crate) labels: bool,
    pub(crate) empty: Empty,
    pub(crate) blanks: Blanks,
    /// Whatever else the dialect demands of a branch.
    pub(crate) extra: fn(&Branch<'_>, &mut Checker<'_>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Or {
    No,
    Yes,
    /// With a space on each side.
    Spaced,
    /// With one bar or two.
    AlsoSingle,
    /// With one bar.
    Single,
    /// Between intervals.
    Comma,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ranges {
    No,
    /// `1.2 - 1.4`
    Spaced,
    /// `1.2-1.4` as well.
    Tight,
}

/// What may be left empty, and then matches any version.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Empty {
    Nothing,
    Constraint,
    Branch,
}

/// What counts as white space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Blanks {
    Space,
    /// The space within the constraint, and any white space around it.
    SpaceWithin,
    Ascii,
    Unicode,
}

impl Syntax {
    /// Comparisons with commas between them. Each dialect states how it differs from this.
    pub(crate) const BASIC: Syntax = Syntax {
        worded: false,
        wrappers: &[],
        operators: &["", "=", "!=", ">", ">=", "<", "<="],
        equals: "=",
        operator_gap: usize::MAX,
        and: &[Joint::Comma],
        trailing_comma: false,
        or: Or::No,
        groups: false,
        negation: false,
        intervals: false,
        open_brackets: false,
        ranges: Ranges::No,
        wildcards: "",
        number_after_wildcard: false,
        bounds: Spelling { short: true, ..Spelling::STRICT },
        labels: true,
        empty: Empty::Nothing,
        blanks: Blanks::Ascii,
        extra: |_, _| {},
    };

    /// The same, for an order whose versions are words.
    pub(crate) const fn worded(order: Order) -> Syntax {
        Syntax { worded: true, bounds: Spelling { padding: false, ..Spelling::of(order) }, ..Syntax::BASIC }
    }

    /// Comparing bytes in place is faster than a call for strings this short.
    pub(crate) fn has_operator(&self, symbol: &str) -> bool {
        self.operators.iter().any(|known| known.len() == symbol.len() && known.bytes().eq(symbol.bytes()))
    }

    /// Whether it has a way to say OR.
    pub(crate) fn has_or(&self) -> bool {
        self.or != Or::No
    }

    /// The customary text between two branches.
    pub(crate) fn or_text(&self) -> &'static str {
        match self.or {
            Or::Comma => ",",
            Or::Single => "|",
            _ => " || ",
        }
    }

    /// The customary text between two terms.
    pub(crate) fn and_text(&self) -> &'static str {
        match self.and[0] {
            Joint::Comma => ", ",
            Joint::Ampersands => " && ",
            Joint::Space | Joint::Nothing => " ",
        }
    }
}

/// What each level of a checked tree means. A level calls the one below through the context.
pub(crate) struct Meaning {
    pub(crate) tree: fn(&Tree<'_>, &mut Context) -> Lowered,
    pub(crate) branch: fn(&Branch<'_>, &mut Context) -> Lowered,
    pub(crate) term: fn(&Term<'_>, &mut Context) -> Lowered,
    /// The [quick](super::quick) way, for the default options.
    pub(crate) quick: fn(&str, &mut Cuts) -> Option<()>,
    /// When prereleases match, as a sentence.
    pub(crate) prereleases: &'static str,
    /// Whether the dialect has two readings.
    pub(crate) has_defects: bool,
    /// Defects that change the text before it is parsed.
    pub(crate) misreadings: &'static [fn(&str) -> Option<Misreading>],
    /// What the option `loose` makes of a constraint, and how it lets versions be spelled.
    pub(crate) loose: Option<(Loosen, &'static Spelling)>,
}

type Loosen = fn(&str, Options) -> Loosened;

/// A constraint as a library's loose mode leaves it.
pub(crate) struct Loosened {
    /// The same meaning in the strict syntax, unless nothing could be read.
    pub(crate) text: Option<String>,
    pub(crate) dropped: Vec<String>,
}

impl Meaning {
    /// Plain logic over a dialect's terms, with no rule for prereleases.
    pub(crate) const fn of_terms(term: fn(&Term<'_>, &mut Context) -> Lowered) -> Meaning {
        Meaning {
            tree: |tree, context| context.any_branch(tree),
            branch: |branch, context| context.all_terms(branch),
            term,
            quick: |_, _| None,
            prereleases: "A prerelease matches wherever it falls within the bounds.",
            has_defects: true,
            misreadings: &[],
            loose: None,
        }
    }
}
