//! Editing a constraint so that it admits a version.
//!
//! Edits are made to the author's own text, and tried from the smallest on. One counts only when it has
//! been read again, holds the version and, unless it replaces, all that matched before.

mod shape;
mod terms;

use self::terms::Widening;
use crate::syntax::{Branch, Op, Term, TermKind, Tree};
use crate::text::{Edit, apply, quote};
use crate::{Constraint, Error, ErrorKind, Version, vers};

/// So many branches are tried, the nearest to the version first.
const MOST_BRANCHES: usize = 4;

impl Constraint {
    /// The smallest edit, in the author's style, that admits `version` and keeps all that matched before.
    /// A constraint that matches it already stays as it is.
    ///
    /// It is an error if the dialect has no way, as Cargo has none to add one prerelease to a range.
    ///
    /// ```
    /// use semvm::{Constraint, Dialect};
    ///
    /// let caret = Constraint::new("^1.0.0", Dialect::Npm)?;
    /// assert_eq!(caret.admit(&"2.1.0".parse()?)?.as_str(), "^1.0.0 || ^2.0.0");
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn admit(&self, version: &Version) -> Result<Constraint, Error> {
        self.edited_for(version, true)
    }

    /// As [`admit`](Constraint::admit), where the constraint moves to `version` and may leave others behind.
    ///
    /// ```
    /// let pessimistic = semvm::Constraint::new("~> 2.0", semvm::Dialect::Hashicorp)?;
    /// assert_eq!(pessimistic.move_to(&"3.4.1".parse()?)?.as_str(), "~> 3.0");
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn move_to(&self, version: &Version) -> Result<Constraint, Error> {
        self.edited_for(version, false)
    }

    fn edited_for(&self, version: &Version, widens: bool) -> Result<Constraint, Error> {
        if self.try_matches(version)? {
            return Ok(self.clone());
        }
        let (text, dialect, options) = (self.as_str(), self.dialect(), self.options());
        let version = &version.in_order(dialect.order()).unwrap_or_else(|| version.clone());
        let (widening, before) = (Widening { text, dialect, options, version }, self.to_set().ok());
        let candidates = match dialect.tree(text) {
            _ if widens && prefix_of(self).is_some() => text
                .rmatch_indices('.')
                .map(|(at, _)| format!("{}+", &text[..=at]))
                .chain(["+".into()])
                .collect(),
            _ if vers::is_vers(text) => Vec::from_iter(self.vers_with(version, widens)),
            Ok(tree) if widens => widening.wider(&tree),
            Ok(tree) => widening.replacements(&tree),
            Err(_) => Vec::from_iter(widening.pin().map(|pin| format!("{text} || {pin}"))),
        };
        let keeps = |other: &Constraint| match (&before, other.to_set()) {
            // A prefix of text also matches spellings that its set lacks, which only a shorter one keeps.
            _ if prefix_of(self).is_some() => {
                prefix_of(other).zip(prefix_of(self)).is_some_and(|(new, old)| old.starts_with(new))
            }
            (Some(before), Ok(after)) => before.is_subset(&after),
            // Without a set, only a further branch is sure to lose nothing.
            _ => other.as_str().strip_prefix(text).is_some_and(|rest| rest.trim_start().starts_with('|')),
        };
        let mut found: Vec<Constraint> = Vec::new();
        for other in
            candidates.iter().filter_map(|text| Constraint::with_options(text, dialect, options).ok())
        {
            if other.matches(version) && (!widens || keeps(&other)) {
                let is_boundless = other.to_set().is_ok_and(|set| set.complement().releases().is_empty());
                let was_boundless =
                    || before.as_ref().is_some_and(|set| set.complement().releases().is_empty());
                if (!is_boundless || was_boundless()) && other.defects().len() <= self.defects().len() {
                    return Ok(other);
                }
                found.push(other);
            }
        }
        found.into_iter().next().ok_or_else(|| {
            let also = if widens { format!(" and all that {} matches", quote(text)) } else { String::new() };
            Error::new(
                ErrorKind::Unrepresentable,
                format!("semvm finds no way for {dialect} to admit {version}{also}"),
                text,
                0..text.len(),
            )
        })
    }

    fn vers_with(&self, version: &Version, widens: bool) -> Option<String> {
        let mut comparators = vers::read(self.as_str(), self.dialect()).ok()?.comparators;
        let at = comparators.partition_point(|(_, post)| post < version);
        match comparators.get_mut(at).filter(|(_, post)| widens && post == version) {
            Some((Op::NotEqual, _)) => drop(comparators.remove(at)),
            Some((op, _)) => *op = if op.is_lower() { Op::GreaterOrEqual } else { Op::LessOrEqual },
            None if widens => comparators.insert(at, (Op::Equal, version.clone())),
            None => comparators = vec![(Op::Equal, version.clone())],
        }
        let name = self.as_str().split([':', '/']).nth(1).filter(|&name| name != "none");
        Some(vers::write(name.unwrap_or(vers::type_of(self.dialect())), &comparators))
    }
}

/// What a version's text must start with, where a constraint such as Gradle's `1.+` says no more.
fn prefix_of(constraint: &Constraint) -> Option<&str> {
    constraint
        .as_str()
        .trim()
        .strip_suffix('+')
        .filter(|_| constraint.dialect().rules().library.matches_prefixes)
}

impl Widening<'_> {
    /// Those below the version from the highest down, and then those above it.
    fn nearest<'t, 'a>(&self, tree: &'t Tree<'a>) -> Vec<(&'t Branch<'a>, bool)> {
        let example =
            |branch: &'t Branch<'a>| Some((self.bounds(&self.text[branch.span.clone()])?.example()?, branch));
        let mut placed: Vec<(Version, &Branch<'_>)> = tree.branches.iter().filter_map(example).collect();
        placed.sort_by(|a, b| a.0.cmp(&b.0));
        let below = placed.partition_point(|(member, _)| member <= self.version);
        placed[..below].reverse();
        let nearest = placed.into_iter().enumerate().map(|(index, (_, branch))| (branch, index < below));
        nearest.chain(tree.branches.last().map(|last| (last, true))).take(MOST_BRANCHES).collect()
    }

    fn wider(&self, tree: &Tree<'_>) -> Vec<String> {
        let (syntax, branches) = (&self.dialect.rules().syntax, self.nearest(tree));
        let in_place = |rewrite: &dyn Fn(&Branch<'_>, &Term<'_>) -> Option<String>| -> Vec<String> {
            let each = branches.iter().filter_map(|(branch, _)| {
                Some(apply(
                    self.text,
                    [Edit::new(branch.span.clone(), self.rewritten(branch, &|term| rewrite(branch, term))?)],
                ))
            });
            each.flat_map(|text| self.opened(&text)).collect()
        };
        let widened = |term: &Term<'_>| {
            let before = self.bounds(&self.text[term.span.clone()])?;
            self.moved(term, false)
                .into_iter()
                .find(|text| self.bounds(text).is_some_and(|after| before.is_subset(&after)))
        };
        let or = match &tree.branches[..] {
            [first, second, ..] => &self.text[first.span.end..second.span.start],
            _ => syntax.or_text(),
        };
        let beside = |new: String| {
            let (branch, is_below) = branches[0];
            let member = |at: usize| self.bounds(&self.text[tree.branches[at].span.clone()])?.example();
            let is_falling = member(0) > member(tree.branches.len() - 1);
            let edit = match is_below != is_falling {
                true => Edit::new(branch.span.end..branch.span.end, format!("{or}{new}")),
                false => Edit::new(branch.span.start..branch.span.start, format!("{new}{or}")),
            };
            apply(self.text, [edit])
        };
        let mut texts = self.opened(self.text);
        texts.extend(in_place(&|_, term| widened(term)));
        if syntax.has_or() {
            let counterpart = self.replacement(branches[0].0).filter(|_| !self.version.is_prerelease());
            texts.extend(counterpart.into_iter().chain(self.pin()).map(beside));
        }
        texts.extend(in_place(&|branch, term| {
            let and = match &branch.terms[..] {
                [first, second, ..] => &self.text[first.span.end..second.span.start],
                _ => syntax.and_text(),
            };
            widened(term).or_else(|| self.spanning(term, and))
        }));
        texts.extend(["*", ">=0", ">=0.0.0", ">=0.0.0-0", ">=0.dev0", "[0,)"].map(str::to_owned));
        texts
    }

    fn replacements(&self, tree: &Tree<'_>) -> Vec<String> {
        let moved = self.nearest(tree).into_iter().filter_map(|(branch, _)| self.replacement(branch));
        moved.flat_map(|text| self.opened(&text)).chain(self.pin()).collect()
    }

    /// A branch like this one, for the version.
    fn replacement(&self, branch: &Branch<'_>) -> Option<String> {
        let around = self.grain(&branch.terms).and_then(|grain| {
            let each =
                branch.terms.iter().filter(|term| !is_exclusion(term)).map(|term| self.around(term, grain));
            let and = branch
                .terms
                .get(1)
                .map_or("", |second| &self.text[branch.terms[0].span.end..second.span.start]);
            Some(each.collect::<Option<Vec<String>>>()?.join(and))
        });
        around.or_else(|| self.rewritten(branch, &|term| self.moved(term, true).into_iter().next()))
    }

    /// The branch with each term that refuses the version rewritten, or left out if it is an exclusion.
    fn rewritten(
        &self,
        branch: &Branch<'_>,
        rewrite: &dyn Fn(&Term<'_>) -> Option<String>,
    ) -> Option<String> {
        let (mut text, mut end) = (String::new(), branch.span.start);
        for term in &branch.terms {
            let (joint, own) = (
                &self.text[std::mem::replace(&mut end, term.span.end)..term.span.start],
                &self.text[term.span.clone()],
            );
            let new = match self.holds(own) {
                true => own.to_owned(),
                false if is_exclusion(term) => continue,
                false => rewrite(term)?,
            };
            text += &format!("{}{new}", if text.is_empty() { "" } else { joint });
        }
        Some(text).filter(|text| !text.is_empty())
    }

    /// `text` and, for a prerelease, the same with marks on its bounds that let prereleases in and keep its
    /// releases.
    fn opened(&self, text: &str) -> Vec<String> {
        let Some(tree) = self.dialect.tree(text).ok().filter(|_| self.version.is_prerelease()) else {
            return vec![text.to_owned()];
        };
        let mark = if self.version.is_semver() { "-0" } else { ".dev0" };
        let marked = |only_lower: bool| {
            let bounds = tree.terms().flat_map(Term::bounds).filter(|&(op, bound)| {
                op != Op::NotEqual
                    && !(only_lower && op.is_upper())
                    && !self.dialect.bound(bound).is_some_and(|bound| bound.is_prerelease())
            });
            let end = |bound: &crate::syntax::Pattern<'_>| {
                if bound.parts > 0 { bound.core_span().end } else { bound.span().end }
            };
            apply(text, bounds.map(|(_, bound)| Edit::new(end(bound)..end(bound), mark)))
        };
        let further = format!("{}{}>=0{mark}", text.trim_end(), self.dialect.rules().syntax.and_text());
        let releases = |text: &str| self.dialect.read_set(text, self.options).map(|set| set.releases());
        // Marks are for a rule about prereleases. Without one, a bound that moves is the smaller edit.
        let is_gated = self.version.is_semver() || self.holds(text);
        let others = [marked(true), marked(false), further]
            .into_iter()
            .filter(|other| is_gated && releases(other) == releases(text));
        [text.to_owned()].into_iter().chain(others).collect()
    }
}

fn is_exclusion(term: &Term<'_>) -> bool {
    matches!(term.kind, TermKind::Not(_)) || matches!(term.bounds()[..], [(Op::NotEqual, _)])
}
