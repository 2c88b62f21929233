//! `conda`: `VersionSpec.match` of conda 26.7. A build string is no part of it.

use crate::lower::bounds::{below_both, compared_to};
use crate::lower::context::{Context, Lowered, refusal};
use crate::lower::rules::{Library, Meaning, Or, Rules, Syntax};
use crate::order::Order;
use crate::order::bytes::{Bytes, raised};
use crate::order::conda::{self, Reach};
use crate::set::{Edge, Formula, Side};
use crate::syntax::{Comparison, Op, Pattern};
use crate::version::Version;
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "conda",
    aliases: &[],
    tools: "conda",
    family: "Python",
    versions: Spelling::of(Order::Conda),
    syntax: Syntax {
        operators: &[">=", "<", "", "=", "==", "!=", ">", "<=", "~="],
        equals: "==",
        operator_gap: 0,
        or: Or::Single,
        groups: true,
        ..Syntax::worded(Order::Conda)
    },
    meaning: Meaning {
        has_defects: false,
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library {
        starts: &["1!", "0"],
        endings: &[
            "a0", "b1", "rc10", "RC1", ".rc1", ".dev0", "dev", ".post1", "post", "g", "_2", "+cpu", "+1",
            ".0", ".*",
        ],
        ..Library::PLAIN
    },
};

/// The versions that start as `text` does.
fn starting(text: &str, pattern: &Pattern<'_>, context: &Context) -> Lowered {
    let limit = |text: &str, suffix: &str, reach: Reach| {
        let mut bytes = Bytes::new();
        let is_prerelease = conda::write(text.as_bytes(), &mut bytes, reach).unwrap_or_default();
        Version::encoded(Order::Conda, format!("{text}{suffix}").as_bytes(), &bytes, is_prerelease)
    };
    let (first, start) = (context.made(text, pattern)?, limit(text, "-*", Reach::Start));
    Ok(match text.ends_with(|c: char| c.is_ascii_digit()) {
        true => {
            let next = raised(text);
            Formula::between(
                below_both(&first, &start),
                below_both(&context.made(&next, pattern)?, &limit(&next, "-*", Reach::Start)),
            )
        }
        false => Formula::between(
            Edge::beside(Side::Before, &start),
            Edge::beside(Side::Before, &limit(text, ".*", Reach::End)),
        ),
    })
}

fn comparison(Comparison { op, symbol, pattern, .. }: &Comparison<'_>, context: &mut Context) -> Lowered {
    let (text, stem) = (pattern.text, pattern.text.strip_suffix(".*"));
    match (*symbol, stem) {
        ("", _) if text == "*" => Ok(Formula::everything()),
        ("", _) if text.trim_end_matches('*').contains('*') => {
            refusal(pattern.span(), "conda compares text where a `*` is not at the end, which semvm does not")
        }
        ("", _) if text.ends_with('*') => {
            starting(text.trim_end_matches('*').trim_end_matches('.'), pattern, context)
        }
        ("=", _) => starting(stem.unwrap_or(text), pattern, context),
        ("!=", Some(stem)) => Ok(starting(stem, pattern, context)?.negated()),
        ("~=", _) => match text.rsplit_once('.').filter(|_| stem.is_none()) {
            Some((kept, _)) => Ok(compared_to(Op::GreaterOrEqual, &context.bound(pattern)?)
                .and(starting(kept, pattern, context)?)),
            None => refusal(pattern.span(), "conda needs at least two numbers after `~=`, and no `.*`"),
        },
        // After any other operator, the library drops a `.*`.
        _ => {
            Ok(compared_to(*op, &context.bound(&Pattern { text: stem.unwrap_or(text), ..pattern.clone() })?))
        }
    }
}
