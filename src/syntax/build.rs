//! From pest's pairs to the tree, with the grammar's mistakes put in the user's words.

use pest::iterators::{Pairs, Tokens};
use pest::{Parser, Token};
use smallvec::SmallVec;

use super::grammar::{Grammar, Rule};
use super::{Branch, Comparison, ConstraintProblem, Joint, Op, Pattern, Style, Term, TermKind, Tree};
use crate::error::Span;
use crate::order::error::{ScanError, ScanErrorKind};
use crate::order::semver::Numbers;
use crate::text::quote;
use crate::version::scan;
use crate::version::spelling::Spelling;

pub(super) fn tree<'a>(
    text: &'a str,
    pairs: Pairs<'a, Rule>,
    style: Style,
    problems: &mut Vec<ConstraintProblem>,
) -> Tree<'a> {
    Builder { text, style, problems }.tree(&mut Cursor::new(pairs), 0)
}

/// The starts and ends of pairs, with one of lookahead. This is cheaper than the pairs themselves.
struct Cursor<'a> {
    rest: Tokens<'a, Rule>,
    /// The rule that starts next, unless one ends.
    rule: Option<Rule>,
    at: usize,
}

impl<'a> Cursor<'a> {
    fn new(pairs: Pairs<'a, Rule>) -> Cursor<'a> {
        let mut cursor = Cursor { rest: pairs.tokens(), rule: None, at: 0 };
        cursor.advance();
        cursor
    }

    /// Steps over a start or an end, and gives its position.
    #[inline]
    fn advance(&mut self) -> usize {
        let passed = self.at;
        (self.rule, self.at) = match self.rest.next() {
            Some(Token::Start { rule, pos }) => (Some(rule), pos.pos()),
            Some(Token::End { pos, .. }) => (None, pos.pos()),
            None => (None, passed),
        };
        passed
    }

    /// Steps over the next pair if it is of this rule, which must have no inner pairs.
    #[inline]
    fn eat(&mut self, rule: Rule) -> Option<Span> {
        (self.rule == Some(rule)).then(|| self.advance()..self.advance())
    }
}

struct Builder<'a, 'p> {
    text: &'a str,
    style: Style,
    problems: &'p mut Vec<ConstraintProblem>,
}

impl<'a> Builder<'a, '_> {
    /// Reads branches up to the end, or up to the `)` of the group that holds them.
    fn tree(&mut self, cursor: &mut Cursor<'a>, start: usize) -> Tree<'a> {
        let mut branches = SmallVec::from_buf([self.branch(cursor, None, start)]);
        while let Some(or) = cursor.eat(Rule::or) {
            branches.push(self.branch(cursor, Some(or.start), or.end));
        }
        Tree::of(branches)
    }

    fn branch(&mut self, cursor: &mut Cursor<'a>, or: Option<usize>, start: usize) -> Branch<'a> {
        let mut terms: Vec<Term<'a>> = Vec::with_capacity(2);
        let mut and: Option<Span> = None;
        loop {
            if let Some(span) = cursor.eat(Rule::and) {
                if and.is_some() || terms.is_empty() {
                    let message = format!("expected a comparison before {}", quote(&self.text[span.clone()]));
                    self.problems.push(ConstraintProblem::new(span, message));
                } else {
                    and = Some(span);
                }
            } else if let Some(span) = cursor.eat(Rule::stray) {
                let problem = ConstraintProblem::new(span.clone(), "this `)` has no `(`");
                self.problems.push(if self.text[span.end..].trim().is_empty() {
                    problem.mended_by("")
                } else {
                    problem
                });
            } else if let Some(term) = self.term(cursor) {
                self.append(&mut terms, term, and.take());
            } else {
                break;
            }
        }
        let span = match (terms.first(), terms.last()) {
            (Some(first), Some(last)) => first.span.start..last.span.end,
            _ => start..start,
        };
        Branch { span, or, terms, dangling: and }
    }

    fn append(&mut self, terms: &mut Vec<Term<'a>>, mut term: Term<'a>, and: Option<Span>) {
        term.joint = terms.last().map(|previous| Joint::between(previous.span.end, and, term.span.start));
        // Text that runs on from a version, as in `1.2.` or `1.x2`, is a fault in that version.
        let runs_on = match &term.kind {
            TermKind::Comparison(comparison) => comparison.op == Op::Bare,
            kind => matches!(kind, TermKind::Junk),
        };
        if term.joint == Some(Joint::Nothing)
            && runs_on
            && let Some(Term { kind: TermKind::Comparison(previous), span, .. }) = terms.last()
        {
            let start = previous.upper.as_deref().unwrap_or(&previous.pattern).start;
            self.report_junk(start..term.span.end);
            (term.span.start, term.kind) = (span.start, TermKind::Junk);
            term.joint = terms.pop().and_then(|previous| previous.joint);
        } else if matches!(term.kind, TermKind::Junk) {
            self.report_junk(term.span.clone());
        }
        terms.push(term);
    }

    fn term(&mut self, cursor: &mut Cursor<'a>) -> Option<Term<'a>> {
        let rule = cursor.rule?;
        let (span, kind) = match rule {
            Rule::operator | Rule::numbers => {
                let comparison = self.comparison(cursor)?;
                (comparison.span.clone(), TermKind::Comparison(comparison))
            }
            Rule::junk => (cursor.eat(rule)?, TermKind::Junk),
            Rule::group | Rule::negation => {
                let start = cursor.advance();
                let kind = match rule {
                    Rule::group => self.group(cursor, start),
                    _ => TermKind::Not(Box::new(self.term(cursor)?)),
                };
                (start..cursor.advance(), kind)
            }
            _ => return None,
        };
        Some(Term { span, joint: None, kind })
    }

    fn group(&mut self, cursor: &mut Cursor<'a>, open: usize) -> TermKind<'a> {
        let tree = self.tree(cursor, open + 1);
        if cursor.eat(Rule::close).is_none() {
            self.problems.push(ConstraintProblem::new(open..open + 1, "this `(` is never closed"));
        }
        TermKind::Group(tree)
    }

    fn comparison(&mut self, cursor: &mut Cursor<'a>) -> Option<Comparison<'a>> {
        let operator = cursor.eat(Rule::operator);
        let mut pattern = self.pattern(cursor, 0)?;
        let mut upper = None;
        if let Some(hyphen) = cursor.eat(Rule::hyphen) {
            if hyphen.len() > 1 {
                self.problems.push(ConstraintProblem::dash(hyphen));
            }
            upper = self.pattern(cursor, 0).map(Box::new);
        } else if self.style == Style::TightRanges && operator.is_none() {
            upper = self.split_range(&mut pattern).map(Box::new);
        }
        let start = operator.as_ref().map_or(pattern.start, |span| span.start);
        let symbol = operator.map_or("", |span| &self.text[span]);
        let span = start..upper.as_deref().unwrap_or(&pattern).span().end;
        Some(Comparison { span, op: Op::from_symbol(symbol), symbol, pattern, upper })
    }

    /// Reads a pattern whose pairs count their positions from `offset`.
    fn pattern(&mut self, cursor: &mut Cursor<'a>, offset: usize) -> Option<Pattern<'a>> {
        let text = &self.text[offset..];
        let head = cursor.eat(Rule::numbers)?;
        let prerelease = cursor.eat(Rule::prerelease);
        let end = cursor.eat(Rule::build).or(prerelease.clone()).map_or(head.end, |span| span.end);
        let prerelease = prerelease.map_or("", |span| &text[span]);
        let core = &text[head.clone()];
        let mut pattern = Pattern {
            start: offset + head.start,
            text: &text[head.start..end],
            core: core.strip_prefix('v').unwrap_or(core),
            numbers: Numbers::new(),
            parts: 0,
            prerelease: prerelease.strip_prefix('-').unwrap_or(prerelease),
        };
        self.read_numbers(&mut pattern);
        Some(pattern)
    }

    fn read_numbers(&mut self, pattern: &mut Pattern<'a>) {
        let mut at = 0;
        for part in pattern.core.as_bytes().split(|&byte| byte == b'.') {
            if part[0].is_ascii_digit() && !pattern.has_wildcard() {
                let append = |sum: u64, digit: &u8| sum.checked_mul(10)?.checked_add(u64::from(digit - b'0'));
                pattern.numbers.push(part.iter().try_fold(0, append).unwrap_or_else(|| {
                    let error = ScanError::new(ScanErrorKind::Overflow(u64::MAX), 0)
                        .error(&pattern.core[at..at + part.len()]);
                    self.problems.push(ConstraintProblem::in_version(&error, pattern.core_span().start + at));
                    0
                }));
            }
            pattern.parts += 1;
            at += part.len() + 1;
        }
    }

    /// Takes the end of the range `1.2-1.4` off `pattern`, where it was read as a prerelease.
    fn split_range(&mut self, pattern: &mut Pattern<'a>) -> Option<Pattern<'a>> {
        let rest = pattern.labels().strip_prefix('-')?;
        let mut cursor = Cursor::new(Grammar::parse(Rule::pattern, rest).ok()?);
        let upper = self.pattern(&mut cursor, pattern.core_span().end + 1)?;
        if upper.text != rest {
            return None;
        }
        pattern.text = &self.text[pattern.start..pattern.core_span().end];
        pattern.prerelease = "";
        Some(upper)
    }

    fn report_junk(&mut self, span: Span) {
        let junk = &self.text[span.clone()];
        let word = junk.trim_start_matches(|c: char| "<>=!~^≥≤≠".contains(c) || c.is_whitespace());
        let operator = junk[..junk.len() - word.len()].trim_end();
        let word_start = span.end - word.len();
        let numeric = word.strip_prefix('v').unwrap_or(word).starts_with(|c: char| c.is_ascii_digit());
        let as_version = word.replace(['x', 'X', '*'], "0");
        self.problems.push(match scan::scan(as_version.as_bytes(), &Spelling::ANY) {
            Err(flaw) if numeric => ConstraintProblem::in_version(&flaw.error(word), word_start),
            _ if word.is_empty() => {
                ConstraintProblem::new(span, format!("expected a version after {}", quote(operator)))
            }
            Ok(_) if !operator.is_empty() => {
                ConstraintProblem::new(span, format!("{} is no operator", quote(operator)))
            }
            _ => ConstraintProblem::new(
                word_start..span.end,
                format!("expected a version, found {}", quote(word)),
            ),
        });
    }
}
