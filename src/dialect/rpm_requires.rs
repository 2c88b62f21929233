//! `rpm-requires`: a dependency as rpm 4.18 tests it. A side with no release stands for every release.

use super::comparisons::RPM;
use crate::lower::bounds::{compared_to, compared_to_stretch};
use crate::lower::context::{Context, Lowered};
use crate::lower::rules::{Library, Meaning, Rules, Syntax};
use crate::order::rpm::ABOVE_RELEASES;
use crate::set::{Edge, Formula, Side};
use crate::syntax::{Comparison, Op};

pub(super) static RULES: Rules = Rules {
    name: "rpm-requires",
    tools: "RPM dependencies",
    syntax: Syntax { operators: &[">=", "<", "=", "", ">", "<="], ..RPM.syntax },
    meaning: Meaning {
        has_defects: false,
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library {
        caveat: |text| {
            let has_odd_epoch = text
                .split_once(':')
                .is_some_and(|(epoch, _)| !epoch.bytes().all(|byte| byte.is_ascii_digit()));
            let is_odd = has_odd_epoch || text.ends_with('-') || text.matches('-').count() > 1;
            is_odd.then_some("a dependency is taken apart otherwise where it has two hyphens, one at the end, or an epoch that is no number")
        },
        sibling: None,
        ..RPM.library
    },
    ..RPM
};

fn comparison(Comparison { op, pattern, .. }: &Comparison<'_>, context: &mut Context) -> Lowered {
    let version = context.bound(pattern)?;
    Ok(match pattern.text.rsplit_once('-') {
        Some((bare, _)) => {
            Formula::any([compared_to(*op, &version), compared_to(Op::Equal, &context.made(bare, pattern)?)])
        }
        None => {
            let end = Edge::beside(Side::After, &version.limit("-*", ABOVE_RELEASES));
            compared_to_stretch(*op, Edge::beside(Side::Before, &version), end)
        }
    })
}
