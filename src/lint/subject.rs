//! What a rule looks at, and what it hands back.

use super::Severity;
use crate::error::Span;
use crate::lower::{Audit, Context};
use crate::set::Formula;
use crate::syntax::{Comparison, Term, Tree};
use crate::text::{Edit, apply, quote};
use crate::{Constraint, Dialect, Options, VersionSet};

/// How the tool reads the constraint.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) dialect: Dialect,
    pub(super) options: Options,
    /// The versions are those of a Kubernetes cluster.
    pub(super) kubernetes: bool,
}

impl Reading {
    pub(super) fn set(self, text: &str) -> Option<VersionSet> {
        self.dialect.read_set(text, self.options)
    }

    pub(super) fn set_of(self, formula: &Formula) -> Option<VersionSet> {
        Some(VersionSet::new(formula.as_set()?, self.dialect.universe()))
    }

    /// What a term matches, before any rule that its branch has for prereleases.
    pub(super) fn term(self, term: &Term<'_>) -> Option<VersionSet> {
        self.set_of(&self.context().term(term).ok()?)
    }

    pub(super) fn context(self) -> Context {
        Context::new(self.dialect, self.options)
    }

    pub(super) fn audit(self, text: &str) -> Option<Audit> {
        self.dialect.audit(text, self.options)
    }

    /// `text`, or the same set in words that the library reads rightly. As little as possible is
    /// rewritten: the affected terms, or else their branches, or else the whole.
    pub(super) fn without_defects(self, text: &str) -> Option<String> {
        let Some(audit) = self.audit(text) else { return Some(text.to_owned()) };
        let (tree, set) = (self.dialect.tree(text).ok()?, self.set(text)?);
        let reworded = |span: Span| {
            let part = Constraint::with_options(&text[span.clone()], self.dialect, self.options).ok()?;
            Some(Edit::new(span, part.translate(self.dialect).ok()?.constraint().as_str()))
        };
        let affected = |span: &Span| {
            audit
                .defects
                .iter()
                .any(|defect| span.start < defect.span().end && defect.span().start < span.end)
        };
        let spaced =
            tree.branches.windows(2).map(|pair| Edit::new(pair[0].span.end..pair[1].span.start, " || "));
        let terms = tree.branches.iter().flat_map(|branch| &branch.terms).map(|term| term.span.clone());
        let branches = tree.branches.iter().map(|branch| branch.span.clone());
        let levels: [Box<dyn Iterator<Item = Edit>>; 4] = [
            Box::new(spaced),
            Box::new(terms.filter(affected).filter_map(reworded)),
            Box::new(branches.filter(affected).filter_map(reworded)),
            Box::new(std::iter::once(0..text.len()).filter_map(reworded)),
        ];
        levels
            .into_iter()
            .map(|edits| apply(text, edits))
            .find(|fixed| self.set(fixed).as_ref() == Some(&set) && self.audit(fixed).is_none())
    }
}

/// A constraint that its dialect accepts.
pub(super) struct Subject<'a> {
    pub(super) text: &'a str,
    pub(super) reading: Reading,
    pub(super) tree: Tree<'a>,
    pub(super) set: VersionSet,
}

impl<'a> Subject<'a> {
    pub(super) fn new(text: &'a str, reading: Reading) -> Option<Subject<'a>> {
        let tree = reading.dialect.tree(text).ok()?;
        let set = reading.set_of(&reading.context().tree(&tree).ok()?)?;
        Some(Subject { text, reading, tree, set })
    }

    pub(super) fn quote(&self, span: &Span) -> String {
        quote(&self.text[span.clone()])
    }

    /// Applies a rule to each comparison, at any depth, and the term that it is.
    pub(super) fn each(&self, rule: impl Fn(&Term<'a>, &Comparison<'a>) -> Option<Draft>) -> Vec<Draft> {
        let mut drafts = Vec::new();
        for branch in &self.tree.branches {
            branch.walk(&mut |term, comparison| drafts.extend(rule(term, comparison)));
        }
        drafts
    }
}

/// A finding before it has its rule, its place in a file and its checked fix.
pub(super) struct Draft {
    pub(super) span: Span,
    pub(super) message: String,
    /// Where it is not the rule's usual one.
    pub(super) severity: Option<Severity>,
    pub(super) edits: Vec<Edit>,
    /// It shows no mistake, so in a manifest it is only info.
    pub(super) is_harmless: bool,
}

impl Draft {
    pub(super) fn new(span: &Span, message: String) -> Draft {
        Draft { span: span.clone(), message, severity: None, edits: Vec::new(), is_harmless: false }
    }

    pub(super) fn with_edits(self, edits: impl IntoIterator<Item = Edit>) -> Draft {
        Draft { edits: edits.into_iter().collect(), ..self }
    }

    pub(super) fn with_severity(self, severity: Severity) -> Draft {
        Draft { severity: Some(severity), ..self }
    }
}
