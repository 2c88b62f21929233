//! `maven-resolver`: `GenericVersionScheme` of maven-resolver 1.6.3, with which Maven resolves dependencies.

use super::maven;
use crate::lower::bounds::{compared_to, enclosed};
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered, refusal};
use crate::lower::rules::{Library, Meaning, Rules, Syntax};
use crate::order::{Order, maven_resolver};
use crate::syntax::{Branch, Op, Term, TermKind};
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "maven-resolver",
    aliases: &[],
    tools: "Maven dependencies",
    family: "JVM",
    versions: Spelling::of(Order::MavenResolver),
    syntax: Syntax { bounds: Spelling::of(Order::MavenResolver), extra, ..maven::RULES.syntax },
    meaning: Meaning { has_defects: false, ..Meaning::of_terms(term) },
    library: Library {
        caveat: |text| {
            maven_resolver::is_odd(text.as_bytes())
                .then_some("Maven ranks some versions of this shape in a circle")
        },
        aside: maven::aside,
        starts: &["0"],
        endings: &[
            "-SNAPSHOT",
            "-alpha",
            "a1",
            "-beta.2",
            "-M10",
            "-RC1",
            ".Final",
            "-sp1",
            "-jre",
            "_202",
            "-1",
            ".0",
            ".min",
            ".max",
            ".*",
        ],
        ..Library::PLAIN
    },
};

/// With a space there, the library would take all of the text for one version.
fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    (maven::RULES.syntax.extra)(branch, checker);
    let (text, span) = (checker.text, &branch.span);
    if branch.or.is_none() && span.start > 0 && text[..span.start].trim().is_empty() {
        checker.mend(0..span.start, "allows no space at the start", "");
    } else if branch.comparisons().next().is_some()
        && span.end < text.len()
        && text[span.end..].trim().is_empty()
    {
        checker.mend(span.end..text.len(), "allows no space after a bare version", "");
    }
}

fn term(term: &Term<'_>, context: &mut Context) -> Lowered {
    let TermKind::Interval(interval) = &term.kind else {
        return context
            .logic(term, |bare, context| Ok(compared_to(Op::Equal, &context.bound(&bare.pattern)?)));
    };
    let only = interval.low.as_ref().filter(|_| interval.low == interval.high);
    let ends = match only.and_then(|only| Some((only, only.text.strip_suffix(".*")?))) {
        Some((only, stem)) => [
            Some(context.made(&format!("{stem}.min"), only)?),
            Some(context.made(&format!("{stem}.max"), only)?),
        ],
        None => context.ends(interval)?,
    };
    match &ends {
        [Some(low), Some(high)] if low > high => {
            refusal(term.span.clone(), "maven-resolver needs the lower bound first")
        }
        _ => Ok(enclosed(ends, interval.includes)),
    }
}
