//! Why a version does not match.

use std::ops::Bound;

use super::cause::{Decision, decide};
use crate::lower::Context;
use crate::order::Order;
use crate::syntax::{Branch, Op, Term, Tree};
use crate::text::{quote, quote_whole};
use crate::version::dotted;
use crate::{Constraint, Version, VersionSet, vers};

/// A longer list of branches is cut short.
const MOST_BRANCHES: usize = 8;

impl Constraint {
    /// Which part of the constraint refuses `version`, in words, or `None` if it matches. Where its
    /// numbers do not show why, the words say what decided, and may give a wider constraint that
    /// [admits](Constraint::admit) it.
    ///
    /// ```
    /// let constraint: semvm::Constraint = ">=1.2, <2".parse()?;
    /// assert_eq!(constraint.why_not(&"2.1.0".parse()?).unwrap(), "refused by `<2`");
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn why_not(&self, version: &Version) -> Option<String> {
        let dialect = self.dialect();
        match self.try_matches(version) {
            Ok(true) => return None,
            Ok(false) if vers::is_vers(self.as_str()) => {
                let cause =
                    self.decision(version).map_or(String::new(), |cause| format!(": {}", cause.sentence));
                return Some(format!("it lies outside the range{cause}"));
            }
            Ok(false) => {}
            Err(error) => return Some(error.message().to_owned()),
        }
        let version = &version.in_order(dialect.order())?;
        let (text, _) = dialect.misread(self.as_str(), &mut Context::new(dialect, self.options()));
        let branches = dialect.tree(&text).map(|tree| tree.branches).unwrap_or_default();
        let terms: Vec<Option<&Term<'_>>> =
            branches.iter().map(|branch| self.refusing_term(branch, version)).collect();
        if let Some(mended) = self.with_lost_floor(version) {
            return Some(mended);
        }
        let culprit = |term: &&Term<'_>| {
            quote(&text[term.span.clone()]) + &self.hidden_bound(term, version).unwrap_or_default()
        };
        let mut culprits: Vec<String> = terms.iter().flatten().map(culprit).collect();
        let more = culprits.len().saturating_sub(MOST_BRANCHES);
        culprits.truncate(MOST_BRANCHES);
        culprits.extend((more > 0).then(|| format!("{more} more branches")));
        let refusal = match culprits.is_empty() {
            true => "refused by the constraint as a whole".to_owned(),
            false if culprits.iter().any(|culprit| !culprit.ends_with('`')) => {
                format!("refused by {}", culprits.join(", and by "))
            }
            false => format!("refused by {}", culprits.join(" and by ")),
        };

        let kind = if is_pseudo_version(version) {
            "a Go pseudo-version, and so a prerelease"
        } else {
            "a prerelease"
        };
        let numbers = dotted(&version.parts().numbers());
        let release = version.is_prerelease().then(|| dialect.parse_version(&numbers).ok()).flatten();
        let cause = terms.iter().flatten().find_map(|term| self.cause_in(term, version));
        let reason = match (release, cause) {
            (Some(_), _) if terms.contains(&None) => {
                format!("it is {kind}. {}", dialect.rules().meaning.prereleases)
            }
            (Some(release), _) if is_pseudo_version(version) && !self.matches(&release) => {
                return Some(format!("{refusal}: it is {kind} of {release}"));
            }
            (_, Some(cause)) if !is_pseudo_version(version) && !cause.is_commonplace => {
                format!("{refusal}: {}.", cause.sentence)
            }
            (Some(release), _)
                if self.matches(&release) && *version < release && !self.excludes_by_name(version) =>
            {
                format!("{refusal}: it is {kind}, which sorts below {release}.")
            }
            _ => {
                return Some(
                    self.ignored_build(version).map_or(refusal.clone(), |note| format!("{refusal}: {note}")),
                );
            }
        };
        // To admit a release would be to overrule the author, and not to spell what was meant.
        let wider = self.admit(version).ok().filter(|_| version.is_prerelease());
        Some(
            wider.map_or(reason.clone(), |wider| {
                format!("{reason} {} admits it.", quote_whole(wider.as_str()))
            }),
        )
    }

    /// The bound of a term that `version` lies beyond, unless the term spells that out. For `~> 1.4.0` and
    /// 1.7.0 it is ", which ends below 1.5.0".
    fn hidden_bound(&self, term: &Term<'_>, version: &Version) -> Option<String> {
        let mut context = Context::new(self.dialect(), self.options().include_prerelease(true));
        let set = VersionSet::new(context.term(term).ok()?.as_set()?, self.dialect().universe());
        let written: Vec<Version> =
            term.bounds().iter().filter_map(|(_, pattern)| self.dialect().bound(pattern)).collect();
        let [(low, high)] = &set.release_bounds().take(2).collect::<Vec<_>>()[..] else { return None };
        let is_spelled = |(op, pattern): &(Op, &crate::syntax::Pattern<'_>)| {
            (op.is_lower() || op.is_upper()) && (pattern.parts == 0 || pattern.given() >= 3)
        };
        let only = set.sole_member(low, high);
        let (words, bound) = match (low, high) {
            _ if term.bounds().iter().all(is_spelled) => return None,
            _ if only.is_some() => {
                let is_bare = matches!(term.bounds()[..], [(Op::Bare, pattern)] if self.dialect().bound(pattern).is_some_and(|bound| bound.numbers().count() < 3));
                return only
                    .filter(|_| is_bare)
                    .map(|only| format!(", which has no operator and so is only {only}"));
            }
            (Bound::Included(start), _) if version < start => ("starts at", start),
            (_, Bound::Excluded(end)) if version >= end => ("ends below", end),
            (_, Bound::Excluded(end))
                if version.is_prerelease() && version.relabelled("") == *end && !set.contains(version) =>
            {
                ("ends below all prereleases of", end)
            }
            (_, Bound::Included(end)) if version > end => ("ends at", end),
            _ => return None,
        };
        let is_caret_like =
            term.bounds().iter().any(|(op, _)| matches!(op, Op::Caret | Op::Tilde | Op::Pessimistic));
        ((is_caret_like || !written.contains(bound)) && !bound.as_str().ends_with('*'))
            .then(|| format!(", which {words} {bound}"))
    }

    /// The reason, if the constraint refuses `version` only because a floor has lost its `>=`.
    fn with_lost_floor(&self, version: &Version) -> Option<String> {
        let (text, tree) = (self.as_str(), self.tree()?);
        let bare = tree.branches.iter().find_map(|branch| self.dialect().lost_floor(branch))?;
        let mended = format!("{}>={}", &text[..bare.start], &text[bare.start..]);
        Constraint::with_options(&mended, self.dialect(), self.options()).ok()?.matches(version).then(|| {
            format!(
                "refused by {}, which has no operator and so is a pin. {} admits it.",
                quote(&text[bare]),
                quote_whole(&mended)
            )
        })
    }

    /// What puts `version` on the wrong side of a term's bound, unless its numbers do.
    fn cause_in(&self, term: &Term<'_>, version: &Version) -> Option<Decision> {
        let bounds = term.bounds();
        bounds.iter().find_map(|&(op, pattern)| {
            let bound = self.dialect().bound(pattern)?;
            let decision = decide(version, &bound)?;
            match op {
                _ if op.is_lower() && *version < bound || op.is_upper() && *version > bound => Some(decision),
                Op::Greater | Op::Less if bounds.len() == 1 && !version.is_semver() => {
                    let (dialect, op) = (self.dialect(), op.symbol());
                    let sentence =
                        format!("in {dialect}, `{op}` also leaves out what only adds an ending to {bound}");
                    Some(Decision { sentence, ..decision })
                        .filter(|_| super::cause::by_numbers(version, &bound).is_eq())
                }
                _ if op.is_lower() || op.is_upper() || op == Op::NotEqual => None,
                _ => Some(decision),
            }
        })
    }

    /// What places `version` beside one of the bounds, where its numbers do not.
    pub(crate) fn decision(&self, version: &Version) -> Option<Decision> {
        let bounds: Vec<Version> = match self.tree() {
            Some(tree) if !vers::is_vers(self.as_str()) => tree
                .terms()
                .flat_map(Term::bounds)
                .filter_map(|(_, pattern)| self.dialect().bound(pattern))
                .collect(),
            _ => vers::read(self.as_str(), self.dialect())
                .ok()?
                .comparators
                .into_iter()
                .map(|(_, post)| post)
                .collect(),
        };
        bounds.iter().find_map(|bound| decide(version, bound))
    }

    /// The first term that refuses `version` by its bounds, whatever the rule for prereleases.
    fn refusing_term<'t, 'a>(&self, branch: &'t Branch<'a>, version: &Version) -> Option<&'t Term<'a>> {
        let mut contexts = [self.options(), self.options().include_prerelease(true)]
            .map(|options| Context::new(self.dialect(), options));
        branch.terms.iter().find(|term| {
            contexts
                .iter_mut()
                .all(|context| context.term(term).is_ok_and(|formula| !formula.contains(version)))
        })
    }

    fn tree(&self) -> Option<Tree<'_>> {
        self.dialect().tree(self.as_str()).ok()
    }

    fn excludes_by_name(&self, version: &Version) -> bool {
        self.tree().is_some_and(|tree| {
            let mut excluded =
                tree.comparisons().into_iter().filter(|comparison| comparison.op == Op::NotEqual);
            excluded.any(|comparison| {
                self.parse_version(comparison.pattern.text).is_ok_and(|named| named == *version)
            })
        })
    }

    /// Says so if `version` equals a bound but for build metadata.
    pub(crate) fn ignored_build(&self, version: &Version) -> Option<String> {
        let tree = self
            .tree()
            .filter(|_| self.as_ref().intervals().is_some() && version.order() == Order::SemVer)?;
        let mut patterns = tree.comparisons().into_iter().flat_map(|comparison| comparison.patterns());
        let counterpart = patterns.find(|pattern| {
            pattern.build().unwrap_or_default() != version.build()
                && !pattern.has_wildcard()
                && Version::assemble(&pattern.numbers, pattern.prerelease) == *version
        })?;
        Some(format!("build metadata is ignored, so {version} equals {}", counterpart.text))
    }
}

impl crate::Dialect {
    /// A bare version before an upper bound, as in `1.2.0 <2`, where this dialect takes that for a pin. Its
    /// author has most likely left out a `>=`.
    pub(crate) fn lost_floor(self, branch: &Branch<'_>) -> Option<crate::error::Span> {
        let [bare, ceiling] = branch.comparisons().collect::<Vec<_>>()[..] else { return None };
        let is_pin =
            || Constraint::new("1.0.0", self).is_ok_and(|bare| bare.matches_text("1.0.1") == Some(false));
        (bare.op == Op::Bare
            && bare.upper.is_none()
            && !bare.pattern.has_wildcard()
            && ceiling.op.is_upper()
            && is_pin())
        .then(|| bare.span.clone())
    }
}

/// As v0.0.0-20190101120000-abcdef123456, which ends in the time and the hash of a commit.
fn is_pseudo_version(version: &Version) -> bool {
    let last = version.prerelease().rsplit('.').next().and_then(|last| last.split_once('-'));
    last.is_some_and(|(time, hash)| {
        time.len() == 14 && time.bytes().all(|byte| byte.is_ascii_digit()) && hash.len() == 12
    })
}
