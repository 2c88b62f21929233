//! The same set in another dialect.
//!
//! No dialect has a printer. Candidate spellings are tried on the target's own parser, so whatever
//! is called exact has been checked, and a new dialect is a target from the start.

mod cover;
mod signposts;
mod spell;

use self::cover::Cover;
use self::signposts::{comparisons, points, public_releases, signposts, written};
use crate::order::Order;
use crate::set::{Track, VersionSet};
use crate::vers;
use crate::{Constraint, Dialect, Error, ErrorKind, Options, Version};

/// A constraint in another dialect, from [`Constraint::translate`].
#[derive(Clone, Debug)]
pub struct Translation {
    constraint: Constraint,
    witness: Option<Version>,
    crosses_orders: bool,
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

    /// Whether the two dialects order versions differently, so that it speaks only for the releases
    /// of three plain numbers.
    pub fn crosses_orders(&self) -> bool {
        self.crosses_orders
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

    /// The same set as a canonical vers range. That has no rule for prereleases, so it is often
    /// exact only for the releases. With `releases_only`, PyPI's local versions do not count either.
    ///
    /// ```
    /// let gem = semvm::Constraint::new("~> 2.0.8", semvm::Dialect::Gem)?;
    /// assert_eq!(gem.to_vers(true)?.constraint().as_str(), "vers:gem/>=2.0.8|<2.1");
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn to_vers(&self, releases_only: bool) -> Result<Translation, Error> {
        if vers::is_vers(self.as_str()) {
            return Ok(Translation { constraint: self.clone(), witness: None, crosses_orders: false });
        }
        let name = vers::type_of(self.dialect());
        let target = vers::named_type(name).map_or(self.dialect(), |(_, dialect)| dialect);
        self.by_signposts(target, releases_only, |posts| match posts {
            Some(posts) => vers::write(name, &posts),
            None => vers::write("none", &[]),
        })
    }

    /// The translation within one order that `write` makes of the set's signposts.
    fn by_signposts(
        &self,
        target: Dialect,
        releases_only: bool,
        write: impl Fn(Option<Vec<vers::Signpost>>) -> String,
    ) -> Result<Translation, Error> {
        let (cuts, set) = (self.cuts()?, self.to_set()?);
        let goal = VersionSet::new(set.cuts(), set.universe().common(target.universe()));
        let attempt = |is_thorough: bool| {
            let cuts = if is_thorough { cuts.clone() } else { cuts.on(Track::Release) };
            let constraint =
                Constraint::new(&write(signposts(&goal, &points(&cuts, target, is_thorough))), target)?;
            let compared =
                |set: &VersionSet| if releases_only { public_releases(set, target) } else { set.clone() };
            let witness = compared(&constraint.to_set()?).symmetric_difference(&compared(&goal)).example();
            Ok::<Translation, Error>(Translation { constraint, witness, crosses_orders: false })
        };
        let plain = attempt(false)?;
        Ok(if plain.is_exact() || releases_only {
            plain
        } else {
            attempt(true).ok().filter(Translation::is_exact).unwrap_or(plain)
        })
    }

    fn translation(&self, target: Dialect, releases_only: bool) -> Result<Translation, Error> {
        let set = self.to_set()?;
        let options =
            if target == self.dialect() { self.options().bug_compatible(false) } else { Options::new() };
        let universe = set.universe().common(target.universe());
        if universe.order() != Order::SemVer {
            if !vers::is_vers(self.as_str()) {
                let constraint = Constraint::with_options(self.as_str(), target, options)?;
                let witness = constraint.to_set()?.symmetric_difference(&set).example();
                return Ok(Translation { constraint, witness, crosses_orders: false });
            }
            let syntax = &target.rules().syntax;
            let write =
                |posts: Option<Vec<_>>| posts.map_or("<0".to_owned(), |posts| comparisons(&posts, syntax));
            return self.by_signposts(target, releases_only, |posts| written(&write(posts), target));
        }
        let (goal, releases_only) =
            (VersionSet::new(&set.within(universe), universe), releases_only || universe.is_plain());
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

        let constraint = Constraint::with_options(&written(&text, target), target, options)?;
        let differing = constraint.to_set()?.symmetric_difference(&goal);
        let witness = if releases_only { differing.releases() } else { differing }.example();
        Ok(Translation { constraint, witness, crosses_orders: universe.is_plain() })
    }
}
