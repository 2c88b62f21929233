//! Writing a set as a sorted list of bounds, as in `>=1|!=1.5|<2`.
//!
//! That is the form of `vers`, and it also gives plain comparisons in the orders other than SemVer. The
//! versions at the set's cuts are sorted, and each gets the operator that says what matches before it, at it
//! and after it.

use crate::lower::rules::Syntax;
use crate::order::Order;
use crate::reason::notation;
use crate::set::{Cut, Cuts, Edge, Side, Track, VersionSet};
use crate::syntax::Op;
use crate::vers::SortedBound;
use crate::{Dialect, Version};

/// The versions at which to put bounds for a set with these `cuts`.
///
/// Some cuts lie at no version. PyPI's `<=1.0` ends above all local versions of 1.0, and gives the point 1.0.
/// `with_successors` adds the first version after such a cut, which is 1.0.post0.dev0, so that the bound can be exact.
pub(super) fn points(cuts: &Cuts, dialect: Dialect, with_successors: bool) -> Vec<Version> {
    let mut points = Vec::new();
    for cut in cuts.as_slice().iter().filter(|&cut| *cut != Cut::END && *cut != cut.track().start()) {
        let (version, _) = cut.place();
        points.extend(dialect.parse_version(version.stem().as_str()));
        if let Some(stem) = version.as_str().strip_suffix(Version::LOCALS).filter(|_| with_successors) {
            points.extend(dialect.parse_version(&format!("{stem}.post0.dev0")));
        }
    }
    points.sort();
    points.dedup();
    points
}

/// The nearest that sorted bounds at `points` come to `set`, or nothing if that is no version at all. A
/// stretch between two points goes as its releases do or, if it has none, as its prereleases.
pub(super) fn sorted_bounds(set: &VersionSet, points: &[Version]) -> Option<Vec<SortedBound>> {
    let stretch = |index: usize| {
        let low = index.checked_sub(1).map_or(Edge::BOTTOM, |last| Edge::beside(Side::After, &points[last]));
        let high = points.get(index).map_or(Edge::TOP, |next| Edge::beside(Side::Before, next));
        VersionSet::new(&Cuts::between(low, high), set.universe())
            .example()
            .map(|member| set.contains(&member))
    };
    let mut before = stretch(0).unwrap_or(false);
    let (mut comparators, is_all) = (Vec::new(), before);
    for (index, point) in points.iter().enumerate() {
        let at = set.contains(point);
        let after = stretch(index + 1).unwrap_or(at);
        let op = match (std::mem::replace(&mut before, after), at, after) {
            (false, true, false) => Op::Equal,
            (true, false, true) => Op::NotEqual,
            (false, true, true) => Op::GreaterOrEqual,
            (false, false, true) => Op::Greater,
            (true, true, false) => Op::LessOrEqual,
            (true, false, false) => Op::Less,
            _ => continue,
        };
        comparators.push((op, point.clone()));
    }
    (is_all || !comparators.is_empty()).then_some(comparators)
}

/// Sorted bounds in a dialect's notation, each version as `spell` gives it. A dialect without OR gets one
/// branch from the first to the last.
pub(super) fn comparisons(
    comparators: &[SortedBound],
    syntax: &Syntax,
    spell: impl Fn(&Version) -> String,
) -> Option<String> {
    let texts: Vec<String> = comparators.iter().map(|(_, version)| spell(version)).collect();
    let comparators: Vec<(Op, &str)> =
        comparators.iter().zip(&texts).map(|((op, _), text)| (*op, text.as_str())).collect();
    let mut branches: Vec<Vec<(Op, &str)>> =
        comparators.split_inclusive(|&(op, _)| op == Op::Equal || op.is_upper()).map(<[_]>::to_vec).collect();
    let has_holes = !syntax.has_operator("!=") && comparators.iter().any(|&(op, _)| op == Op::NotEqual);
    if let (false, [(first, low), .., (last, high)]) =
        (syntax.has_or() || branches.len() == 1 && !has_holes, &comparators[..])
    {
        let lower = (*first == Op::Equal || first.is_lower()).then_some((Op::GreaterOrEqual, *low));
        let upper = (*last == Op::Equal || last.is_upper()).then_some((Op::LessOrEqual, *high));
        branches = vec![lower.into_iter().chain(upper).collect()];
    }
    if branches.first().is_none_or(Vec::is_empty) {
        branches = vec![vec![(Op::GreaterOrEqual, "0")]];
    }
    let branches: Option<Vec<String>> =
        branches.iter().map(|branch| notation::branch(branch, syntax)).collect();
    Some(branches?.join(syntax.or_text()))
}

/// The releases of a set, with each local version of PyPI's going as the stretch above its release.
pub(super) fn public_releases(set: &VersionSet, dialect: Dialect) -> VersionSet {
    let mut cuts = Cuts::none();
    for cut in set.releases().cuts().as_slice() {
        let limit = cut.held().filter(|_| dialect.order() == Order::Pep440);
        let release = limit
            .and_then(|limit| dialect.parse_version(limit.0.as_str().strip_suffix(Version::LOCALS)?).ok());
        let moved = release.map(|release| Cut::beside(Track::Release, Side::After, &release));
        cuts.toggle(
            moved
                .filter(|moved| cuts.as_slice().last().is_none_or(|last| last <= moved))
                .unwrap_or(cut.clone()),
        );
    }
    VersionSet::new(&cuts, set.universe())
}
