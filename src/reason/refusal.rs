//! Why a version does not match.

use crate::error::Span;
use crate::lower::Context;
use crate::order::Order;
use crate::syntax::{Branch, Op, Tree};
use crate::text::{Edit, apply, quote};
use crate::version::dotted;
use crate::{Constraint, Version, vers};

/// A longer list of branches is cut short.
const MOST_BRANCHES: usize = 8;

impl Constraint {
    /// Which part of the constraint refuses `version`, in words, or `None` if it matches. Where the
    /// cause is that it is a prerelease, the words give a constraint that admits it.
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
            Ok(false) if vers::is_vers(self.as_str()) => return Some("it lies outside the range".to_owned()),
            Ok(false) => {}
            Err(error) => return Some(error.message().to_owned()),
        }
        let version = &version.in_order(dialect.order())?;
        let (text, _) = dialect.misread(self.as_str(), &mut Context::new(dialect, self.options()));
        let branches = dialect.tree(&text).map(|tree| tree.branches).unwrap_or_default();
        let spans: Vec<Option<Span>> =
            branches.iter().map(|branch| self.refusing_term(branch, version)).collect();
        let mut culprits: Vec<String> =
            spans.iter().flatten().map(|span| quote(&text[span.clone()])).collect();
        let more = culprits.len().saturating_sub(MOST_BRANCHES);
        culprits.truncate(MOST_BRANCHES);
        culprits.extend((more > 0).then(|| format!("{more} more branches")));
        let refusal = match culprits.is_empty() {
            true => "refused by the constraint as a whole".to_owned(),
            false => format!("refused by {}", culprits.join(" and by ")),
        };

        let kind = if is_pseudo_version(version) {
            "a Go pseudo-version, and so a prerelease"
        } else {
            "a prerelease"
        };
        let numbers = dotted(&version.parts().numbers());
        let release = version.is_prerelease().then(|| dialect.parse_version(&numbers).ok()).flatten();
        let reason = match release {
            Some(_) if spans.contains(&None) => {
                format!("it is {kind}. {}", dialect.rules().meaning.prereleases)
            }
            Some(release)
                if self.matches(&release) && *version < release && !self.excludes_by_name(version) =>
            {
                format!("{refusal}: it is {kind}, which sorts below {release}.")
            }
            Some(release) if is_pseudo_version(version) => {
                return Some(format!("{refusal}: it is {kind} of {release}"));
            }
            _ => {
                return Some(
                    self.ignored_build(version).map_or(refusal.clone(), |note| format!("{refusal}: {note}")),
                );
            }
        };
        Some(
            self.admitting(version)
                .map_or(reason.clone(), |text| format!("{reason} {} admits it.", quote(&text))),
        )
    }

    /// The first term that refuses `version` by its bounds, whatever the rule for prereleases.
    fn refusing_term(&self, branch: &Branch<'_>, version: &Version) -> Option<Span> {
        let mut contexts = [self.options(), self.options().include_prerelease(true)]
            .map(|options| Context::new(self.dialect(), options));
        let mut terms = branch.terms.iter();
        let term = terms.find(|term| {
            contexts
                .iter_mut()
                .all(|context| context.term(term).is_ok_and(|formula| !formula.contains(version)))
        })?;
        Some(term.span.clone())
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
        let twin = patterns.find(|pattern| {
            pattern.build().unwrap_or_default() != version.build()
                && !pattern.has_wildcard()
                && Version::assemble(&pattern.numbers, pattern.prerelease) == *version
        })?;
        Some(format!("build metadata is ignored, so {version} equals {}", twin.text))
    }

    /// The nearest constraint that admits a prerelease: with `-0` on its bounds, if that keeps its
    /// releases, or else with the version named.
    fn admitting(&self, version: &Version) -> Option<String> {
        let (text, tree) = (self.as_str().trim_end(), self.tree()?);
        let read = |text: &str| Constraint::with_options(text, self.dialect(), self.options()).ok();
        let releases = |constraint: &Constraint| constraint.to_set().ok().map(|set| set.releases());
        let marked = |only_lower: bool| {
            let bounds = tree.comparisons().into_iter().filter(move |bound| {
                bound.op != Op::NotEqual && !(only_lower && matches!(bound.op, Op::Less | Op::LessOrEqual))
            });
            let labels = bounds.map(|bound| bound.pattern.core_span().end..bound.pattern.span().end);
            apply(text, labels.map(|labels| Edit::new(labels, "-0")))
        };
        let syntax = &self.dialect().rules().syntax;
        let (named, candidates) = match version.order() {
            Order::SemVer => (version.relabelled(version.prerelease()), vec![marked(true), marked(false)]),
            _ => (version.clone(), vec![format!("{text}{}>=0.dev0", syntax.and_text())]),
        };
        let pin = if syntax.intervals { format!("[{named}]") } else { format!("{}{named}", syntax.equals()) };
        let mut kept =
            candidates.into_iter().chain([format!("{text} || {pin}")]).filter_map(|text| read(&text));
        let keeping = kept.find(|other| other.matches(version) && releases(other) == releases(self));
        keeping.or_else(|| read(&pin).filter(|pin| pin.matches(version))).map(|other| other.to_string())
    }
}

/// As v0.0.0-20190101120000-abcdef123456, which ends in the time and the hash of a commit.
fn is_pseudo_version(version: &Version) -> bool {
    let last = version.prerelease().rsplit('.').next().and_then(|last| last.split_once('-'));
    last.is_some_and(|(time, hash)| {
        time.len() == 14 && time.bytes().all(|byte| byte.is_ascii_digit()) && hash.len() == 12
    })
}
