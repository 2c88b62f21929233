//! Findings for a constraint that its dialect refuses.

use super::logic::defect_drafts;
use super::subject::{Draft, Reading};
use super::{MOST_ROUNDS, Rule};
use crate::syntax::{Branch, ConstraintProblem, TermKind};
use crate::text::{Edit, apply};
use crate::{Constraint, Dialect, ErrorKind, Options, Translation};

/// Each rule's drafts and their fix.
pub(super) fn findings(text: &str, reading: Reading) -> Vec<(Rule, Vec<Draft>, Option<String>)> {
    let (_, mut problems) = reading.dialect.examine(text);
    if problems.is_empty() {
        problems.extend(reading.dialect.read(text, reading.options).err().map(|problem| *problem));
    }
    // Some dialects read nothing as anything, but its author may have meant to fill it in.
    let fix = if text.trim().is_empty() { None } else { fix(text, reading) };
    // Pasted signs, such as `≥`, do not keep a string from being another dialect's.
    let is_pasted =
        |problem: &ConstraintProblem| problem.edit.is_some() && !text[problem.span.clone()].is_ascii();
    let typed = apply(
        text,
        problems.iter().filter(|problem| is_pasted(problem)).filter_map(|problem| problem.edit.clone()),
    );
    let is_foreign = native_dialect(&typed).is_some();
    let foreign =
        |problem: &ConstraintProblem| problem.kind != ErrorKind::Limit && (is_foreign || is_pasted(problem));
    let (foreign, other): (Vec<ConstraintProblem>, Vec<ConstraintProblem>) =
        problems.into_iter().partition(foreign);
    let drafts = |problems: Vec<ConstraintProblem>| {
        problems.into_iter().map(|problem| Draft::new(&problem.span, problem.message)).collect()
    };
    let defects = reading.audit(text).map(|audit| defect_drafts(text, &audit)).unwrap_or_default();
    vec![
        (Rule::ForeignSyntax, drafts(foreign), fix.clone()),
        (Rule::Syntax, drafts(other), fix.clone()),
        (Rule::LibraryDefect, defects, fix),
    ]
}

/// A dialect that accepts `text`. `universal` comes first, as the reading that most people expect.
fn native_dialect(text: &str) -> Option<Dialect> {
    Dialect::of_semver().find(|dialect| dialect.read(text, Options::new()).is_ok())
}

/// Respells what can be respelled, and translates the rest: term by term, or else as a whole.
pub(super) fn fix(text: &str, reading: Reading) -> Option<String> {
    // Where nothing would match, as for npm's `^1, ^2`, the author meant something else.
    let accepted = |text: &str| {
        reading.set(text).filter(|set| !set.is_empty())?;
        Some(reading.without_defects(text).unwrap_or_else(|| text.to_owned()))
    };
    let mut respelled = text.to_owned();
    for _ in 0..MOST_ROUNDS {
        let (_, problems) = reading.dialect.examine(&respelled);
        let edits: Vec<Edit> = problems.into_iter().filter_map(|problem| problem.edit).collect();
        if edits.is_empty() {
            break;
        }
        respelled = apply(&respelled, edits);
    }
    if let Some(fixed) = accepted(&respelled) {
        return Some(fixed);
    }
    let whole = translated(text, reading).or_else(|| translated(&respelled, reading))?;
    let (tree, _) = reading.dialect.examine(&respelled);
    let terms = tree.iter().flat_map(|tree| &tree.branches).flat_map(|branch| &branch.terms);
    let refused = terms.filter(|term| {
        !matches!(term.kind, TermKind::Junk) && reading.set(&respelled[term.span.clone()]).is_none()
    });
    let by_term = apply(
        &respelled,
        refused.filter_map(|term| {
            Some(Edit::new(term.span.clone(), translated(&respelled[term.span.clone()], reading)?))
        }),
    );
    let releases = |text: &str| reading.set(text).map(|set| set.releases());
    accepted(if releases(&by_term) == releases(&whole) { &by_term } else { &whole })
}

/// `text` in the tool's dialect. Prereleases are left to that dialect's rule, unless they are named.
fn translated(text: &str, reading: Reading) -> Option<String> {
    let native = native_dialect(text)?;
    let foreign = Constraint::new(text, native)
        .ok()
        .filter(|foreign| foreign.to_set().is_ok_and(|set| !set.is_empty()))?;
    let names_prerelease = native.tree(text).ok()?.branches.iter().any(Branch::names_prerelease);
    let translation = if names_prerelease {
        foreign.translate(reading.dialect)
    } else {
        foreign.translate_releases(reading.dialect)
    };
    translation.ok().filter(Translation::is_exact).map(|translation| translation.constraint().to_string())
}
