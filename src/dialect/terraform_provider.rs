//! `terraform-provider`: apparentlymart/go-versions 1.0.3, in its Ruby style.

use super::hashicorp;
use crate::lower::bounds::compared_to;
use crate::lower::context::{Context, Lowered};
use crate::lower::defect::DefectKind;
use crate::lower::fold::{PrereleaseRule, folding};
use crate::lower::reach::{Limit, Reach};
use crate::lower::rules::{Empty, Library, Meaning, Rules, Syntax, labels};
use crate::lower::shape::ComparisonShape;
use crate::set::{Formula, Test};
use crate::syntax::{Branch, Comparison, Op};
use crate::version::spelling::Spelling;
use crate::{Options, Version};

const VERSIONS: Spelling =
    Spelling { short: true, leading_zeros: true, prerelease_zeros: true, ..Spelling::STRICT };

pub(super) static RULES: Rules = Rules {
    name: "terraform-provider",
    aliases: &[],
    tools: "Terraform providers",
    family: "Terraform",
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
        fold: folding!(RULES.syntax, PrereleaseRule::NeedsFullLowering, reach),
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library { caveat, ..Library::PLAIN },
};

static EXACT_BUILD: DefectKind = DefectKind {
    name: "exact-build",
    summary: "`=` and `!=` compare build metadata, which SemVer says to ignore",
};

fn branch(branch: &Branch<'_>, context: &mut Context) -> Lowered {
    let mut terms = context.all_terms(branch)?;
    // To the library, 0.0.0 is the lack of a version.
    if context.copies_version_bugs && terms.contains(&Version::new(0, 0, 0)) {
        let zero =
            compared_to(Op::Equal, &Version::new(0, 0, 0)).and(Formula::Test(Test::BuildIs("".into())));
        terms = terms.and(zero.negated());
    }
    Ok(context
        .gated(terms, branch.comparisons().any(|comparison| matches!(comparison.op, Op::Bare | Op::Equal))))
}

/// Of any operator but `!=`.
#[inline(always)]
fn reach(ComparisonShape { op, pattern, .. }: ComparisonShape, _: Options) -> Reach {
    let end =
        if op == Op::Pessimistic { Limit::next_release(pattern.pessimistic_keeps()) } else { Limit::Ceiling };
    Reach::compared(op, Limit::Floor, end)
}

fn comparison(
    whole @ Comparison { op, pattern, span, .. }: &Comparison<'_>,
    context: &mut Context,
) -> Lowered {
    Ok(match (op, pattern.build()) {
        (Op::Bare | Op::Equal | Op::NotEqual, build)
            if build.map_or(context.copies_version_bugs, |_| context.copies(&EXACT_BUILD, span)) =>
        {
            let same = pattern
                .compared(Op::Equal)
                .and(Formula::Test(Test::BuildIs(build.unwrap_or_default().into())));
            if *op == Op::NotEqual { same.negated() } else { same }
        }
        (Op::NotEqual, _) => pattern.compared(*op),
        _ => reach(whole.shape(), context.options).formula(whole),
    })
}

fn caveat(text: &str) -> Option<&'static str> {
    let has_several = labels(text.split('+').next().unwrap_or_default()).count() > 1;
    hashicorp::prerelease_caveat(text).or(has_several.then_some(hashicorp::MISORDERED))
}
