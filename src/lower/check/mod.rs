//! Checking a tree against a dialect's [`Syntax`], and saying what to write instead.
//!
//! The grammar accepts the syntax of all dialects, so a tree goes in and a list of problems comes out. For
//! blang, `>=1.0.0, <2.0.0` gives "blang joins with a space, not a comma", with the edit that mends it.
//! syntax.rs has the table of what a dialect accepts. structure.rs checks white space, branches and
//! operators, and pattern.rs each version. usual.rs is a quick test for the common cases.

mod pattern;
mod structure;
mod syntax;
mod usual;

pub(crate) use self::syntax::{Blanks, Checker, Empty, Or, Ranges, Syntax};
pub(crate) use self::usual::Usual;
use crate::syntax::{ConstraintProblem, Tree};

pub(crate) fn check(
    (name, syntax): (&'static str, &'static Syntax),
    text: &str,
    tree: &Tree<'_>,
    problems: &mut Vec<ConstraintProblem>,
) {
    let mut checker = Checker { name, syntax, text, problems };
    if !text.bytes().fold(true, |plain, byte| plain & (b' '..=b'~').contains(&byte)) {
        checker.blanks();
    }
    checker.tree(tree, true);
}
