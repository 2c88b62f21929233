//! Checks of one version within a constraint.

use super::syntax::Checker;
use crate::error::Span;
use crate::order::error::{ScanError, ScanErrorKind};
use crate::syntax::{ConstraintProblem, Op, Pattern};
use crate::text::Edit;
use crate::version::scan;

impl Checker<'_> {
    pub(super) fn pattern(&mut self, pattern: &Pattern<'_>, op: Op) {
        let spelling = &self.syntax.bounds;
        let core = pattern.core_span();
        if pattern.text.len() > spelling.max_length {
            return self.flaw(ScanError::new(ScanErrorKind::TooLong(spelling.max_length), 0), pattern.span());
        }
        if pattern.has_prefix() && !spelling.prefix {
            self.mend(pattern.start..core.start, "allows no `v` before a version", "");
        }
        if pattern.parts > 3 && !spelling.long {
            self.refuse(core.clone(), "allows at most three numbers in a version", None);
        }
        if pattern.has_wildcard() {
            self.wildcards(pattern);
        } else if pattern.parts < 3 && !spelling.short {
            if matches!(op, Op::GreaterOrEqual | Op::Less) || !pattern.labels().is_empty() {
                self.needs_three_numbers(pattern, "in a version");
            } else {
                self.refuse(
                    core.clone(),
                    "needs three numbers or a wildcard in a version",
                    Some(Edit::new(core.end..core.end, ".x")),
                );
            }
        }
        // Only a number of several digits can have a leading zero or be too large.
        if pattern.core.len() >= 2 * pattern.parts {
            self.numbers(pattern);
        }
        if core.end < pattern.span().end {
            self.labels(pattern, core.end..pattern.span().end);
        }
    }

    fn labels(&mut self, pattern: &Pattern<'_>, span: Span) {
        if !self.syntax.labels {
            self.refuse(span, "allows no prerelease or build metadata in a constraint", None);
        } else if let Err(flaw) = scan::scan_labels(pattern.labels().as_bytes(), &self.syntax.bounds) {
            self.flaw(flaw, span);
        }
    }

    fn wildcards(&mut self, pattern: &Pattern<'_>) {
        let core = pattern.core_span();
        let Some(customary) = self.syntax.wildcards.get(..1) else {
            return self.refuse(core, "has no wildcards", None);
        };
        for (at, wildcard) in pattern.core.match_indices(['x', 'X', '*']) {
            if !self.syntax.wildcards.contains(wildcard) {
                self.mend(
                    core.start + at..core.start + at + 1,
                    &format!("writes a wildcard as `{customary}`"),
                    customary,
                );
            }
        }
        if !self.syntax.number_after_wildcard && pattern.has_number_after_wildcard() {
            self.refuse(core, "allows no number after a wildcard", None);
        }
    }

    fn numbers(&mut self, pattern: &Pattern<'_>) {
        let spelling = &self.syntax.bounds;
        let mut start = pattern.core_span().start;
        for (index, part) in pattern.core.as_bytes().split(|&byte| byte == b'.').enumerate() {
            let zeros = part[..part.len() - 1].iter().take_while(|&&digit| digit == b'0').count();
            if zeros > 0 && !spelling.leading_zeros {
                self.refuse(
                    start..start + part.len(),
                    "allows no leading zero",
                    Some(Edit::new(start..start + zeros, "")),
                );
            }
            if pattern.numbers.get(index).is_some_and(|&number| number > spelling.max_number) {
                self.flaw(
                    ScanError::new(ScanErrorKind::Overflow(spelling.max_number), 0),
                    start..start + part.len(),
                );
            }
            start += part.len() + 1;
        }
    }

    /// Reports a flaw whose position counts from the start of `span`.
    #[cold]
    fn flaw(&mut self, flaw: ScanError, span: Span) {
        self.problems.push(ConstraintProblem::in_version(&flaw.error(&self.text[span.clone()]), span.start));
    }
}
