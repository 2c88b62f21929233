//! `gem`: `Gem::Requirement` of RubyGems 3.3, with commas between requirements.

use crate::lower::bounds::{below_both, compared_to};
use crate::lower::context::{Context, Lowered};
use crate::lower::rules::{Library, Meaning, Rules, Syntax};
use crate::order::Order;
use crate::order::bytes::raised;
use crate::order::gem::BELOW_PRERELEASES;
use crate::set::{Edge, Formula, Side};
use crate::syntax::{Comparison, Op, Wrapper};
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "gem",
    aliases: &["rubygems", "ruby", "bundler"],
    tools: "RubyGems, Bundler",
    family: "Ruby",
    versions: Spelling::of(Order::Gem),
    syntax: Syntax {
        operators: &["~>", ">=", "<", "", "=", "!=", ">", "<="],
        wrappers: &[Wrapper::Parentheses, Wrapper::Quotes],
        ..Syntax::worded(Order::Gem)
    },
    meaning: Meaning {
        has_defects: false,
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library {
        starts: &["0"],
        endings: &[
            ".a", ".A", ".beta2", ".rc9", ".rc10", ".pre", ".pre.1", "-rc1", "-1", ".0", ".alpha.0", "b1",
            "--",
        ],
        ..Library::PLAIN
    },
};

fn comparison(Comparison { op, pattern, .. }: &Comparison<'_>, context: &mut Context) -> Lowered {
    let version = context.bound(pattern)?;
    if *op != Op::Pessimistic {
        return Ok(compared_to(*op, &version));
    }
    // All but the last of the numbers before any word are kept. The next release's prereleases are out.
    let numbers = pattern
        .text
        .split(|c: char| !c.is_ascii_digit() && c != '.')
        .next()
        .unwrap_or_default()
        .trim_end_matches('.');
    let next = context.made(&raised(numbers.rsplit_once('.').map_or(numbers, |(kept, _)| kept)), pattern)?;
    let end = below_both(&next, &next.limit("-*", BELOW_PRERELEASES));
    Ok(Formula::between(Edge::beside(Side::Before, &version), end))
}
