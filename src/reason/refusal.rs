//! Why a version does not match.

use crate::lower::Context;
use crate::syntax::Branch;
use crate::text::quote;
use crate::{Constraint, Version};

/// A longer list of branches is cut short.
const MOST_BRANCHES: usize = 8;

impl Constraint {
    /// Which part of the constraint refuses `version`, in words, or `None` if it matches.
    ///
    /// ```
    /// let constraint: semvm::Constraint = ">=1.2, <2".parse()?;
    /// assert_eq!(constraint.why_not(&"2.1.0".parse()?).unwrap(), "refused by `<2`");
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn why_not(&self, version: &Version) -> Option<String> {
        if self.matches(version) {
            return None;
        }
        let dialect = self.dialect();
        let (text, _) = dialect.misread(self.as_str(), &mut Context::new(dialect, self.options()));
        let branches = dialect.tree(&text).map(|tree| tree.branches).unwrap_or_default();
        let mut culprits: Vec<String> = Vec::new();
        let mut by_rule = false;
        for branch in &branches {
            match self.refusing_term(branch, version) {
                Some(span) => culprits.push(quote(&text[span])),
                None => by_rule = true,
            }
        }
        if by_rule && version.is_prerelease() {
            return Some(format!("it is a prerelease. {}", dialect.rules().meaning.prereleases));
        }
        let more = culprits.len().saturating_sub(MOST_BRANCHES);
        culprits.truncate(MOST_BRANCHES);
        culprits.extend((more > 0).then(|| format!("{more} more branches")));
        Some(if culprits.is_empty() {
            "refused by the constraint as a whole".to_owned()
        } else {
            format!("refused by {}", culprits.join(" and by "))
        })
    }

    /// The first term that refuses `version` by its bounds, whatever the rule for prereleases.
    fn refusing_term(&self, branch: &Branch<'_>, version: &Version) -> Option<crate::error::Span> {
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
}
