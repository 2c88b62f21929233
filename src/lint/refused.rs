//! Findings for a constraint that its dialect refuses.

use super::logic::defect_drafts;
use super::safety::{is_respelling, is_sound, readings};
use super::subject::{Draft, Reading};
use super::typos::{retyped, swapped};
use super::{MOST_ROUNDS, Rule};
use crate::reason::notation;
use crate::syntax::{Branch, ConstraintProblem, TermKind};
use crate::text::{Edit, apply};
use crate::{Constraint, Dialect, ErrorKind};

/// Each rule's drafts and their fix.
pub(super) fn findings(text: &str, reading: Reading) -> Vec<(Rule, Vec<Draft>, Option<String>)> {
    let (_, mut problems) = reading.dialect.examine(text);
    if problems.is_empty() {
        problems.extend(reading.dialect.read(text, reading.options).err().map(|problem| *problem));
    }
    if let Some(pasted) = reading.dialect.pasted(text, reading.options).filter(|_| !problems.is_empty()) {
        return vec![(
            Rule::Syntax,
            vec![Draft::new(&pasted.span, pasted.message)],
            pasted.edit.map(|edit| edit.text),
        )];
    }
    // Some dialects read nothing as anything, but its author may have meant to fill it in.
    let fix = if text.trim().is_empty() { None } else { fix(text, reading) };
    let defects = reading.audit(text).map(|audit| defect_drafts(text, &audit)).unwrap_or_default();
    // A dialect whose versions are words takes the second sign for a part of the version, and would blame that.
    let swapped = swapped(text, reading.dialect);
    if fix.is_some() && !swapped.is_empty() {
        let draft =
            |edit: &Edit| Draft::new(&edit.span, format!("`{}` is no operator", &text[edit.span.clone()]));
        return vec![
            (Rule::Syntax, swapped.iter().map(draft).collect(), fix.clone()),
            (Rule::LibraryDefect, defects, fix),
        ];
    }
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
    vec![
        (Rule::ForeignSyntax, drafts(foreign), fix.clone()),
        (Rule::Syntax, drafts(other), fix.clone()),
        (Rule::LibraryDefect, defects, fix),
    ]
}

/// The dialect that `text` is most likely written in: `universal`, as the reading that most people
/// expect, or else the one in which its operators are most at home.
fn native_dialect(text: &str) -> Option<Dialect> {
    let strangeness = |dialect: &Dialect| {
        let (operators, tree) = (dialect.rules().syntax.operators, dialect.tree(text).ok());
        let comparisons = tree.iter().flat_map(|tree| tree.comparisons());
        let own = comparisons.filter(|comparison| comparison.symbol.contains(['~', '^']));
        let rank =
            own.filter_map(|comparison| operators.iter().position(|&known| known == comparison.symbol)).max();
        (*dialect != Dialect::Universal, rank)
    };
    // Some orders take any word for a version.
    let is_numeric = |(_, set): &(Dialect, crate::VersionSet)| {
        set.written_bounds()
            .iter()
            .all(|bound| bound.bytes()[0].is_ascii_digit() && !bound.as_str().contains(".."))
    };
    readings(text).filter(is_numeric).map(|(dialect, _)| dialect).min_by_key(strangeness)
}

/// A respelling if there is one, and else what the text means in its native dialect.
pub(super) fn fix(text: &str, reading: Reading) -> Option<String> {
    if let Some(meant) = retyped(text, reading.dialect) {
        return reading.set(&meant).map(|_| meant.clone()).or_else(|| fix(&meant, reading));
    }
    let respelled = mended(text, reading);
    let own = notation::respelled(&respelled, reading.dialect).map(|own| mended(&own, reading));
    let whole = translated(text, reading).or_else(|| translated(&respelled, reading));
    let releases = |text: &str| reading.set(text).map(|set| set.releases());
    let by_term = whole.as_ref().map(|_| by_term(&respelled, reading));
    // Where nothing would match, as for npm's `^1, ^2`, the author meant something else.
    let accepted =
        |fix: &&String| reading.set(fix).is_some_and(|set| !set.is_empty()) && is_sound(text, fix, reading);
    let spellings: Vec<&String> = [&respelled].into_iter().chain(&own).filter(accepted).collect();
    let is_meant = |fix: &&String| whole.as_ref().is_some_and(|whole| releases(whole) == releases(fix));
    let best = (spellings.iter().copied().find(|fix| is_respelling(text, fix, reading) || is_meant(fix)))
        .or_else(|| spellings.iter().copied().find(|_| !text.contains(['~', '^'])))
        .or_else(|| by_term.iter().chain(&whole).filter(accepted).find(is_meant))
        .or(spellings.first().copied())?;
    Some(reading.without_defects(best).unwrap_or_else(|| best.clone()))
}

/// `text` with the edits that its problems offer.
fn mended(text: &str, reading: Reading) -> String {
    let mut mended = text.to_owned();
    for _ in 0..MOST_ROUNDS {
        let (_, mut problems) = reading.dialect.examine(&mended);
        if problems.is_empty() {
            problems.extend(reading.dialect.read(&mended, reading.options).err().map(|problem| *problem));
        }
        let edits: Vec<Edit> = problems.into_iter().filter_map(|problem| problem.edit).collect();
        if edits.is_empty() {
            break;
        }
        mended = apply(&mended, edits);
    }
    mended
}

/// `text` with each refused term translated.
fn by_term(text: &str, reading: Reading) -> String {
    let (tree, _) = reading.dialect.examine(text);
    let terms = tree.iter().flat_map(|tree| tree.terms()).filter(|term| !matches!(term.kind, TermKind::Junk));
    let refused =
        terms.map(|term| term.span.clone()).filter(|span| reading.set(&text[span.clone()]).is_none());
    apply(text, refused.filter_map(|span| Some(Edit::new(span.clone(), translated(&text[span], reading)?))))
}

/// `text` in the tool's dialect, with no bound rounded. Prereleases are left to that dialect's rule, unless
/// they are named.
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
    let translation = translation.ok().filter(|found| found.is_exact() && found.rounded().is_empty())?;
    Some(translation.constraint().to_string())
}
