//! Bytecode as text.

use std::fmt;

use super::{Instruction, Logic, Program};
use crate::set::Test;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut implied = Logic::default();
        implied.emit_set(0, self.cuts.len() as u32);
        let logic = self.logic.as_deref().unwrap_or(&implied);
        for (address, instruction) in logic.code.iter().enumerate() {
            write!(f, "{address:>3}  ")?;
            match *instruction {
                Instruction::Range(at) => writeln!(f, "range  c{at} c{}", at + 1),
                Instruction::Table { start, end } if start == end => writeln!(f, "table  (empty)"),
                Instruction::Table { start, end } => writeln!(f, "table  c{start}..c{}", end - 1),
                Instruction::Test(at) => match &logic.tests[at as usize] {
                    Test::MinorAtMost(most) => writeln!(f, "test   minor <= {most}"),
                    Test::PrereleaseIs(label) => writeln!(f, "test   prerelease = {label}"),
                    Test::BuildIs(label) => writeln!(f, "test   build = {label}"),
                    Test::TextStarts(text, goes_on) => {
                        writeln!(f, "test   text == {text}{}", if *goes_on { "..." } else { "" })
                    }
                    Test::TextIs(text) => writeln!(f, "test   text = {text}"),
                },
                Instruction::Not => writeln!(f, "not"),
                Instruction::And => writeln!(f, "and"),
                Instruction::Or => writeln!(f, "or"),
            }?;
        }
        for (index, cut) in self.cuts.iter().enumerate() {
            let ties = if cut.is_sharp() { "" } else { " (ties go to the text)" };
            writeln!(f, "{:>3}  {:#018x}  {cut}{ties}", format!("c{index}"), cut.key())?;
        }
        Ok(())
    }
}
