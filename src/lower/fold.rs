//! A shortcut that lowers an ordinary constraint while it is read, with no tree and no formula between.
//!
//! Text such as `>=1.2 <2 || ^3` goes in, and the cuts of its set come out. The general way spends most of
//! its time building and moving the tree, so this one keeps only the highest lower bound and the lowest upper
//! bound of each branch, as 64-bit keys. It serves the dialects that state their meaning as a [`Reach`] and a
//! [`PrereleaseRule`].
//!
//! It gives up at anything rare or wrong, such as `!=` or a typo, and the general way then reads the text.
//! Tests and a fuzz target hold the two equal.

use smallvec::SmallVec;

use super::check::Usual;
use super::reach::{Bound, Place, Reach};
use super::shape::ComparisonShape;
use crate::Options;
use crate::order::key::{PRERELEASE, WIDE};
use crate::set::{Cut, Cuts};
use crate::syntax::{After, MAX_LENGTH, Op, Reader};

/// The most comparisons in a branch that is read here. Every dialect allows as many.
const MOST_COMPARISONS: usize = 8;

/// Which of the prereleases within a branch's bounds match.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PrereleaseRule {
    All,
    /// All, if the branch names one.
    IfNamed,
    /// Those with the numbers of one that the branch names.
    SameNumbers,
    /// None, if the branch names none. Otherwise the general way must tell.
    NeedsFullLowering,
}

pub(crate) enum Folded {
    /// The releases from one key to below another, which is what most constraints come to.
    Releases(u64, u64),
    Cuts(Cuts),
}

impl Folded {
    #[inline]
    pub(crate) fn into_cuts(self) -> Cuts {
        match self {
            Folded::Releases(low, high) => Cuts::of_keys(low, high),
            Folded::Cuts(cuts) => cuts,
        }
    }
}

/// What the comparisons of one branch have in common.
struct Common<'t> {
    releases: [u64; 2],
    prereleases: [Place<'t>; 2],
    /// The keys of the prereleases that it names.
    named: [Option<u64>; 2],
}

/// The intervals of the branches so far, in any order.
#[derive(Default)]
struct Union {
    releases: SmallVec<[[u64; 2]; 8]>,
    prereleases: SmallVec<[[Cut; 2]; 4]>,
}

/// The column `fold` of a row, from its syntax, its gate and its reach. Each
/// dialect gets a copy of [`read`] in which those are constants.
macro_rules! folding {
    ($syntax:expr, $rule:expr, $reach:expr) => {
        |text| {
            $crate::lower::fold::read(
                text,
                const { $crate::lower::check::Usual::of(&$syntax) },
                $rule,
                $reach,
            )
        }
    };
}
pub(crate) use folding;

/// `reach` is asked about any operator but `!=`, and may give up with `None`.
#[inline(always)]
pub(crate) fn read<R: Into<Option<Reach>>>(
    text: &str,
    usual: Usual,
    rule: PrereleaseRule,
    reach: impl Fn(ComparisonShape, Options) -> R,
) -> Option<Folded> {
    let mut reader = Reader::new(Some(text).filter(|text| text.len() <= MAX_LENGTH)?, usual.style());
    let (mut common, mut count, mut range, mut union) = (Common::ALL, 0, None, None);
    loop {
        let (op, symbol) = reader.operator()?;
        let token = reader.version()?;
        let (last, after) = (usual.bound(token, text)?, reader.after()?);
        let is_usual = usual.has_operator(op, token.start - symbol.end) && usual.allows(after, text);
        if op == Op::NotEqual || !is_usual || count == MOST_COMPARISONS {
            return None;
        }
        common.name(last)?;
        // A range has no operator, and is all of its branch.
        let (first, upper) = match (range.take(), after) {
            (None, After::Hyphen) if op == Op::Bare && count == 0 => {
                range = Some(last);
                continue;
            }
            (Some(first), After::Or(_) | After::End) if op == Op::Bare => (first, Some(last.form)),
            (Some(_), _) | (_, After::Hyphen) => return None,
            (None, _) => (last, None),
        };
        let Reach { releases, prereleases } =
            reach(ComparisonShape { op, pattern: first.form, upper }, Options::new()).into()?;
        let [low, high] = common.releases;
        let [low, high] = [releases[0].keys(first)[0].max(low), releases[1].keys(last)[0].min(high)];
        if after == After::End && union.is_none() && common.named[0].is_none() && rule != PrereleaseRule::All
        {
            return Some(Folded::Releases(low, high));
        }
        common.releases = [low, high];
        common.narrow(prereleases[0].place(first)?, prereleases[1].place(last)?)?;
        count += 1;
        match after {
            After::And(_) | After::Hyphen => continue,
            // npm lets a branch with no bound replace the others.
            _ if common.releases == Common::ALL.releases && (after != After::End || union.is_some()) => {
                return None;
            }
            After::Or(_) => union.get_or_insert_with(Union::default).add(common, rule)?,
            After::End if union.is_none() => return common.cuts(rule).map(Folded::Cuts),
            After::End => {
                return union.get_or_insert_with(Union::default).finish(common, rule).map(Folded::Cuts);
            }
        }
        (common, count) = (Common::ALL, 0);
    }
}

impl<'t> Common<'t> {
    const ALL: Common<'static> = Common {
        releases: [0, PRERELEASE],
        prereleases: [Place::sharp(PRERELEASE), Place::sharp(u64::MAX)],
        named: [None; 2],
    };

    #[inline(always)]
    fn name(&mut self, bound: Bound<'_>) -> Option<()> {
        let key = bound.key | PRERELEASE;
        self.named = match self.named {
            named if !bound.form.is_prerelease => named,
            [None, _] => [Some(key), None],
            [first, None] if first != Some(key) => [first, Some(key)],
            named => Some(named).filter(|named| named.contains(&Some(key)))?,
        };
        Some(())
    }

    #[inline(always)]
    fn narrow(&mut self, start: Place<'t>, end: Place<'t>) -> Option<()> {
        let [low, high] = self.prereleases;
        self.prereleases =
            [if low.is_below(start)? { start } else { low }, if end.is_below(high)? { end } else { high }];
        Some(())
    }
}

impl Common<'_> {
    /// Gives `add` each interval of the prereleases that match, in rising order.
    #[inline(always)]
    fn each_of_prereleases(
        &self,
        rule: PrereleaseRule,
        mut add: impl FnMut(Place<'_>, Place<'_>),
    ) -> Option<()> {
        let [low, high] = self.prereleases;
        let mut with_numbers = |key: u64| {
            add(
                if low.key < key { Place::sharp(key) } else { low },
                if high.key > key { Place::sharp(key | WIDE) } else { high },
            );
        };
        match (rule, self.named) {
            (PrereleaseRule::All, _) | (PrereleaseRule::IfNamed, [Some(_), _]) => add(low, high),
            (_, [None, _]) => {}
            (PrereleaseRule::NeedsFullLowering, _) => return None,
            (_, [Some(only), None]) => with_numbers(only),
            (_, [Some(first), Some(second)]) => {
                with_numbers(first.min(second));
                with_numbers(first.max(second));
            }
        }
        Some(())
    }

    /// The cuts of a constraint that has just this branch.
    #[inline(always)]
    fn cuts(&self, rule: PrereleaseRule) -> Option<Cuts> {
        let ([start, end], [low, high]) = (self.releases.map(Cut::sharp), self.prereleases);
        // Where each of the two bounds names a prerelease, the cuts are in order as they are.
        match self.named {
            _ if rule != PrereleaseRule::SameNumbers || start.key() >= end.key() => {}
            [Some(first), Some(last)] if (first, last) == (low.key, high.key) && !high.text.is_empty() => {
                return Some(Cuts::of_rising(vec![
                    start,
                    end,
                    low.cut(),
                    Cut::sharp(first | WIDE),
                    Cut::sharp(last),
                    high.cut(),
                ]));
            }
            _ => {}
        }
        let mut cuts = Cuts::none();
        cuts.extend_to(start, end);
        self.each_of_prereleases(
            rule,
            #[inline(always)]
            |low, high| cuts.extend_to(low.cut(), high.cut()),
        )?;
        Some(cuts)
    }
}

impl Union {
    #[inline(never)]
    fn add(&mut self, branch: Common<'_>, rule: PrereleaseRule) -> Option<()> {
        self.releases.push(branch.releases);
        branch.each_of_prereleases(rule, |low, high| self.prereleases.push([low.cut(), high.cut()]))
    }

    #[inline(never)]
    fn finish(&mut self, last: Common<'_>, rule: PrereleaseRule) -> Option<Cuts> {
        self.add(last, rule)?;
        if !self.releases.is_sorted() {
            self.releases.sort_unstable();
        }
        if !self.prereleases.is_sorted_by(|a, b| a[0].key() < b[0].key()) {
            self.prereleases.sort();
        }
        let mut cuts = Cuts::none();
        cuts.reserve(self.releases.len() + self.prereleases.len());
        self.releases.iter().for_each(|&[low, high]| cuts.extend_to(Cut::sharp(low), Cut::sharp(high)));
        for [low, high] in &mut self.prereleases {
            cuts.extend_to(std::mem::replace(low, Cut::END), std::mem::replace(high, Cut::END));
        }
        Some(cuts)
    }
}
