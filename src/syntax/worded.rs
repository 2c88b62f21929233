//! From pest's pairs to the tree, where each version is one word.

use pest::iterators::{Pair, Pairs};

use super::grammar::Rule;
use super::{
    Branch, Comparison, ConstraintProblem, Interval, Joint, Op, Pattern, Term, TermKind, Tree, Wrapper,
};
use crate::error::Span;
use crate::text::quote;

pub(super) fn tree<'a>(
    pairs: Pairs<'a, Rule>,
    start: usize,
    problems: &mut Vec<ConstraintProblem>,
) -> Tree<'a> {
    let empty =
        |or: Option<usize>, at: usize| Branch { span: at..at, or, terms: Default::default(), dangling: None };
    let (mut tree, mut branch) = (Tree::of(Default::default()), empty(None, start));
    let mut pairs = pairs.peekable();
    while let Some(pair) = pairs.next() {
        let mut span = span_of(&pair);
        let kind = match pair.as_rule() {
            Rule::pipes => {
                tree.branches.push(std::mem::replace(&mut branch, empty(Some(span.start), span.end)));
                continue;
            }
            Rule::and => {
                if branch.dangling.is_some() || branch.terms.is_empty() {
                    problems.push(ConstraintProblem::new(
                        span,
                        format!("expected a comparison before {}", quote(pair.as_str())),
                    ));
                } else {
                    branch.dangling = Some(span);
                }
                continue;
            }
            Rule::marker | Rule::quote | Rule::alias => {
                let wrapper = match pair.as_rule() {
                    Rule::marker => Wrapper::Marker,
                    Rule::quote => Wrapper::Quotes,
                    _ => Wrapper::Alias,
                };
                tree.wrappers.push((wrapper, span));
                continue;
            }
            Rule::worded_group => TermKind::Group(self::tree(pair.into_inner(), span.start + 1, problems)),
            Rule::worded_operator | Rule::word | Rule::quoted_word => {
                let symbol = if pair.as_rule() == Rule::worded_operator { pair.as_str() } else { "" };
                let Some(pattern) =
                    (if symbol.is_empty() { Some(pair) } else { pairs.next() }).as_ref().map(word)
                else {
                    break;
                };
                let hyphen =
                    pairs.next_if(|pair| pair.as_rule() == Rule::hyphen).map(|hyphen| span_of(&hyphen));
                let upper = hyphen.as_ref().and_then(|_| pairs.next()).map(|upper| Box::new(word(&upper)));
                problems.extend(hyphen.filter(|hyphen| hyphen.len() > 1).map(ConstraintProblem::dash));
                span.end = upper.as_deref().unwrap_or(&pattern).span().end;
                TermKind::Comparison(Comparison {
                    span: span.clone(),
                    op: Op::from_symbol(symbol),
                    symbol,
                    pattern,
                    upper,
                })
            }
            Rule::interval | Rule::closed_interval => TermKind::Interval(Box::new(interval(pair, problems))),
            Rule::worded_junk => {
                problems.push(ConstraintProblem::new(
                    span.clone(),
                    format!("expected a comparison, found {}", quote(pair.as_str())),
                ));
                TermKind::Junk
            }
            _ => break,
        };
        let and = branch.dangling.take();
        let is_interval = |kind: &TermKind<'_>| matches!(kind, TermKind::Interval(_));
        // A comma between intervals is an OR.
        if is_interval(&kind)
            && and.as_ref().is_none_or(|and| and.len() == 1)
            && matches!(&branch.terms[..], [only] if is_interval(&only.kind))
        {
            tree.branches.push(std::mem::replace(&mut branch, empty(None, span.start)));
        }
        let joint = branch.terms.last().map(|previous| Joint::between(previous.span.end, and, span.start));
        branch.span = branch.terms.first().map_or(span.start, |first| first.span.start)..span.end;
        branch.terms.push(Term { span, joint, kind });
    }
    tree.branches.push(branch);
    tree
}

fn span_of(pair: &Pair<'_, Rule>) -> Span {
    pair.as_span().start()..pair.as_span().end()
}

fn word<'a>(pair: &Pair<'a, Rule>) -> Pattern<'a> {
    Pattern::word(pair.as_span().start(), pair.as_str())
}

fn interval<'a>(pair: Pair<'a, Rule>, problems: &mut Vec<ConstraintProblem>) -> Interval<'a> {
    let (span, text) = (span_of(&pair), pair.as_str());
    let mut interval =
        Interval { low: None, high: None, includes: [text.starts_with('['), text.ends_with(']')] };
    let (mut comma, mut is_closed) = (None, false);
    for inner in pair.into_inner() {
        match inner.as_rule() {
            Rule::and => comma = Some(inner.as_str()),
            Rule::bracket => is_closed = true,
            _ if comma.is_some() => interval.high = Some(word(&inner)),
            _ => interval.low = Some(word(&inner)),
        }
    }
    let message = match comma {
        _ if !is_closed => "this interval is not closed after its one or two versions",
        Some(",") => return interval,
        None if interval.low.is_some() && interval.includes == [true; 2] => {
            return Interval { high: interval.low.clone(), ..interval };
        }
        _ => "an interval has a comma, or is one version in square brackets",
    };
    problems.push(ConstraintProblem::new(span, message));
    interval
}
