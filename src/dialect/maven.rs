//! `maven`: `VersionRange` of maven-artifact 3.8.7. Each interval is a branch of its own.

use crate::lower::bounds::enclosed;
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered};
use crate::lower::rules::{Blanks, Library, Meaning, Or, Rules, Syntax};
use crate::order::{Order, maven};
use crate::set::Formula;
use crate::syntax::{Branch, ConstraintProblem, Term, TermKind, Tree};
use crate::version::Version;
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "maven",
    aliases: &[],
    tools: "Maven",
    family: "JVM",
    versions: Spelling::of(Order::Maven),
    syntax: Syntax {
        operators: &[""],
        intervals: true,
        or: Or::Comma,
        blanks: Blanks::Space,
        extra,
        ..Syntax::worded(Order::Maven)
    },
    meaning: Meaning { tree, has_defects: false, ..Meaning::of_terms(term) },
    library: Library {
        caveat: |text| {
            maven::is_odd(text.as_bytes()).then_some("Maven ranks some versions of this shape in a circle")
        },
        sibling: Some((
            crate::Dialect::MavenResolver,
            "that is the library with which Maven resolves dependencies",
        )),
        aside,
        starts: &["0"],
        endings: &[
            "-SNAPSHOT",
            "-alpha",
            "-alpha-1",
            "a1",
            "-beta.2",
            "-M1",
            "-M10",
            "-RC1",
            ".CR2",
            ".Final",
            ".RELEASE",
            "-ga",
            "-sp1",
            "-jre",
            "-android",
            ".v20230101",
            "-1",
            "-0",
            ".0",
        ],
        ..Library::PLAIN
    },
};

/// Words that this library takes for a wish like any other.
pub(super) fn aside(tree: &Tree<'_>) -> Option<String> {
    let word = tree.comparisons().first()?.pattern.text;
    let what = match word {
        _ if word.contains("${") => "a property, which Maven fills in first; give its value",
        "LATEST" => "Maven's old word for the newest version in the repository",
        "RELEASE" => "Maven's old word for the newest version that is no snapshot",
        _ if word.ends_with('+') || word.starts_with("latest.") => {
            "a dynamic version of Gradle's, which the dialect gradle reads"
        }
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
            return Some(format!(
                "a bare version is no range, but a soft wish that another dependency may override; `[{word}]` requires it, and `[{word},)` sets a floor"
            ));
        }
        _ => return None,
    };
    Some(format!("{} is no range, and is read as a bare version: it is {what}", crate::text::quote(word)))
}

fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    if let Some(term) = branch.terms.get(1) {
        checker.refuse(term.span.clone(), "allows only intervals in a list, as in `(,1.0],[1.2,)`", None);
    }
}

fn tree(tree: &Tree<'_>, context: &mut Context) -> Lowered {
    let mut end: Option<Version> = None;
    for term in tree.branches.iter().flat_map(|branch| &branch.terms) {
        let TermKind::Interval(interval) = &term.kind else { continue };
        let [low, high] = context.ends(interval)?;
        let message = match (&end, &low) {
            (Some(end), _) if low.as_ref().is_none_or(|low| low < end) => {
                "maven needs intervals in rising order, without overlap"
            }
            // The library would take all of the text for one version.
            _ if term.span.start > 0 && term.span.start == tree.branches[0].span.start => {
                "maven allows no space before an interval"
            }
            _ => "",
        };
        if !message.is_empty() {
            return Err(Box::new(ConstraintProblem::new(term.span.clone(), message)));
        }
        end = high;
    }
    context.any_branch(tree)
}

/// A bare version is a wish, and matches everything.
fn term(term: &Term<'_>, context: &mut Context) -> Lowered {
    let TermKind::Interval(interval) = &term.kind else {
        return context
            .logic(term, |wish, context| context.bound(&wish.pattern).map(|_| Formula::everything()));
    };
    let ([low, high], [has_low, has_high]) = (context.ends(interval)?, interval.includes);
    if low.is_some() && high.is_some() && (low > high || low == high && !(has_low && has_high)) {
        return Err(Box::new(ConstraintProblem::new(
            term.span.clone(),
            "maven refuses an interval that holds no version",
        )));
    }
    Ok(enclosed([low, high], interval.includes))
}
