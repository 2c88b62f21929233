//! The way from a constraint's text to its meaning: parse it, check the tree, and lower that to a formula.
//!
//! Each method here stops at another stage. `examine` gives the tree with all problems, which the linter
//! wants, and `read` gives the formula or the first problem. Where the user asks for a library's own answers,
//! `misread` first makes the edits that the library makes to the text before it parses.

use std::borrow::Cow;

use super::check::check;
use super::context::{Context, Lowered};
use super::rules::Loosened;
use crate::error::{ErrorKind, Span};

use crate::set::{Cuts, VersionSet};
use crate::syntax::{self, ConstraintProblem, Pattern, Style, Tree, Wrapper};
use crate::text::{Edit, quote};
use crate::{Dialect, Options, Version};

impl Dialect {
    pub(super) fn style(self) -> Style {
        self.rules().syntax.style()
    }

    /// The tree of `text`, and all that this dialect holds against it, from left to right.
    pub(crate) fn examine(self, text: &str) -> (Option<Tree<'_>>, Vec<ConstraintProblem>) {
        let mut problems = Vec::new();
        let mut tree = syntax::parse(text, self.style(), &mut problems);
        if let Some(tree) = &mut tree {
            if let [outer @ (Wrapper::Parentheses | Wrapper::Relation), ..] = self.rules().syntax.wrappers {
                tree.unwrap(*outer);
            }
            check((self.name(), &self.rules().syntax), text, tree, &mut problems);
        }
        if problems.len() > 1 {
            problems.sort_by_key(|problem| problem.span.start);
        }
        (tree, problems)
    }

    /// The tree of `text`, or the first problem.
    pub(crate) fn tree(self, text: &str) -> Result<Tree<'_>, Box<ConstraintProblem>> {
        let (tree, mut problems) = self.examine(text);
        tree.filter(|_| problems.is_empty()).ok_or_else(|| Box::new(problems.swap_remove(0)))
    }

    /// What `text` means.
    #[inline]
    pub(crate) fn read(self, text: &str, options: Options) -> Lowered {
        self.read_in(text, &mut Context::new(self, options))
    }

    /// The cuts of `text`, if it is a constraint that has any.
    pub(crate) fn read_cuts(self, text: &str, options: Options) -> Option<Cuts> {
        let mut context = Context::new(self, options);
        context.wants_set = true;
        self.read_in(text, &mut context).ok()?.as_set().cloned()
    }

    pub(crate) fn read_set(self, text: &str, options: Options) -> Option<VersionSet> {
        Some(VersionSet::new(&self.read_cuts(text, options)?, self.universe()))
    }

    /// The problem with a refused `text` that is a package's name and then a constraint.
    pub(crate) fn pasted(self, text: &str, options: Options) -> Option<ConstraintProblem> {
        let line = text.trim();
        let line = line
            .strip_prefix("gem ")
            .unwrap_or(line)
            .trim_start_matches(['-', ' '])
            .trim_start_matches(['"', '\'']);
        let is_name = |c: char| c.is_ascii_alphanumeric() || "-_./+".contains(c);
        let first = line.strip_prefix('@').unwrap_or(line);
        let (name, rest) = line.split_at(line.len() - first.trim_start_matches(is_name).len());
        let rest = rest.strip_prefix('[').and_then(|extras| Some(extras.split_once(']')?.1)).unwrap_or(rest);
        let rest = rest
            .strip_prefix(":any")
            .unwrap_or(rest)
            .trim_start_matches(['"', '\''])
            .trim_start_matches([',', ':', '@', ' ']);
        let quoted = rest
            .trim_start_matches(['=', ' '])
            .trim_end_matches(',')
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        let is_constraint = |rest: &&str| !rest.is_empty() && self.read(rest, options).is_ok();
        let rest = quoted.into_iter().chain([rest]).find(is_constraint)?;
        let is_word = first.starts_with(|c: char| c.is_ascii_alphabetic())
            && !first
                .trim_start_matches(['v', 'V', 'x', 'X'])
                .starts_with(|c: char| !c.is_ascii_alphabetic());
        let start = name.as_ptr().addr() - text.as_ptr().addr();
        let message = format!(
            "{} is a package's name; the constraint alone is {}",
            quote(name),
            crate::text::quote_whole(rest)
        );
        is_word.then(|| {
            ConstraintProblem::new(start..start + name.len(), message)
                .with_edit(Edit::new(0..text.len(), rest))
        })
    }

    /// The one version that a pattern spells, with zeros for missing numbers.
    pub(crate) fn bound(self, pattern: &Pattern<'_>) -> Option<Version> {
        Version::scanned(0, pattern.text.as_bytes()).reread(self.order()).filter(|_| !pattern.has_wildcard())
    }

    #[inline]
    pub(crate) fn read_in(self, text: &str, context: &mut Context) -> Lowered {
        if context.options.bug_compatible || context.options.loose {
            self.read_copying(text, context)
        } else {
            context.tree(&self.tree(text)?)
        }
    }

    /// What `text` means once the defects that `context` copies have acted.
    pub(crate) fn read_copying(self, text: &str, context: &mut Context) -> Lowered {
        let (seen, changed) = self.misread(text, context);
        let lowered = self.tree(&seen).and_then(|tree| {
            // A library leaves these to the reader of the file. An alias is its own.
            match tree
                .wrappers
                .iter()
                .find(|(wrapper, _)| *wrapper != Wrapper::Alias && context.options.bug_compatible)
            {
                Some((_, span)) => Err(Box::new(ConstraintProblem::new(
                    span.clone(),
                    "the library takes a constraint without what its file puts around it",
                ))),
                None => context.tree(&tree),
            }
        });
        // Positions in the changed text mean nothing to the author.
        let Some((name, span)) = changed else {
            let whole = |problem: Box<ConstraintProblem>| ConstraintProblem {
                span: 0..text.len(),
                edit: None,
                ..*problem
            };
            return if seen == text { lowered } else { lowered.map_err(|problem| Box::new(whole(problem))) };
        };
        lowered.map_err(|_| {
            self.tree(text).err().unwrap_or_else(|| {
                let message = format!(
                    "because of its defect {name}, the library reads this as {} and refuses it",
                    quote(&seen)
                );
                Box::new(ConstraintProblem::new(span, message).of_kind(ErrorKind::Defect))
            })
        })
    }

    /// What the library's loose mode leaves of `text`, if it has one and `options` ask for it.
    pub(crate) fn loosen(self, text: &str, options: Options) -> Option<Loosened> {
        let (loosen, _) =
            self.rules().meaning.loose.filter(|_| options.loose && text.len() <= syntax::MAX_LENGTH)?;
        Some(loosen(text, options))
    }

    /// The text that the library goes on to parse, and the first defect that changed it.
    pub(crate) fn misread<'t>(
        self,
        text: &'t str,
        context: &mut Context,
    ) -> (Cow<'t, str>, Option<(&'static str, Span)>) {
        let loosened = self.loosen(text, context.options).and_then(|loosened| loosened.text);
        let (mut seen, mut first) = (loosened.map_or(Cow::Borrowed(text), Cow::Owned), None);
        for misreading in self.rules().meaning.misreadings.iter().filter(|_| text.len() <= syntax::MAX_LENGTH)
        {
            if let Some(found) = misreading(&seen)
                && context.copies(found.kind, &found.span)
            {
                first.get_or_insert((found.kind.name, found.span));
                seen = Cow::Owned(found.text);
            }
        }
        (seen, first)
    }
}
