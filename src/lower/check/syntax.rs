//! What a dialect accepts, and the means to refuse the rest.

use crate::error::Span;
use crate::order::Order;
use crate::syntax::{Branch, ConstraintProblem, Joint, Pattern, Style, Wrapper};
use crate::text::Edit;
use crate::version::spelling::Spelling;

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

    #[inline]
    pub(crate) fn style(&self) -> Style {
        match self.ranges {
            _ if self.worded => Style::Worded,
            Ranges::Tight => Style::TightRanges,
            _ => Style::SemVer,
        }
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

pub(crate) struct Checker<'a> {
    pub(super) name: &'static str,
    pub(super) syntax: &'static Syntax,
    pub(crate) text: &'a str,
    pub(super) problems: &'a mut Vec<ConstraintProblem>,
}

impl Checker<'_> {
    /// Reports a problem whose message starts with the dialect's name.
    #[cold]
    pub(crate) fn refuse(&mut self, span: Span, predicate: &str, edit: Option<Edit>) {
        let problem = ConstraintProblem::new(span, format!("{} {predicate}", self.name));
        self.problems.push(ConstraintProblem { edit, ..problem });
    }

    /// As [`refuse`](Self::refuse), where putting `text` in place of the span mends it.
    #[cold]
    pub(crate) fn mend(&mut self, span: Span, predicate: &str, text: &str) {
        self.refuse(span.clone(), predicate, Some(Edit::new(span, text)));
    }

    /// Refuses a short version, and offers to fill it up with zeros.
    #[cold]
    pub(crate) fn needs_three_numbers(&mut self, pattern: &Pattern<'_>, occasion: &str) {
        let core = pattern.core_span();
        let zeros =
            (!pattern.has_wildcard()).then(|| Edit::new(core.end..core.end, ".0".repeat(3 - pattern.parts)));
        self.refuse(core, &format!("needs three numbers {occasion}"), zeros);
    }
}
