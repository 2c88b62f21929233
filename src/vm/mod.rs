//! The bytecode and its evaluators. The machine knows no dialect.
//!
//! A formula goes in, and a [`Program`] comes out that says whether a version's 64-bit key matches. `^1.2`
//! compiles to one `range` instruction between two cuts. Nearly every program is one set like that, so its
//! instructions are not stored but follow from its cuts, and up to three ranges run *fused*, as one
//! expression. Only a formula with a test of text needs the interpreter.
//!
//! compile.rs makes a program, and disassemble.rs prints it. This file runs it for one version, and batch.rs
//! for a block of keys, with tails.rs for keys that tie. The inner loops, which also read text into keys, are
//! the *kernels*. kernel.rs chooses between portable.rs, avx2.rs, avx512.rs and neon.rs, and rows.rs,
//! shapes.rs and labelled.rs are what those share.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
#[allow(unsafe_code)]
mod avx512;
mod batch;
mod block;
mod compile;
mod disassemble;
mod kernel;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_endian = "little", target_feature = "neon")
))]
mod labelled;
#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
#[allow(unsafe_code)]
mod neon;
mod portable;
mod rows;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_endian = "little", target_feature = "neon")
))]
mod shapes;
mod tails;
#[cfg(test)]
mod tests;

use smallvec::SmallVec;

pub(crate) use self::block::{BLOCK, Mask, Ones, UNREAD, each, ones};
pub(crate) use self::kernel::Kernel;
pub(crate) use self::rows::Rows;
pub(crate) use self::tails::Tails;
use crate::order::Order;
use crate::set::{Cut, Test};
use crate::version::Version;

/// Compiled bytecode that tells which versions match.
///
/// Every [`Constraint`](crate::Constraint) holds one, and
/// [`VersionSet::compile`](crate::VersionSet::compile) makes one. `Display` disassembles it, in a
/// form that is for people and may change.
#[derive(Clone, Debug)]
pub struct Program {
    /// The constant pool. Instructions refer to rising runs of it.
    cuts: SmallVec<[Cut; 4]>,
    /// A program that is one set has none, since its instructions follow from its cuts.
    logic: Option<Box<Logic>>,
    fused: Option<Fused>,
    order: Order,
}

#[derive(Clone, Debug, Default)]
struct Logic {
    code: Vec<Instruction>,
    tests: Vec<Test>,
}

/// A program of SemVer with up to three ranges, as nearly all are, which needs no dispatch.
#[derive(Clone, Copy, Debug)]
struct Fused {
    /// Each range's first key and its width, filled up with empty ranges.
    ranges: [[u64; 2]; 3],
    /// The keys of the cuts that a version may tie with, filled up with a key that no version has.
    ties: [u64; 2],
}

impl Fused {
    /// It is `None` for a tie. Whether a version matches is unpredictable, so no branch depends on it.
    #[inline]
    fn answer(&self, key: u64) -> Option<bool> {
        if (key == self.ties[0]) | (key == self.ties[1]) {
            return None;
        }
        let holds = |[start, width]: [u64; 2]| key.wrapping_sub(start) < width;
        Some(holds(self.ranges[0]) | holds(self.ranges[1]) | holds(self.ranges[2]))
    }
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
    /// Whether `version` matches. See [`Constraint::matches`](crate::Constraint::matches).
    #[inline]
    pub fn matches(&self, version: &Version) -> bool {
        let answer =
            self.fused.as_ref().filter(|_| version.is_semver()).and_then(|it| it.answer(version.key()));
        answer.unwrap_or_else(|| self.matches_unfused(version))
    }

    /// It stays out of line, so that `matches` is small enough for its callers' loops.
    #[inline(never)]
    fn matches_unfused(&self, version: &Version) -> bool {
        if version.order() == self.order {
            self.run_unfused(version.key(), || version.bytes())
        } else {
            self.matches_across_orders(version)
        }
    }

    #[cold]
    fn matches_across_orders(&self, version: &Version) -> bool {
        version.in_order(self.order).is_some_and(|version| self.matches_unfused(&version))
    }

    /// For the key and text of a version in the program's order.
    #[inline]
    pub(crate) fn run<'a>(&self, key: u64, text: impl Fn() -> &'a [u8] + Copy) -> bool {
        self.fused.as_ref().and_then(|fused| fused.answer(key)).unwrap_or_else(|| self.run_unfused(key, text))
    }

    #[inline]
    fn run_unfused<'a>(&self, key: u64, text: impl Fn() -> &'a [u8] + Copy) -> bool {
        match &self.logic {
            _ if self.fused.is_some() => settle(&self.cuts, key, text()),
            None => within(&self.cuts, key, text),
            Some(logic) => self.interpret(logic, key, text()),
        }
    }

    /// The stack is the bits of a register.
    #[inline(never)]
    fn interpret(&self, logic: &Logic, key: u64, text: &[u8]) -> bool {
        let text = || text;
        let cuts = self.cuts.as_slice();
        let mut stack: u64 = 0;
        for &instruction in &logic.code {
            stack = match instruction {
                Instruction::Range(at) => {
                    let (low, high) = (&cuts[at as usize], &cuts[at as usize + 1]);
                    stack << 1 | u64::from(low.is_below(key, text) & !high.is_below(key, text))
                }
                Instruction::Table { start, end } => {
                    stack << 1 | u64::from(within(&cuts[start as usize..end as usize], key, text))
                }
                Instruction::Test(at) => stack << 1 | u64::from(logic.tests[at as usize].holds(text())),
                Instruction::Not => stack ^ 1,
                Instruction::And => stack >> 1 & (stack | !1),
                Instruction::Or => stack >> 1 | (stack & 1),
            };
        }
        stack & 1 == 1
    }

    /// Which of the three evaluators runs this program for one version, in words.
    pub(crate) fn way(&self) -> &'static str {
        match (&self.logic, &self.fused) {
            (Some(_), _) => "The interpreter runs this program, one instruction at a time.",
            (None, Some(_)) => {
                "This program is one set, so its instructions are implied and run fused, as one expression."
            }
            (None, None) => {
                "This program is one set, so its instructions are implied and run as a binary search among its cuts."
            }
        }
    }

    pub(crate) fn order(&self) -> Order {
        self.order
    }

    /// The cuts that open and close the matching versions, unless the program has tests.
    pub(crate) fn intervals(&self) -> Option<&[Cut]> {
        self.logic.is_none().then_some(&self.cuts)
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
    let passed = cuts.partition_point(|cut| cut.key() <= key);
    if cuts.get(passed.saturating_sub(1)).is_some_and(|cut| !cut.is_sharp() && cut.key() == key) {
        return settle(&cuts[..passed], key, text());
    }
    passed % 2 == 1
}

/// As [`within`], for a version that ties with a cut. A binary search may try a cut twice, so a few
/// are tried in turn.
#[cold]
fn settle(cuts: &[Cut], key: u64, text: &[u8]) -> bool {
    let is_below = |cut: &Cut| cut.is_below(key, || text);
    let passed = if cuts.len() > 8 {
        cuts.partition_point(is_below)
    } else {
        cuts.iter().take_while(|cut| is_below(cut)).count()
    };
    passed % 2 == 1
}
