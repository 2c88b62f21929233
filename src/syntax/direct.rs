//! From the [`Reader`]'s tokens to the tree.

use smallvec::SmallVec;

use super::reader::{After, Reader, Token};
use super::{Branch, Comparison, Interval, Op, Pattern, Style, Term, TermKind, Tree};
use crate::order::semver::Numbers;

pub(super) fn tree(text: &str, style: Style) -> Option<Tree<'_>> {
    let (mut reader, mut branches, mut terms) =
        (Reader::new(text, style), SmallVec::new(), Vec::with_capacity(2));
    let (mut joint, mut or) = (None, None);
    loop {
        let (span, kind, after) = if style == Style::Worded && text.starts_with(['[', '(']) {
            let [low, high] = reader.interval()?.map(|bound| bound.map(|bound| pattern(text, bound)));
            let includes = [text.starts_with('['), text.ends_with(']')];
            (0..text.len(), TermKind::Interval(Box::new(Interval { low, high, includes })), After::End)
        } else {
            let (comparison, after) = comparison(text, &mut reader)?;
            (comparison.span.clone(), TermKind::Comparison(comparison), after)
        };
        terms.push(Term { span, joint: joint.take(), kind });
        let next = match after {
            After::Hyphen => return None,
            After::And(next) => {
                joint = Some(next);
                continue;
            }
            After::Or(at) => Some(at),
            After::End => None,
        };
        let span = terms.first()?.span.start..terms.last()?.span.end;
        branches.push(Branch { span, or, terms: std::mem::take(&mut terms), dangling: None });
        if next.is_none() {
            return Some(Tree::of(branches));
        }
        or = next;
    }
}

fn comparison<'a>(text: &'a str, reader: &mut Reader<'_>) -> Option<(Comparison<'a>, After)> {
    let (op, symbol) = reader.operator()?;
    let mut version = || Some((pattern(text, reader.version()?), reader.after()?));
    let (pattern, mut after) = version()?;
    let mut upper = None;
    if after == After::Hyphen && op == Op::Bare {
        (upper, after) = version().map(|(upper, after)| (Some(Box::new(upper)), after))?;
    }
    let span = symbol.start..upper.as_deref().unwrap_or(&pattern).span().end;
    Some((Comparison { span, op, symbol: &text[symbol], pattern, upper }, after))
}

fn pattern(text: &str, token: Token) -> Pattern<'_> {
    let word = Pattern::word(token.start, &text[token.start..token.end]);
    if token.parts == 0 {
        return word;
    }
    Pattern {
        core: &text[token.prefix_end..token.core_end],
        numbers: Numbers::from_buf_and_len(token.numbers, token.given),
        parts: token.parts,
        prerelease: text.get(token.core_end + 1..token.prerelease_end).unwrap_or_default(),
        ..word
    }
}
