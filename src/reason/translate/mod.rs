//! Writing the same set of versions in another dialect.
//!
//! A constraint and a target go in, and a [`Translation`] comes out: Terraform's `~> 1.2` is npm's `^1.2.0`.
//! If no text is exact, it holds the closest one and a *witness*, a version on which the two differ.
//!
//! No dialect has a printer. Candidate spellings are tried on the target's own parser, so whatever is called
//! exact has been checked. Within SemVer's order, spell.rs proposes spellings for one interval, and cover.rs
//! joins those until they cover the set. Within another order, sorted_bounds.rs writes plain comparisons.
//! across.rs translates between two orders.

mod across;
mod cover;
mod sorted_bounds;
mod spell;

use self::cover::Cover;
use self::sorted_bounds::{comparisons, points, public_releases, sorted_bounds};
use super::notation::written;
use crate::order::Order;
use crate::set::{Cuts, Edge, Side, Track, VersionSet};
use crate::vers;
use crate::{Constraint, Dialect, Error, ErrorKind, Options, Version};

/// A constraint in another dialect, from [`Constraint::translate`].
#[derive(Clone, Debug)]
pub struct Translation {
    constraint: Constraint,
    witness: Option<Version>,
    crosses_orders: bool,
    rounded: Vec<Version>,
}

impl Translation {
    /// The translation or, if none is exact, the closest that was found. It has
    /// [`defects`](Constraint::defects) only in the rare case that every exact form has.
    pub fn constraint(&self) -> &Constraint {
        &self.constraint
    }

    /// Whether it matches the same versions as the original, of those that both dialects can spell.
    /// An exact translation matches nothing, or every release, only if the original does.
    pub fn is_exact(&self) -> bool {
        self.witness.is_none()
    }

    /// Whether the two dialects order versions differently, so that it speaks only for the plain
    /// releases, which both rank alike.
    pub fn crosses_orders(&self) -> bool {
        self.crosses_orders
    }

    /// If it is not exact, a version that only one of the two matches, or else the bound that could
    /// not be kept.
    pub fn witness(&self) -> Option<&Version> {
        self.witness.as_ref()
    }

    /// The original's bounds that gave way to the nearest plain release, such as a fourth number
    /// where the target has three.
    pub fn rounded(&self) -> &[Version] {
        &self.rounded
    }

    /// How it falls short of `original`, in words. What is said of the witness comes from matching it on both sides.
    pub(crate) fn shortfall(&self, original: &Constraint, target: &str) -> Option<String> {
        let (witness, closest) = (self.witness.as_ref()?, crate::text::quote_whole(self.constraint.as_str()));
        let verb = |matches: bool| if matches { "matches" } else { "refuses" };
        Some(match [original, &self.constraint].map(|side| side.matches_text(witness.as_str())) {
            [Some(before), Some(after)] if before != after => format!(
                "no exact translation to {target}: the closest, {closest}, {} {witness}, which the original {}",
                verb(after),
                verb(before)
            ),
            [Some(before), None] if !original.as_str().contains(witness.as_str()) => format!(
                "no exact translation to {target}: it cannot spell {witness}, which the original {}; the closest is {closest}",
                verb(before)
            ),
            _ => format!(
                "no exact translation: {target} cannot keep the bound `{witness}`; the closest is {closest}"
            ),
        })
    }

    fn within_order(constraint: Constraint, witness: Option<Version>) -> Translation {
        Translation { constraint, witness, crosses_orders: false, rounded: Vec::new() }
    }

    fn is_empty(&self) -> bool {
        self.constraint.to_set().is_ok_and(|set| set.is_empty())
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
            return Ok(Translation::within_order(self.clone(), None));
        }
        Source::of(self)?
            .in_vers(releases_only)
            .map(|found| self.checked(found))
            .ok_or_else(|| self.unwritable("vers"))
    }

    fn translation(&self, target: Dialect, releases_only: bool) -> Result<Translation, Error> {
        Source::of(self)?
            .translate(target, releases_only)
            .map(|found| self.checked(found))
            .ok_or_else(|| self.unwritable(target.name()))
    }

    /// Runs the witness on both sides. One that does not tell them apart is a bound that was lost.
    fn checked(&self, mut found: Translation) -> Translation {
        let is_lost = |witness: &&Version| {
            let [before, after] = [self, &found.constraint].map(|side| side.matches_text(witness.as_str()));
            before.zip(after).is_none_or(|(before, after)| before == after)
                && !found.rounded.contains(witness)
        };
        let lost = found.witness.as_ref().filter(is_lost).cloned();
        found.rounded.extend(lost);
        found
    }

    fn unwritable(&self, target: &str) -> Error {
        Error::new(
            ErrorKind::Limit,
            format!("{target} has no way to write these bounds"),
            self.as_str(),
            0..0,
        )
    }
}

/// A set, and the text whose spellings are preferred for it.
pub(super) struct Source<'a> {
    pub(super) set: VersionSet,
    /// The set's cuts before any is moved to a version that exists.
    pub(super) cuts: Cuts,
    pub(super) text: &'a str,
    pub(super) dialect: Dialect,
    pub(super) options: Options,
}

impl<'a> Source<'a> {
    fn of(constraint: &'a Constraint) -> Result<Source<'a>, Error> {
        let (text, dialect, options) = (constraint.as_str(), constraint.dialect(), constraint.options());
        Ok(Source { set: constraint.to_set()?, cuts: constraint.cuts()?, text, dialect, options })
    }

    pub(super) fn in_vers(&self, releases_only: bool) -> Option<Translation> {
        let name = vers::type_of(self.dialect);
        let target = vers::named_type(name).map_or(self.dialect, |(_, dialect)| dialect);
        let write = |comparators: Option<Vec<_>>| {
            Some(comparators.map_or(vers::write("none", &[]), |comparators| vers::write(name, &comparators)))
        };
        self.by_sorted_bounds(target, releases_only, write)
    }

    pub(super) fn translate(&self, target: Dialect, releases_only: bool) -> Option<Translation> {
        match self.dialect.order() {
            order if order != target.order() => across::translate(self, target, releases_only),
            Order::SemVer => self.within_semver(target, releases_only),
            _ => self.within_order(target, releases_only),
        }
    }

    fn options_for(&self, target: Dialect) -> Options {
        if target == self.dialect { self.options.bug_compatible(false) } else { Options::new() }
    }

    /// A version that shows that `constraint` matches nothing, or all, where the source does not.
    fn lost_by(&self, constraint: &Constraint) -> Option<Version> {
        let set = constraint.to_set().ok()?;
        let from_zero = |set: &VersionSet| {
            let zero = Version::plain(&[0], set.universe().order())?;
            Some(VersionSet::new(
                &Cuts::between(Edge::beside(Side::Before, &zero), Edge::TOP),
                set.universe(),
            ))
        };
        let refused = |set: &VersionSet| Some(from_zero(set)?.difference(set));
        match refused(&set)? {
            _ if set.is_empty() => self.set.example(),

            rest if rest.releases().is_empty() => {
                let is_admitted = |version: &Version| {
                    version.order() != set.universe().order() || constraint.matches(version)
                };
                refused(&self.set)?.releases().example().filter(is_admitted)
            }
            _ => None,
        }
    }

    /// The text that is exact for `goal`, or else for its releases, or else their hull.
    fn covered(&self, goal: &VersionSet, target: Dialect, releases_only: bool) -> Option<Constraint> {
        let options = self.options_for(target);
        let cover = |releases_only: bool, avoid_defects: bool| {
            Cover::new(goal, self.text, target, options, releases_only, avoid_defects)
        };
        let exact = |releases_only: bool| {
            let careful = cover(releases_only, true);
            careful
                .exact(target == self.dialect)
                .or_else(|| careful.met_defect().then(|| cover(releases_only, false).exact(false))?)
        };
        let text = exact(releases_only)
            .or_else(|| (!releases_only).then(|| exact(true))?)
            .or_else(|| cover(true, true).hull())?;
        Constraint::with_options(&written(&text, target), target, options).ok()
    }

    fn within_semver(&self, target: Dialect, releases_only: bool) -> Option<Translation> {
        let common = self.set.universe().common(target.universe());
        let goal = VersionSet::new(&self.set.within(common), common);
        let mut rounded = self.set.written_bounds();
        rounded.retain(|bound| target.parse_version(bound.as_str()).is_err());
        let judged = |constraint: Constraint| {
            let differing = constraint.to_set().ok()?.symmetric_difference(&goal);
            let witness = if releases_only { differing.releases() } else { differing }.example();
            Some(Translation { rounded: rounded.clone(), ..Translation::within_order(constraint, witness) })
        };
        let first = judged(self.covered(&goal, target, releases_only)?)?;
        let Some(lost) = self.lost_by(&first.constraint) else { return Some(first) };
        // A set of prereleases is kept whole. Any other gains or loses the release next to it.
        let near = common.nearest(&lost).unwrap_or_default();
        let others = [goal.cuts().clone(), goal.cuts().symmetric_difference(&near)];
        let mut others = others
            .iter()
            .filter_map(|cuts| judged(self.covered(&VersionSet::new(cuts, common), target, false)?));
        let mut closest = others.find(|other| self.lost_by(&other.constraint).is_none());
        let is_unspelled = target.parse_version(lost.as_str()).is_err();
        closest
            .iter_mut()
            .filter(|other| is_unspelled && other.rounded.is_empty())
            .for_each(|other| other.rounded.push(lost.clone()));
        Some(closest.unwrap_or(Translation { witness: first.witness.clone().or(Some(lost)), ..first }))
    }

    fn within_order(&self, target: Dialect, releases_only: bool) -> Option<Translation> {
        let same = Constraint::with_options(self.text, target, self.options_for(target)).ok();
        let same = same
            .filter(|_| !vers::is_vers(self.text) && !self.text.is_empty())
            .and_then(|same| self.judge(same, releases_only));
        if same.as_ref().is_some_and(Translation::is_exact) {
            return same;
        }
        let syntax = &target.rules().syntax;
        let write = |comparators: Option<Vec<_>>| {
            comparators.map_or(Some(written("<0", target)), |comparators| {
                comparisons(&comparators, syntax, Version::to_string)
            })
        };
        self.by_sorted_bounds(target, releases_only, write).or(same)
    }

    fn judge(&self, constraint: Constraint, releases_only: bool) -> Option<Translation> {
        let compared =
            |set: &VersionSet| if releases_only { public_releases(set, self.dialect) } else { set.clone() };
        let differing = compared(&constraint.to_set().ok()?).symmetric_difference(&compared(&self.set));
        let witness = differing.example().or_else(|| self.lost_by(&constraint));
        Some(Translation::within_order(constraint, witness))
    }

    /// The translation within one order that `write` makes of the set's sorted bounds.
    fn by_sorted_bounds(
        &self,
        target: Dialect,
        releases_only: bool,
        write: impl Fn(Option<Vec<vers::SortedBound>>) -> Option<String>,
    ) -> Option<Translation> {
        let goal = VersionSet::new(self.set.cuts(), self.set.universe().common(target.universe()));
        let attempt = |with_successors: bool| {
            let cuts = if with_successors { self.cuts.clone() } else { self.cuts.on(Track::Release) };
            let text = write(sorted_bounds(&goal, &points(&cuts, target, with_successors)))?;
            self.judge(Constraint::new(&text, target).ok()?, releases_only)
        };
        match attempt(false) {
            Some(plain) if plain.is_exact() => Some(plain),
            Some(plain) => attempt(true).filter(|other| other.is_exact() || plain.is_empty()).or(Some(plain)),
            None => attempt(true),
        }
    }
}
