//! The bytecode and its evaluators. The machine knows no dialect.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod batch;
mod compile;
mod disassemble;
mod kernel;
mod portable;
#[cfg(test)]
mod tests;

use smallvec::SmallVec;

pub(crate) use self::batch::{BLOCK, Mask, Ones, ones};
pub(crate) use self::kernel::{Kernel, UNREAD};
use crate::set::{Cut, Test};
use crate::version::Version;

/// Compiled bytecode that tells which versions match.
///
/// Every [`Constraint`](crate::Constraint) holds one, and
/// [`VersionSet::compile`](crate::VersionSet::compile) makes one. `Display` disassembles it, in a
/// form that is for people and may change.
#[derive(Clone, Debug)]
pub struct Program {
    code: SmallVec<[Instruction; 4]>,
    /// The constant pool. Instructions refer to rising runs of it.
    cuts: SmallVec<[Cut; 4]>,
    tests: Box<[Test]>,
}

/// The machine has a stack of truth values, and a program leaves its answer on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instruction {
    /// Pushes whether the version lies between this cut and the next.
    Range(u32),
    /// Pushes whether the version lies in one of the intervals of the cuts `start..end`.
    Table {
        start: u32,
        end: u32,
    },
    /// Pushes whether this test holds.
    Test(u32),
    Not,
    And,
    Or,
}

impl Program {
    /// Whether `version` matches. This never allocates.
    #[inline]
    pub fn matches(&self, version: &Version) -> bool {
        self.run(version.key(), || version.bytes())
    }

    /// The scalar evaluator. Its stack is the bits of a register.
    #[inline]
    pub(crate) fn run<'a>(&self, key: u64, text: impl Fn() -> &'a [u8] + Copy) -> bool {
        let cuts = self.cuts.as_slice();
        let mut stack: u64 = 0;
        for &instruction in self.code.as_slice() {
            stack = match instruction {
                Instruction::Range(at) => {
                    let (low, high) = (&cuts[at as usize], &cuts[at as usize + 1]);
                    stack << 1 | u64::from(low.is_below(key, text) & !high.is_below(key, text))
                }
                Instruction::Table { start, end } => {
                    stack << 1 | u64::from(within(&cuts[start as usize..end as usize], key, text))
                }
                Instruction::Test(at) => stack << 1 | u64::from(self.tests[at as usize].holds(text())),
                Instruction::Not => stack ^ 1,
                Instruction::And => stack >> 1 & (stack | !1),
                Instruction::Or => stack >> 1 | (stack & 1),
            };
        }
        stack & 1 == 1
    }

    /// The cuts that open and close the matching versions, unless the program has tests.
    pub(crate) fn intervals(&self) -> Option<&[Cut]> {
        self.tests.is_empty().then_some(&self.cuts)
    }
}

impl AsRef<Program> for Program {
    fn as_ref(&self) -> &Program {
        self
    }
}

/// Whether an odd number of the rising `cuts` lie below the version.
#[inline]
fn within<'a>(cuts: &[Cut], key: u64, text: impl Fn() -> &'a [u8] + Copy) -> bool {
    let lower_keys = cuts.partition_point(|cut| cut.key() < key);
    let tied = &cuts[lower_keys..];
    let passed = match tied.first() {
        Some(cut) if cut.key() == key => tied.partition_point(|cut| cut.is_below(key, text)),
        _ => 0,
    };
    (lower_keys + passed) % 2 == 1
}
