//! From the text of a constraint to a tree with spans. Nothing here knows a dialect.
//!
//! `>=1.2, <2 || ^3` becomes two branches, of which the first has two comparisons. Any text gives a tree, and
//! its mistakes come as a list of problems beside it.
//!
//! tree.rs has the types. The pest grammar in grammar/ is the authority, and build.rs and worded.rs turn its
//! output into the tree, for SemVer and for the orders whose versions are arbitrary words. reader.rs and
//! direct.rs are a faster way for ordinary constraints, and give up at anything else.

mod build;
mod direct;
mod reader;
mod tree;
mod worded;

use pest::Parser;

pub(crate) use self::reader::{After, Reader, Token};
pub(crate) use self::tree::{
    Branch, Comparison, Interval, Joint, Op, Pattern, Term, TermKind, Tree, Wrapper,
};
use crate::error::{Error, ErrorKind, Span};
use crate::text::{Edit, is_blank};

/// The most bytes in a constraint.
pub(crate) const MAX_LENGTH: usize = 64 * 1024;
const MAX_DEPTH: usize = 64;

mod grammar {
    #![allow(unreachable_pub)]

    #[derive(pest_derive::Parser)]
    #[grammar = "grammar/constraint.pest"]
    pub(super) struct Grammar;
}

/// One thing wrong with a constraint.
#[derive(Clone, Debug)]
pub(crate) struct ConstraintProblem {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Span,
    pub(crate) message: String,
    /// The change that the author most likely wants, where there is one.
    pub(crate) edit: Option<Edit>,
}

impl ConstraintProblem {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> ConstraintProblem {
        ConstraintProblem { kind: ErrorKind::Syntax, span, message: message.into(), edit: None }
    }

    /// The problem for an `error` in the version that starts at `offset`.
    pub(crate) fn in_version(error: &Error, offset: usize) -> ConstraintProblem {
        let span = offset + error.span().start..offset + error.span().end;
        ConstraintProblem::new(span, error.message()).of_kind(error.kind())
    }

    pub(crate) fn too_long() -> ConstraintProblem {
        ConstraintProblem::new(0..0, "the constraint is over the limit of 64 KiB").of_kind(ErrorKind::Limit)
    }

    fn dash(span: Span) -> ConstraintProblem {
        ConstraintProblem::new(span, "a range takes a plain hyphen").mended_by("-")
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> ConstraintProblem {
        ConstraintProblem { kind, ..self }
    }

    /// Mends the problem by putting `text` in place of its span.
    pub(crate) fn mended_by(self, text: impl Into<String>) -> ConstraintProblem {
        let edit = Edit::new(self.span.clone(), text);
        self.with_edit(edit)
    }

    pub(crate) fn with_edit(self, edit: Edit) -> ConstraintProblem {
        ConstraintProblem { edit: Some(edit), ..self }
    }

    pub(crate) fn error(&self, text: &str) -> Error {
        Error::new(self.kind, &self.message, text, self.span.clone())
    }
}

/// How the versions in a constraint are told from what stands around them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// By SemVer's shape, where a hyphen that touches the numbers starts a prerelease.
    SemVer,
    /// The same, where such a hyphen starts the end of a range.
    TightRanges,
    /// Each is one word.
    Worded,
}

/// Parses `text`, adding to `problems` whatever no dialect would accept.
pub(crate) fn parse<'a>(
    text: &'a str,
    style: Style,
    problems: &mut Vec<ConstraintProblem>,
) -> Option<Tree<'a>> {
    parse_directly(text, style).or_else(|| parse_by_grammar(text, style, problems))
}

pub(crate) fn parse_directly(text: &str, style: Style) -> Option<Tree<'_>> {
    let tree = direct::tree(Some(text).filter(|text| text.len() <= MAX_LENGTH)?, style)?;
    // A word may hold a `!`, which counts as a level.
    (style != Style::Worded || check_limits(text, style).is_ok()).then_some(tree)
}

pub(crate) fn parse_by_grammar<'a>(
    text: &'a str,
    style: Style,
    problems: &mut Vec<ConstraintProblem>,
) -> Option<Tree<'a>> {
    let pairs = check_limits(text, style).and_then(|()| {
        let parsed = grammar::Grammar::parse(
            if style == Style::Worded { grammar::Rule::worded } else { grammar::Rule::constraint },
            text,
        );
        parsed.map_err(|error| ConstraintProblem::new(0..text.len(), error.variant.message()))
    });
    match pairs {
        Ok(pairs) if style == Style::Worded => Some(worded::tree(pairs, 0, problems)),
        Ok(pairs) => Some(build::tree(text, pairs, style, problems)),
        Err(problem) => {
            problems.push(problem);
            None
        }
    }
}

/// Bounds the parser's recursion before it starts. A level is a group or a `!`; `!(` is one.
fn check_limits(text: &str, style: Style) -> Result<(), ConstraintProblem> {
    let limit =
        |span: Span, message: &str| Err(ConstraintProblem::new(span, message).of_kind(ErrorKind::Limit));
    if text.len() > MAX_LENGTH {
        return Err(ConstraintProblem::too_long());
    }
    if text.len() <= MAX_DEPTH {
        return Ok(());
    }
    let mut groups: Vec<usize> = Vec::new();
    let mut negations = 0;
    for (at, c) in text.char_indices() {
        let outer = groups.last().copied().unwrap_or(0);
        match c {
            '!' if !text[at..].starts_with("!=") => negations += 1,
            '(' => groups.push(outer + std::mem::take(&mut negations).max(1)),
            ')' | ']' if c == ')' || style == Style::Worded => {
                groups.pop();
                negations = 0;
            }
            _ if is_blank(c) => {}
            _ => negations = 0,
        }
        if groups.last().copied().unwrap_or(0) + negations > MAX_DEPTH {
            return limit(at..at + 1, "the constraint is over the limit of 64 levels of nesting");
        }
    }
    Ok(())
}
