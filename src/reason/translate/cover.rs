//! Finding branches that together match just one set, the *goal*, in the target dialect.
//!
//! For each interval of the goal, the spellings of spell.rs are read by the target's parser, and one is kept
//! that holds the interval and nothing outside the goal. An interval that has none is split, or written too
//! wide and trimmed with `!=`. So `^1.2` without 1.5.0 is `~>1.2, !=1.5.0` for Terraform, and `>=1.2.0 <1.5.0
//! || ^1.5.1` for npm, which has no `!=`.

use std::cell::Cell;

use super::spell::Speller;
use crate::reason::notation::written;

use crate::set::{Cut, Cuts, Edge, Side, Track, Universe, VersionSet};
use crate::{Dialect, Options, Version};

/// A stretch that cannot be written whole is listed, if it has no more parts than this.
const MOST_LISTED: usize = 32;

pub(super) struct Cover<'a> {
    goal: Cuts,
    universe: Universe,
    source: &'a str,
    target: Dialect,
    options: Options,
    releases_only: bool,
    avoid_defects: bool,
    met_defect: Cell<bool>,
}

/// A branch and what it matches.
struct Piece {
    text: String,
    set: Cuts,
}

impl<'a> Cover<'a> {
    pub(super) fn new(
        goal: &VersionSet,
        source: &'a str,
        target: Dialect,
        options: Options,
        releases_only: bool,
        avoid_defects: bool,
    ) -> Cover<'a> {
        let universe = goal.universe();
        let goal = if releases_only { goal.cuts().on(Track::Release) } else { goal.cuts().clone() };
        Cover {
            goal,
            universe,
            source,
            target,
            options,
            releases_only,
            avoid_defects,
            met_defect: Cell::new(false),
        }
    }

    /// Whether a spelling was passed over for a defect.
    pub(super) fn met_defect(&self) -> bool {
        self.met_defect.get()
    }

    /// The shortest text found for the goal. The source's own text is the last resort, unless it
    /// `is_native` to the target and so competes with the others.
    pub(super) fn exact(&self, is_native: bool) -> Option<String> {
        let is_exact =
            |text: &String| self.read(text).is_some_and(|set| set == self.goal) && self.is_sound(text);
        let source = Some(self.source.trim().to_owned()).filter(|text| !text.is_empty());
        let made: Vec<String> = match self.extent() {
            None => Speller::NOTHING.map(|terms| terms.join(self.target.rules().syntax.and_text())).into(),
            Some((low, high)) => {
                let single = self.piece(&low, &high, &self.goal).map(|piece| piece.text);
                let is_simple = single.as_ref().is_some_and(|text| !text.contains('!'));
                single.into_iter().chain((!is_simple).then(|| self.union()).flatten()).collect()
            }
        };
        let mut exact = made.into_iter().filter(is_exact);
        let best = if self.goal.is_empty() { exact.next() } else { exact.min_by_key(String::len) };
        match best {
            Some(best) if !is_native || best.len() <= self.source.len() + 4 => Some(best),
            _ => source.filter(is_exact).or(best),
        }
    }

    /// One branch from the goal's first release to its last, gaps and all.
    pub(super) fn hull(&self) -> Option<String> {
        let (low, high) = self.extent()?;
        [Cuts::interval(low, high), Cuts::track(Track::Release)]
            .into_iter()
            .find_map(|goal| Cover { goal, met_defect: Cell::new(false), ..*self }.exact(false))
    }

    /// The goal's first and last cut among the releases or, if it has none, the prereleases.
    fn extent(&self) -> Option<(Cut, Cut)> {
        Track::BOTH.into_iter().find_map(|track| {
            Some((self.goal.intervals(track).next()?.0, self.goal.intervals(track).next_back()?.1))
        })
    }

    fn read(&self, text: &str) -> Option<Cuts> {
        let set = self
            .universe
            .adopt(&self.target.read_cuts(&written(text, self.target), self.options)?, self.target.order());
        Some(if self.releases_only { set.on(Track::Release) } else { set })
    }

    fn is_sound(&self, text: &str) -> bool {
        let defective = self.avoid_defects && self.target.audit(text, self.options).is_some();
        self.met_defect.set(self.met_defect.get() || defective);
        !defective
    }

    /// A branch for each stretch of releases, and then for the prereleases that those leave out.
    fn union(&self) -> Option<String> {
        let syntax = &self.target.rules().syntax;
        if !syntax.has_or() {
            return None;
        }
        let mut pieces: Vec<Piece> = Vec::new();
        for track in Track::BOTH {
            let mut sets: Vec<Cuts> = pieces.iter().map(|piece| piece.set.clone()).collect();
            for (low, high) in self.goal.difference(&Cuts::reduce(&mut sets, Cuts::union)).intervals(track) {
                self.cover(low, high, &mut pieces)?;
            }
        }
        let mut kept: Vec<Piece> = Vec::new();
        for piece in pieces {
            kept.retain(|earlier| !earlier.set.is_subset(&piece.set));
            kept.push(piece);
        }
        kept.sort_by_cached_key(|piece| {
            Track::BOTH
                .into_iter()
                .filter_map(|track| Some(piece.set.intervals(track).next()?.0.place()))
                .min()
        });
        Some(
            kept.iter()
                .map(|piece| written(&piece.text, self.target))
                .collect::<Vec<String>>()
                .join(syntax.or_text()),
        )
    }

    fn cover(&self, low: Cut, high: Cut, pieces: &mut Vec<Piece>) -> Option<()> {
        let need = Cuts::interval(low.clone(), high.clone());
        if pieces.last().is_some_and(|last| need.is_subset(&last.set)) {
            return Some(());
        }
        if let Some(piece) = self.piece(&low, &high, &need) {
            pieces.push(piece);
            return Some(());
        }
        let mut cuts = self.inner_cuts(&low, &high)?;
        cuts.insert(0, low);
        cuts.push(high);
        cuts.windows(2).try_for_each(|pair| self.cover(pair[0].clone(), pair[1].clone(), pieces))
    }

    /// Where to split an interval: where the other track changes, or else between its patches.
    fn inner_cuts(&self, low: &Cut, high: &Cut) -> Option<Vec<Cut>> {
        let track = low.track();
        let onto_track =
            |version: &Version, side: Side| self.universe.narrow_cut(&Cut::beside(track, side, version));
        let others = self
            .goal
            .as_slice()
            .iter()
            .filter(|cut| cut.track() != track && **cut != Cut::END)
            .map(Cut::place);
        let mut inner: Vec<Cut> = others
            .flat_map(|(version, side)| {
                [onto_track(&version, side), onto_track(&version.relabelled("0"), Side::Before)]
            })
            .filter(|cut| low < cut && cut < high)
            .collect();
        inner.sort();
        inner.dedup();
        if inner.is_empty() && high.key() - low.key() <= 2 * MOST_LISTED as u64 {
            let next_patch = |cut: &Cut| {
                let release = cut.place().0.relabelled("");
                Some(onto_track(&release, Side::After)).filter(|next| cut < next && next < high)
            };
            inner.extend(std::iter::successors(next_patch(low), next_patch).take(MOST_LISTED + 1));
        }
        Some(inner).filter(|inner| (1..=MOST_LISTED).contains(&inner.len()))
    }

    /// The branch that holds `need`, stays within the goal, and takes in most of the goal nearby.
    fn piece(&self, low: &Cut, high: &Cut, need: &Cuts) -> Option<Piece> {
        let ideal = match low.track() {
            Track::Release => {
                self.goal.intersection(&Cuts::between(outer_edge(low, "0"), outer_edge(high, "")))
            }
            Track::Prerelease => need.clone(),
        };
        let speller = Speller::new(&self.target.rules().syntax, self.source, &self.goal);
        let is_single = self.members(need, 1).is_some();
        let (mut best, mut too_wide): (Option<Piece>, Vec<Piece>) = (None, Vec::new());
        for text in speller.branches(low, high, is_single) {
            let Some(set) = (if text.is_empty() { Some(Cuts::all()) } else { self.read(&text) }) else {
                continue;
            };
            if !need.is_subset(&set) {
                continue;
            }
            if text.is_empty() || !set.is_subset(&self.goal) {
                too_wide.push(Piece { text, set });
            } else if best.as_ref().is_none_or(|best| best.set != set && best.set.is_subset(&set))
                && self.is_sound(&text)
            {
                if ideal.is_subset(&set) {
                    return Some(Piece { text, set });
                }
                best = Some(Piece { text, set });
            }
        }
        best.or_else(|| too_wide.into_iter().find_map(|piece| self.trimmed(piece, need)))
    }

    /// A branch with `!=` for each version that it has beyond the goal, if they are few enough.
    fn trimmed(&self, piece: Piece, need: &Cuts) -> Option<Piece> {
        let syntax = &self.target.rules().syntax;
        if !syntax.has_operator("!=") {
            return None;
        }
        let set = if self.releases_only { piece.set.on(Track::Release) } else { piece.set };
        let excess =
            self.members(&set.difference(&self.goal), if syntax.has_or() { 2 } else { MOST_LISTED })?;
        let terms = excess.iter().map(|version| format!("!={version}"));
        let text = Some(piece.text)
            .filter(|text| !text.is_empty())
            .into_iter()
            .chain(terms)
            .collect::<Vec<String>>()
            .join(syntax.and_text());
        let set = self
            .read(&text)
            .filter(|set| !text.is_empty() && need.is_subset(set) && set.is_subset(&self.goal))?;
        self.is_sound(&text).then_some(Piece { text, set })
    }

    /// Every member of `set`, if none of its intervals has more than `most`.
    fn members(&self, set: &Cuts, most: usize) -> Option<Vec<Version>> {
        let mut members = Vec::new();
        for (mut low, high) in Track::BOTH.into_iter().flat_map(|track| set.intervals(track)) {
            let first = members.len();
            while low < high {
                if members.len() - first == most || high.key() - low.key() > 2 * most as u64 {
                    return None;
                }
                let (version, Side::Before) = low.place() else { return None };
                low = self.universe.narrow_cut(&Cut::beside(low.track(), Side::After, &version));
                members.push(version);
            }
        }
        Some(members)
    }
}

/// The edge at a cut among the releases, moved to `prerelease` of the release above it.
fn outer_edge(cut: &Cut, prerelease: &str) -> Edge {
    if *cut == Track::Release.end() {
        return Edge::TOP;
    }
    let (version, side) = cut.place();
    Edge::new(side, &version.parts().numbers(), if side == Side::Before { prerelease } else { "" })
}
