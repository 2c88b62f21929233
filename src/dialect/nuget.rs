//! `nuget`: `VersionRange.Satisfies` of NuGet.Versioning 6.13.

use crate::lower::bounds::enclosed;
use crate::lower::check::Checker;
use crate::lower::context::{Context, Lowered, refusal};
use crate::lower::rules::{Library, Meaning, Rules, Syntax, labels};
use crate::order::Order;
use crate::syntax::{Branch, ConstraintProblem, Pattern, Term, TermKind, Tree};
use crate::text::{Edit, quote};
use crate::version::Version;
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "nuget",
    aliases: &["dotnet"],
    tools: "NuGet",
    family: ".NET",
    versions: Spelling::of(Order::NuGet),
    syntax: Syntax { operators: &[""], intervals: true, extra, ..Syntax::worded(Order::NuGet) },
    meaning: Meaning { has_defects: false, ..Meaning::of_terms(term) },
    library: Library {
        caveat: |text| {
            let is_number = |label: &str| label.bytes().all(|byte| byte.is_ascii_digit());
            labels(text.split('+').next().unwrap_or_default())
                .any(|label| is_number(label) != label.parse::<i32>().is_ok())
                .then_some("the library takes a label for a number just if it fits a signed one of 32 bits")
        },
        unread_caveat: |text| {
            text.contains(char::is_whitespace)
                .then_some("the library allows white space around a version's numbers")
        },
        aside,
        picks: Some(
            "NuGet restores the lowest version that matches or, for a float, the highest that fits its pattern.",
        ),
        starts: &["0"],
        endings: &["-alpha", "-BETA.10", "-beta.2", "-rc1", "-0", "+1", ".0", ".*", "-*", "-rc*"],
        ..Library::PLAIN
    },
};

fn extra(branch: &Branch<'_>, checker: &mut Checker<'_>) {
    if let Some(term) = branch.terms.get(1) {
        checker.refuse(term.span.clone(), "takes one version or interval", None);
    }
    let floats = branch
        .terms
        .iter()
        .flat_map(Term::bounds)
        .filter(|(op, bound)| op.is_lower() && bound.text.ends_with('*'));
    for end in floats.map(|(_, float)| float.span().end) {
        let gap = end..checker.text.len() - checker.text[end..].trim_start().len();
        if !gap.is_empty() {
            checker.refuse(gap.clone(), "allows no space after a float", Some(Edit::new(gap, "")));
        }
    }
}

fn aside(tree: &Tree<'_>) -> Option<String> {
    let float = tree.comparisons().first()?.pattern.text;
    let stem = float.split('-').next()?.strip_suffix(".*")?;
    let next = crate::order::bytes::raised(stem);
    Some(format!(
        "the float {} only prefers those versions, and sets no upper bound; `[{stem},{next})` keeps to them",
        quote(float)
    ))
}

/// A version, or the least that a float stands for.
fn floor(pattern: &Pattern<'_>, context: &Context) -> Result<Version, Box<ConstraintProblem>> {
    let Some(float) = pattern.text.strip_suffix('*').filter(|_| !pattern.text.contains('+')) else {
        return context.bound(pattern);
    };
    let least = match float.split_once('-') {
        // The star is replaced by a zero, so `1.1*` starts at 1.10.
        None => format!("{float}0"),
        Some((numbers, label)) if label.contains('-') && label.ends_with('.') && !numbers.ends_with('*') => {
            return refusal(pattern.span(), "nuget allows no `.*` after a label that has a hyphen");
        }
        Some((numbers, label)) => {
            let stem = numbers.strip_suffix('*').filter(|stem| stem.is_empty() || stem.ends_with('.'));

            let end = match label.bytes().last() {
                None | Some(b'.') => "0",

                _ => "",
            };
            format!("{}-{label}{end}", stem.map_or(numbers.to_owned(), |stem| format!("{stem}0")))
        }
    };
    context.made(&least, pattern)
}

fn term(term: &Term<'_>, context: &mut Context) -> Lowered {
    let TermKind::Interval(interval) = &term.kind else {
        return context.logic(term, |bare, context| {
            Ok(enclosed([Some(floor(&bare.pattern, context)?), None], [true; 2]))
        });
    };

    let low = interval.low.as_ref().map(|low| floor(low, context)).transpose()?;
    let (ends, [has_low, has_high]) =
        ([low, interval.high.as_ref().map(|high| context.bound(high)).transpose()?], interval.includes);
    match &ends {
        [None, None] => refusal(term.span.clone(), "nuget needs a bound in an interval"),
        [Some(low), Some(high)] if low > high || low == high && has_low != has_high => {
            refusal(term.span.clone(), "nuget refuses an interval that holds no version")
        }
        _ => Ok(enclosed(ends, interval.includes)),
    }
}
