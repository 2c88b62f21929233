//! Holds a tree to a dialect's [`Syntax`], and says what to write instead.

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
