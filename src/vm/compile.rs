//! From a formula to bytecode.

use smallvec::SmallVec;

use super::{Fused, Instruction, Program};
use crate::order::Order;
use crate::set::{Cut, Cuts, Formula, Test, VersionSet};

/// Beyond this many intervals, a search beats trying each.
const MOST_RANGES: u32 = 3;

impl Program {
    /// The stack gets no deeper than the formula. Only sets nest deeply, and they are folded.
    pub(crate) fn compile(formula: Formula, order: Order) -> Program {
        let mut program = Program {
            code: SmallVec::new(),
            cuts: SmallVec::new(),
            tests: Box::default(),
            fused: None,
            order,
        };
        let mut tests = Vec::new();
        program.emit(formula, &mut tests);
        program.fused = tests.is_empty().then(|| Fused::of(&program.cuts)).flatten();
        program.tests = tests.into();
        program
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
        if start == 0 {
            self.cuts = set.into_cuts();
        } else {
            self.cuts.extend(set.into_cuts());
        }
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
    fn of(cuts: &[Cut]) -> Option<Fused> {
        let mut blunt = cuts.iter().filter(|cut| !cut.is_sharp()).map(Cut::key);
        let ties = [(); 2].map(|()| blunt.next().unwrap_or(Cut::END.key()));
        let bounds = std::array::from_fn(|index| cuts.get(index).map_or(Cut::END.key(), Cut::key));
        (cuts.len() <= bounds.len() && blunt.all(|key| ties.contains(&key))).then_some(Fused { bounds, ties })
    }
}

impl VersionSet {
    /// Bytecode that matches the set's members, for a [`VersionList`](crate::VersionList).
    pub fn compile(&self) -> Program {
        Program::compile(Formula::Set(self.cuts().clone()), self.universe().order())
    }
}
