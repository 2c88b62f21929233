//! From a formula to bytecode.

use smallvec::SmallVec;

use super::{Fused, Instruction, Program};
use crate::order::Order;
use crate::set::{Cut, Cuts, Formula, Test, VersionSet};

/// Beyond this many intervals, a search beats trying each.
const MOST_RANGES: u32 = 3;

impl Program {
    /// Nearly every formula is one set, which is compiled in one step.
    #[inline(always)]
    pub(crate) fn of_set(set: Cuts, order: Order) -> Program {
        let (end, range, or) = (set.as_slice().len() as u32, Instruction::Range, Instruction::Or);
        let (first, length) = if matches!(end, 2 | 4 | 6) {
            (range(0), end - 1)
        } else {
            (Instruction::Table { start: 0, end }, 1)
        };
        let code = SmallVec::from_buf_and_len([first, range(2), or, range(4), or], length as usize);
        Program {
            code,
            fused: (order == Order::SemVer).then(|| Fused::of(set.as_slice())).flatten(),
            cuts: set.into_cuts(),
            tests: Box::default(),
            order,
        }
    }

    /// The stack gets no deeper than the formula. Only sets nest deeply, and they are folded.
    pub(crate) fn compile(formula: Formula, order: Order) -> Program {
        if let Formula::Set(set) = formula {
            return Program::of_set(set, order);
        }
        let mut program = Program {
            code: SmallVec::new(),
            cuts: SmallVec::new(),
            tests: Box::default(),
            fused: None,
            order,
        };
        let mut tests = Vec::new();
        program.emit(formula, &mut tests);
        Program { tests: tests.into(), ..program }
    }

    fn emit(&mut self, formula: Formula, tests: &mut Vec<Test>) {
        let (parts, join) = match formula {
            Formula::Set(set) => return self.emit_set(set),
            Formula::Test(test) => {
                self.code.push(Instruction::Test(tests.len() as u32));
                return tests.push(test);
            }
            Formula::Not(inner) => {
                self.emit(*inner, tests);
                return self.code.push(Instruction::Not);
            }
            Formula::All(parts) => (parts, Instruction::And),
            Formula::Any(parts) => (parts, Instruction::Or),
        };
        for (index, part) in parts.into_iter().enumerate() {
            self.emit(part, tests);
            if index > 0 {
                self.code.push(join);
            }
        }
    }

    fn emit_set(&mut self, set: Cuts) {
        let start = self.cuts.len() as u32;
        self.cuts.extend(set.into_cuts());
        let end = self.cuts.len() as u32;
        if !(1..=MOST_RANGES).contains(&((end - start) / 2)) {
            return self.code.push(Instruction::Table { start, end });
        }
        for at in (start..end).step_by(2) {
            self.code.push(Instruction::Range(at));
            if at > start {
                self.code.push(Instruction::Or);
            }
        }
    }
}

impl Fused {
    #[inline(always)]
    fn of(cuts: &[Cut]) -> Option<Fused> {
        let (mut bounds, mut ties) = ([Cut::END.key(); 6], [Cut::END.key(); 2]);
        for (index, cut) in cuts.iter().enumerate() {
            *bounds.get_mut(index)? = cut.key();
            if !cut.is_sharp() {
                *ties.iter_mut().find(|tie| [cut.key(), Cut::END.key()].contains(tie))? = cut.key();
            }
        }
        let [a, b, c, d, e, f] = bounds;
        Some(Fused { ranges: [[a, b - a], [c, d - c], [e, f - e]], ties })
    }
}

impl VersionSet {
    /// Bytecode that matches the set's members, for a [`VersionList`](crate::VersionList).
    pub fn compile(&self) -> Program {
        Program::compile(Formula::Set(self.cuts().clone()), self.universe().order())
    }
}
