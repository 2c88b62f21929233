//! One constraint for what several accept.

use super::translate::Source;
use crate::error::Span;
use crate::lower::Context;
use crate::syntax::Branch;
use crate::text::quote;
use crate::{Constraint, Dialect, Error, ErrorKind, Options, VersionSet};

impl Constraint {
    /// One constraint, in the dialect of the first, that matches just what all of these match.
    ///
    /// It fails with [`ErrorKind::Conflict`] if they have no version in common, and names those of
    /// [`conflict`](Constraint::conflict). It also fails if the dialect cannot write what they have.
    ///
    /// pip joins the specifiers that it has for one package, and one that names a prerelease then lets
    /// prereleases in for all. So in `pypi`, `>=1.5rc1` and `<2` give `>=1.5rc1, <2`.
    ///
    /// ```
    /// let both: [semvm::Constraint; 2] = ["^1.2".parse()?, "<1.8".parse()?];
    /// assert_eq!(semvm::Constraint::intersect(&both)?.as_str(), ">=1.2.0, <1.8.0");
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn intersect(constraints: &[Constraint]) -> Result<Constraint, Error> {
        let first = constraints
            .first()
            .ok_or_else(|| Error::new(ErrorKind::Syntax, "expected a constraint", "", 0..0))?;
        let refuse = |kind: ErrorKind, message: String| Error::new(kind, message, first.as_str(), 0..0);
        if let Some(positions) = Constraint::conflict(constraints)? {
            let named: Vec<String> = positions.iter().map(|&at| quote(constraints[at].as_str())).collect();
            return Err(refuse(ErrorKind::Conflict, format!("no version matches {}", named.join(" and "))));
        }
        let (dialect, options, sets) = (first.dialect(), first.options(), sets(constraints)?);
        let set = sets[1..].iter().fold(sets[0].clone(), |common, set| common.intersection(set));
        if let Some((same, _)) = constraints
            .iter()
            .zip(&sets)
            .find(|(one, _)| one.dialect() == dialect && one.to_set().is_ok_and(|own| own == set))
        {
            return Ok(same.clone());
        }
        let texts: Vec<&str> = constraints.iter().map(|constraint| constraint.as_str().trim()).collect();
        let text = &texts.join(dialect.rules().syntax.and_text());
        let source = Source { cuts: set.cuts().clone(), set: set.clone(), text: "", dialect, options };
        let in_vers = crate::vers::is_vers(first.as_str()).then(|| source.in_vers(false)).flatten();
        let written =
            [in_vers, source.translate(dialect, false), Source { text, ..source }.translate(dialect, false)];
        let candidates = written.iter().flatten().map(|found| found.constraint().as_str()).chain([&**text]);
        // A translation is read by default, and these may be read with options that change what it matches.
        let mut read = candidates.filter_map(|text| Constraint::with_options(text, dialect, options).ok());
        read.find(|found| found.to_set().is_ok_and(|own| own == set)).ok_or_else(|| {
            refuse(ErrorKind::Unrepresentable, format!("{dialect} cannot write what these have in common"))
        })
    }

    /// The positions of the fewest of these that have no version in common, if all together have none.
    /// Where that takes more than three, it is a group from which none can be left out.
    pub fn conflict(constraints: &[Constraint]) -> Result<Option<Vec<usize>>, Error> {
        Ok(fewest_in_clash(&sets(constraints)?))
    }

    /// Which terms leave an empty constraint with no version, in words.
    pub(super) fn clash(&self) -> Option<String> {
        let tree = self.dialect().tree(self.as_str()).ok()?;
        let each = tree.branches.iter().take(8).map(|branch| {
            Some(clash_in_words(self.as_str(), &self.dialect().clashing_terms(branch, self.options())?))
        });
        Some(each.collect::<Option<Vec<String>>>()?.join("; "))
    }
}

impl Dialect {
    /// The fewest terms of a branch whose bounds have no version in common, if there are such.
    pub(crate) fn clashing_terms(self, branch: &Branch<'_>, options: Options) -> Option<Vec<Span>> {
        let mut context = Context::new(self, options.include_prerelease(true));
        let sets = branch
            .terms
            .iter()
            .map(|term| Some(VersionSet::new(context.term(term).ok()?.as_set()?, self.universe())));
        let sets: Vec<VersionSet> = sets.collect::<Option<_>>()?;
        // Where only prereleases are left and the dialect refuses those, the releases show the clash.
        let releases = || sets.iter().map(VersionSet::releases).collect::<Vec<_>>();
        let clash = fewest_in_clash(&sets).or_else(|| fewest_in_clash(&releases()))?;
        Some(clash.into_iter().map(|at| branch.terms[at].span.clone()).collect())
    }
}

pub(crate) fn clash_in_words(text: &str, terms: &[Span]) -> String {
    let named: Vec<String> = terms.iter().map(|span| quote(&text[span.clone()])).collect();
    match &named[..] {
        [only] => format!("{only} holds no release"),
        _ => format!("{} have no release in common", named.join(" and ")),
    }
}

/// As [`smallest_clash`], and the very fewest where up to three are enough.
pub(crate) fn fewest_in_clash(sets: &[VersionSet]) -> Option<Vec<usize>> {
    let (clash, count) = (smallest_clash(sets)?, sets.len());
    let pairs = || (0..count).flat_map(|last| (0..last).map(move |first| vec![first, last]));
    let triples = pairs().flat_map(|pair| (0..pair[0]).map(move |first| vec![first, pair[0], pair[1]]));
    let groups = (0..count).map(|only| vec![only]).chain(pairs()).chain(triples);
    let is_clash = |group: &Vec<usize>| {
        group.iter().fold(sets[group[0]].clone(), |common, &at| common.intersection(&sets[at])).is_empty()
    };
    Some(groups.take_while(|group| group.len() < clash.len()).take(1 << 20).find(is_clash).unwrap_or(clash))
}

fn sets(constraints: &[Constraint]) -> Result<Vec<VersionSet>, Error> {
    match constraints.iter().find(|other| other.dialect().order() != constraints[0].dialect().order()) {
        Some(other) => Err(Error::new(
            ErrorKind::Order,
            "the constraints have different orders of versions",
            other.as_str(),
            0..0,
        )),
        None => {
            let sets: Vec<VersionSet> =
                constraints.iter().map(Constraint::to_set).collect::<Result<_, _>>()?;
            let is_joined = |constraint: &Constraint| {
                constraint.dialect().rules().library.joins && !crate::vers::is_vers(constraint.as_str())
            };
            if !constraints.iter().all(is_joined) || sets.iter().all(|set| set.prereleases().is_empty()) {
                return Ok(sets);
            }
            let lifted = |one: &Constraint| {
                Constraint::with_options(one.as_str(), one.dialect(), one.options().include_prerelease(true))?
                    .to_set()
            };
            constraints.iter().map(lifted).collect()
        }
    }
}

/// The rising positions of sets that have no version in common, and of which none can be left out.
pub(crate) fn smallest_clash(sets: &[VersionSet]) -> Option<Vec<usize>> {
    let narrowed = |common: &Option<VersionSet>, set: &VersionSet| {
        common.as_ref().map_or_else(|| set.clone(), |common| common.intersection(set))
    };
    let (mut end, mut clash, mut common) = (sets.len(), Vec::new(), None::<VersionSet>);
    while !common.as_ref().is_some_and(VersionSet::is_empty) {
        // The first set at which nothing is left is needed.
        let mut rest = common.clone();
        end = sets[..end].iter().position(|set| rest.insert(narrowed(&rest, set)).is_empty())?;
        common = Some(narrowed(&common, &sets[end]));
        clash.insert(0, end);
    }
    Some(clash)
}
