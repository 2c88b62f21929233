//! From a formula to bytecode.
//!
//! The cuts of each set go into the program's constant pool. A set of up to three intervals becomes `range`
//! instructions joined by `or`, a larger one a `table`, and the logic of a formula follows its operands, as
//! on any stack machine.

use smallvec::SmallVec;

use super::{Fused, Instruction, Logic, Program};
use crate::order::Order;
use crate::set::{Cut, Cuts, Formula, VersionSet};

/// Beyond this many intervals, a search beats trying each.
const MOST_RANGES: u32 = 3;

impl Program {
    /// Nearly every formula is one set, which is compiled in one step.
    #[inline(always)]
    pub(crate) fn of_set(set: Cuts, order: Order) -> Program {
        let fused = (order == Order::SemVer).then(|| Fused::of(set.as_slice())).flatten();
        Program { fused, cuts: set.into_cuts(), logic: None, order }
    }

    /// SemVer's releases from one key to below another.
    #[inline(always)]
    pub(crate) fn of_releases(low: u64, high: u64) -> Program {
        let fused =
            Fused { ranges: [[low, high.saturating_sub(low)], [0; 2], [0; 2]], ties: [Cut::END.key(); 2] };
        Program {
            fused: Some(fused),
            cuts: Cuts::of_keys(low, high).into_cuts(),
            logic: None,
            order: Order::SemVer,
        }
    }

    /// The stack gets no deeper than the formula. Only sets nest deeply, and they are folded.
    pub(crate) fn compile(formula: Formula, order: Order) -> Program {
        if let Formula::Set(set) = formula {
            return Program::of_set(set, order);
        }
        let (mut logic, mut cuts) = (Logic::default(), SmallVec::new());
        logic.emit(formula, &mut cuts);
        Program { cuts, logic: Some(Box::new(logic)), fused: None, order }
    }
}

impl Logic {
    fn emit(&mut self, formula: Formula, cuts: &mut SmallVec<[Cut; 4]>) {
        let (parts, join) = match formula {
            Formula::Set(set) => {
                let start = cuts.len();
                cuts.extend(set.into_cuts());
                return self.emit_set(start as u32, cuts.len() as u32);
            }
            Formula::Test(test) => {
                self.code.push(Instruction::Test(self.tests.len() as u32));
                return self.tests.push(test);
            }
            Formula::Not(inner) => {
                self.emit(*inner, cuts);
                return self.code.push(Instruction::Not);
            }
            Formula::All(parts) => (parts, Instruction::And),
            Formula::Any(parts) => (parts, Instruction::Or),
        };
        for (index, part) in parts.into_iter().enumerate() {
            self.emit(part, cuts);
            if index > 0 {
                self.code.push(join);
            }
        }
    }

    /// The instructions for the set with the cuts `start..end`.
    pub(super) fn emit_set(&mut self, start: u32, end: u32) {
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
