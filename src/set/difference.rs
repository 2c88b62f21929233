//! Whether two formulas match the same versions, and if not, a version that shows it.
//!
//! Two sets are simply compared. Where a formula has tests, versions near each of its bounds are tried on
//! both.

use super::{Cut, Formula, Test, Universe, VersionSet};
use crate::version::Version;

/// Probing stops after this many tests of a leaf, so that a huge constraint cannot stall it.
const MOST_STEPS: usize = 1 << 18;

#[derive(Clone, Debug)]
pub(crate) enum Difference {
    None,
    /// One formula matches this version and the other does not.
    At(Version),
    /// No version was found to show it.
    Presumed,
}

impl Difference {
    pub(crate) fn between(left: &Formula, right: &Formula, universe: Universe) -> Difference {
        if let (Some(left), Some(right)) = (left.as_set(), right.as_set()) {
            let differing = VersionSet::new(&left.symmetric_difference(right), universe);
            return differing.example().map_or(Difference::None, Difference::At);
        }
        if left == right {
            return Difference::None;
        }
        let leaves = [left.leaves(), right.leaves()].concat();
        let tests: Vec<&Test> = leaves
            .iter()
            .filter_map(|leaf| if let Formula::Test(test) = leaf { Some(test) } else { None })
            .collect();
        let cuts =
            leaves.iter().filter_map(|leaf| leaf.as_set()).flat_map(|set| universe.narrow(set).into_cuts());
        let mut probes = cuts.filter(|cut| *cut != Cut::END).flat_map(|cut| probes(&cut.place().0, &tests));
        let found = probes
            .by_ref()
            .take(MOST_STEPS / leaves.len())
            .find(|probe| left.contains(probe) != right.contains(probe));
        match found {
            Some(version) => Difference::At(version),
            None if probes.next().is_some() => Difference::Presumed,
            None => Difference::None,
        }
    }
}

/// The first versions from `start` on for which each test holds, and for which it fails.
fn probes(start: &Version, tests: &[&Test]) -> impl Iterator<Item = Version> + use<> {
    let (major, minor, patch) = (start.major(), start.minor(), start.patch());
    let next = |number: u64| number.saturating_add(1);
    let mut numbers = vec![[major, minor, patch], [major, minor, next(patch)], [next(major), 0, 0]];
    let mut prereleases = vec![start.prerelease().to_owned(), String::new(), "0".to_owned()];
    let mut builds = vec![String::new()];
    for test in tests {
        match test {
            Test::MinorAtMost(most) => {
                numbers.extend([[major, next(*most), 0], [next(major), next(*most), 0]])
            }
            Test::PrereleaseIs(label) => prereleases.extend([label.to_string(), format!("{label}.0")]),
            Test::BuildIs(label) => builds.push(label.to_string()),
            Test::TextIs(_) | Test::TextStarts(..) => {}
        }
    }
    for labels in [&mut prereleases, &mut builds] {
        labels.sort();
        labels.dedup();
    }
    let plain = numbers.into_iter().flat_map(move |numbers| {
        prereleases.clone().into_iter().map(move |prerelease| Version::assemble(&numbers, &prerelease))
    });
    plain.flat_map(move |version| {
        builds.clone().into_iter().filter_map(move |build| version.with_build(&build).ok())
    })
}
