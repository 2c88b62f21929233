//! `terraform-provider`: apparentlymart/go-versions 1.0.3, in its Ruby style.

use super::hashicorp;
use crate::lower::context::{Context, Lowered};
use crate::lower::defect::DefectKind;
use crate::lower::rules::{Empty, Library, Meaning, Rules, Syntax, labels};
use crate::set::{Formula, Test};
use crate::syntax::{Branch, Comparison, Op};
use crate::version::spelling::Spelling;

const VERSIONS: Spelling =
    Spelling { short: true, leading_zeros: true, prerelease_zeros: true, ..Spelling::STRICT };

pub(super) static RULES: Rules = Rules {
    name: "terraform-provider",
    alias: None,
    versions: VERSIONS,
    syntax: Syntax {
        operators: hashicorp::OPERATORS,
        operator_gap: 1,
        trailing_comma: true,
        bounds: VERSIONS,
        empty: Empty::Constraint,
        ..Syntax::BASIC
    },
    meaning: Meaning {
        branch,
        prereleases: "A prerelease matches only if it is named with `=`.",
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library { is_trusted_on, ..Library::PLAIN },
};

static EXACT_BUILD: DefectKind = DefectKind {
    name: "exact-build",
    summary: "`=` and `!=` compare build metadata, which SemVer says to ignore",
};

fn branch(branch: &Branch<'_>, context: &mut Context) -> Lowered {
    let terms = context.all_terms(branch)?;
    Ok(context
        .gated(terms, branch.comparisons().any(|comparison| matches!(comparison.op, Op::Bare | Op::Equal))))
}

fn comparison(Comparison { op, pattern, span, .. }: &Comparison<'_>, context: &mut Context) -> Lowered {
    Ok(match (op, pattern.build()) {
        (Op::Pessimistic, _) => {
            Formula::between(pattern.floor(), pattern.next_release(pattern.pessimistic_keeps()))
        }
        (Op::Bare | Op::Equal | Op::NotEqual, Some(build)) if context.copies(&EXACT_BUILD, span) => {
            let same = pattern.compared(Op::Equal).and(Formula::Test(Test::BuildIs(build.into())));
            if *op == Op::NotEqual { same.negated() } else { same }
        }
        _ => pattern.compared(*op),
    })
}

fn is_trusted_on(text: &str) -> bool {
    let is_zero = hashicorp::numbers(text).iter().all(|&number| number == 0) && !text.contains('-');
    labels(text).count() < 2 && hashicorp::orders_prereleases_rightly(text) && !is_zero && !text.contains('+')
}
