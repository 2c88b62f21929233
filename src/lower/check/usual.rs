//! A quick test for the comparisons that a dialect plainly accepts, such as `>=1.2.3`.
//!
//! It is made from the dialect's syntax table when the crate is compiled. It only ever says "this is fine" or
//! "ask the full checker", so it gives no error of its own.

use super::syntax::{Or, Ranges, Syntax};
use crate::lower::reach::Bound;
use crate::lower::shape::PatternShape;
use crate::order::key;
use crate::syntax::{After, Op, Style, Token};

/// This is within every dialect's limit.
const MOST_BYTES_A_PATTERN: usize = 200;

/// A [`Syntax`] in a form that needs no search. Make it in a constant.
#[derive(Clone, Copy)]
pub(crate) struct Usual {
    syntax: &'static Syntax,
    /// A bit for each operator that is accepted in its customary spelling.
    operators: u16,
    /// A bit for each joint.
    joints: u8,
}

impl Usual {
    pub(crate) const fn of(syntax: &'static Syntax) -> Usual {
        let (mut operators, mut joints, mut at) = (0, 0, 0);
        while at < Op::ALL.len() * syntax.operators.len() {
            let (op, known) = (Op::ALL[at % Op::ALL.len()], syntax.operators[at / Op::ALL.len()]);
            operators |= (op.symbol().as_bytes().eq_ignore_ascii_case(known.as_bytes()) as u16) << op as u16;
            at += 1;
        }
        at = 0;
        while at < syntax.and.len() {
            joints |= 1 << syntax.and[at] as u8;
            at += 1;
        }
        Usual { syntax, operators, joints }
    }

    #[inline(always)]
    pub(crate) fn style(self) -> Style {
        self.syntax.style()
    }

    /// `gap` is the count of spaces after it.
    #[inline(always)]
    pub(crate) fn has_operator(self, op: Op, gap: usize) -> bool {
        self.operators >> op as u16 & 1 == 1 && gap <= self.syntax.operator_gap
    }

    #[inline(always)]
    pub(crate) fn allows(self, after: After, text: &str) -> bool {
        match after {
            After::Hyphen => self.syntax.ranges != Ranges::No,
            After::And(joint) => self.joints >> joint as u8 & 1 == 1,
            After::Or(at) if self.syntax.or == Or::Spaced => {
                text.as_bytes().get(at - 1..at + 3) == Some(b" || ")
            }
            After::Or(_) => self.syntax.or == Or::Yes,
            After::End => true,
        }
    }

    /// A version of `text`, if it is accepted and has up to three small numbers.
    #[inline(always)]
    pub(crate) fn bound(self, token: Token, text: &str) -> Option<Bound<'_>> {
        let (Token { given, parts, numbers: [major, minor, patch, _], .. }, bytes) = (token, text.as_bytes());
        let form = PatternShape {
            given,
            zeros: given.min(if major > 0 {
                0
            } else if minor > 0 {
                1
            } else {
                3 - usize::from(patch > 0)
            }),
            has_wildcard: parts > given,
            has_prefix: token.prefix_end > token.start,
            is_prerelease: token.prerelease_end > token.core_end,
        };
        let bounds = &self.syntax.bounds;
        let is_spelled = match form.has_wildcard {
            true => {
                (given > 0 || text == "*") && self.has_wildcards(&bytes[token.prefix_end..token.core_end])
            }
            false => parts == 3 || bounds.short,
        };
        if !is_spelled || !token.is_small || parts > 3 || form.has_prefix && !bounds.prefix {
            return None;
        }
        let mut bound = Bound { key: key::of_small(major, minor, patch), form, text: &[], is_least: true };
        if token.end > token.core_end {
            let prerelease = &bytes[token.core_end..token.prerelease_end];
            // Charts write `>=1.21-0`.
            let may_have_labels =
                self.syntax.labels && (given == 3 || bounds.short_labels && prerelease == b"-0");
            if !may_have_labels
                || token.end - token.start > MOST_BYTES_A_PATTERN
                || has_leading_zero(prerelease)
            {
                return None;
            }
            bound.text = &bytes[token.prefix_end..token.prerelease_end];
            bound.is_least = matches!(prerelease, b"" | b"-0");
        }
        Some(bound)
    }

    #[inline]
    fn has_wildcards(self, core: &[u8]) -> bool {
        core.iter()
            .all(|byte| matches!(byte, b'0'..=b'9' | b'.') || self.syntax.wildcards.as_bytes().contains(byte))
    }
}

/// For a prerelease with its hyphen.
fn has_leading_zero(prerelease: &[u8]) -> bool {
    if !prerelease.contains(&b'0') {
        return false;
    }
    let mut labels = prerelease.get(1..).unwrap_or_default().split(|&byte| byte == b'.');
    labels.any(|label| matches!(label, [b'0', _, ..] if label.iter().all(u8::is_ascii_digit)))
}
