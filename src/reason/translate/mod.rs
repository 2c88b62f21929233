//! The same set in another dialect.
//!
//! No dialect has a printer. Candidate spellings are tried on the target's own parser, so whatever
//! is called exact has been checked, and a new dialect is a target from the start.

mod cover;
mod spell;

use self::cover::Cover;
use crate::set::VersionSet;
use crate::{Constraint, Dialect, Error, ErrorKind, Options, Version};

/// A constraint in another dialect, from [`Constraint::translate`].
#[derive(Clone, Debug)]
pub struct Translation {
    constraint: Constraint,
    witness: Option<Version>,
}

impl Translation {
    /// The translation or, if none is exact, the closest that was found. It has
    /// [`defects`](Constraint::defects) only in the rare case that every exact form has.
    pub fn constraint(&self) -> &Constraint {
        &self.constraint
    }

    /// Whether it matches the same versions as the original, of those that both dialects can spell.
    pub fn is_exact(&self) -> bool {
        self.witness.is_none()
    }

    /// If it is not exact, a version that only one of the two matches.
    pub fn witness(&self) -> Option<&Version> {
        self.witness.as_ref()
    }
}

impl Constraint {
    /// The same set of versions in the default reading of `target`, in a short and customary form.
    ///
    /// This constraint's options carry over to its own dialect only, and `bug-compatible` never
    /// does. It fails where [`to_set`](Constraint::to_set) does.
    ///
    /// ```
    /// use semvm::{Constraint, Dialect};
    ///
    /// let terraform = Constraint::new("~> 1.2", Dialect::Hashicorp)?;
    /// assert_eq!(terraform.translate(Dialect::Npm)?.constraint().as_str(), "^1.2.0");
    /// assert_eq!(terraform.translate(Dialect::Blang)?.witness().unwrap().as_str(), "1.2.1-rc.1");
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn translate(&self, target: Dialect) -> Result<Translation, Error> {
        self.translation(target, false)
    }

    /// As [`translate`](Constraint::translate), where only the releases need to be the same.
    pub fn translate_releases(&self, target: Dialect) -> Result<Translation, Error> {
        self.translation(target, true)
    }

    fn translation(&self, target: Dialect, releases_only: bool) -> Result<Translation, Error> {
        let set = self.to_set()?;
        let options =
            if target == self.dialect() { self.options().bug_compatible(false) } else { Options::new() };
        let goal = VersionSet::new(set.cuts(), set.universe().common(target.universe()));
        let cover = |releases_only: bool, avoid_defects: bool| {
            Cover::new(&goal, self.as_str(), target, options, releases_only, avoid_defects)
        };

        let exact = |releases_only: bool| {
            let careful = cover(releases_only, true);
            careful
                .exact(target == self.dialect())
                .or_else(|| careful.met_defect().then(|| cover(releases_only, false).exact(false))?)
        };
        let text = exact(releases_only)
            .or_else(|| (!releases_only).then(|| exact(true))?)
            .or_else(|| cover(true, true).hull());
        let text = text.ok_or_else(|| {
            Error::new(
                ErrorKind::Limit,
                format!("{target} has no way to write these bounds"),
                self.as_str(),
                0..0,
            )
        })?;

        let constraint = Constraint::with_options(&text, target, options)?;
        let differing = constraint.to_set()?.symmetric_difference(&goal);
        let witness = if releases_only { differing.releases() } else { differing }.example();
        Ok(Translation { constraint, witness })
    }
}
