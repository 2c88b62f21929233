//! Caveats: the versions on which a library's answer may differ even from the bug-compatible reading.
//!
//! semvm copies a library's bugs about constraints, but not those about how it orders versions, since users
//! store sort keys. hashicorp/go-version, for one, misorders 1.0.0-alpha.beta. Such a version gets a warning
//! instead.

use crate::order::Order;
use crate::syntax::{Term, Tree};
use crate::{Dialect, Version};

/// The bugs that a constraint's own bounds meet, to be asked about many versions.
pub(crate) struct Caveats {
    dialect: Dialect,
    /// Each such bound and its bug.
    bounds: Vec<(Version, &'static str)>,
    /// The text of every bound.
    written: Vec<String>,
}

impl Caveats {
    pub(crate) fn new(dialect: Dialect, constraint: &str) -> Caveats {
        let (tree, _) = dialect.examine(constraint);
        let bounds = tree.iter().flat_map(Tree::terms).flat_map(Term::bounds).filter_map(|(_, pattern)| {
            let text = if pattern.parts == 0 {
                pattern.text.to_owned()
            } else {
                crate::version::dotted(&pattern.numbers) + pattern.labels()
            };
            let library = &dialect.rules().library;
            let bug = (library.caveat)(&text).or_else(|| (library.bound_caveat)(tree.as_ref()?, &text))?;
            Some((Version::spelled(&text, &dialect.rules().syntax.bounds).ok()?, bug))
        });
        let written =
            tree.iter().flat_map(Tree::terms).flat_map(Term::bounds).map(|(_, bound)| bound.text.to_owned());
        Caveats { dialect, bounds: bounds.collect(), written: written.collect() }
    }

    /// The bug that may make the library refuse the constraint itself, as Maven compares its bounds.
    pub(crate) fn of_constraint(&self) -> Option<&'static str> {
        self.bounds.first().filter(|_| self.dialect.rules().syntax.intervals).map(|&(_, bug)| bug)
    }

    /// A bug in a bound's labels reaches only the versions that have the bound's first number, if
    /// the bound has three numbers of SemVer's.
    pub(crate) fn of(&self, version: &Version) -> Option<&'static str> {
        let reaches = |(bound, _): &&(Version, &str)| {
            bound.numbers().count() != 3 || bound.order() != Order::SemVer || bound.major() == version.major()
        };
        (self.dialect.rules().library.caveat)(version.as_str())
            .or_else(|| Some(self.bounds.iter().find(reaches)?.1))
            .or_else(|| {
                self.written
                    .iter()
                    .find_map(|bound| (self.dialect.rules().library.pair_caveat)(version.as_str(), bound))
            })
    }

    /// The same for a text that semvm may not read as a version, though the library does.
    pub(crate) fn of_text(&self, text: &str, options: crate::Options) -> Option<&'static str> {
        match Version::spelled(text, self.dialect.spelling_with(options)) {
            Ok(version) => self.of(&version),
            Err(_) => (self.dialect.rules().library.unread_caveat)(text),
        }
    }
}
