//! The test that the shortcuts agree with the general way: the direct reader with the pest grammar, and
//! [`fold`](super::fold) with lowering a tree. Seeded tests and the fuzz target `readers` both call it.

use crate::set::Formula;
use crate::syntax::{parse_by_grammar, parse_directly};
use crate::{Dialect, Options};

/// Panics unless each tree of the direct reader is the grammar's very tree, from which alone answers and
/// errors are made, and each fold gives the general way's cuts. For each dialect, it says whether the text
/// was read directly, and whether it was folded.
#[allow(unreachable_pub)]
pub fn assert_readers_agree(text: &str) -> Vec<[bool; 2]> {
    let mut styles = Vec::new();
    let ways = |&dialect: &Dialect| {
        let direct = parse_directly(text, dialect.style());
        if direct.is_some() && !styles.contains(&dialect.style()) {
            styles.push(dialect.style());
            let mut problems = Vec::new();
            assert_eq!(direct, parse_by_grammar(text, dialect.style(), &mut problems), "{dialect} {text:?}");
            assert!(problems.is_empty(), "{dialect} {text:?}");
        }
        let folded = (dialect.rules().meaning.fold)(text).map(|folded| Formula::Set(folded.into_cuts()));
        if folded.is_some() {
            // The debug form also has the spelling of each bound.
            let general = dialect.read(text, Options::new()).ok();
            assert_eq!(format!("{folded:?}"), format!("{general:?}"), "{dialect} {text:?}");
        }
        [direct.is_some(), folded.is_some()]
    };
    Dialect::ALL.iter().map(ways).collect()
}

#[cfg(test)]
mod tests {
    use std::path::{Path, PathBuf};

    use fastrand::Rng;

    use super::assert_readers_agree;
    use crate::Dialect;
    use crate::testing::pick;

    /// So that no dialect passes by giving up on everything.
    fn assert_all_were_tried(ways: &[Vec<[bool; 2]>]) {
        for (index, dialect) in Dialect::ALL.iter().enumerate() {
            let [direct, folded] = [0, 1].map(|way| ways.iter().filter(|ways| ways[index][way]).count());
            let has_fold = (dialect.rules().meaning.fold)(">=1.0.0").is_some();
            assert!(direct > 3000 && (folded > 300 || !has_fold), "{dialect} {direct} {folded}");
        }
    }

    #[test]
    fn the_readers_agree_on_random_words_and_intervals() {
        const PIECES: &[&str] = &[
            "1", "1", "1.0", "2.*", "*", "a", "as", "1:2~rc^1", "1!", "@dev", "-", " - ", " ", " ", ",", ",",
            ", ", "|", "||", "[", "]", "(", ")", "=", "==", ">", ">=", "<", "~", "^", "!", "&&", "'", ";",
        ];
        let (mut rng, mut direct) = (Rng::with_seed(9), 0);
        for _ in 0..60_000 {
            let inner: String = (0..rng.usize(..6)).map(|_| pick(&mut rng, PIECES)).collect();
            let [open, close] =
                pick(&mut rng, &[["", ""], ["", ""], ["[", "]"], ["[", ")"], ["(", "]"], ["(", ")"]]);
            direct += usize::from(
                assert_readers_agree(&format!("{open}{inner}{close}"))[Dialect::Maven as usize][0],
            );
        }
        assert!(direct > 3000, "{direct}");
        assert_readers_agree(&format!("1{}", "!".repeat(80)));
    }

    #[test]
    fn all_readers_agree_on_random_text() {
        const OPERATORS: &[&str] = &["", "", "^", "~", "~>", ">=", ">", "<", "<=", "=", "!=", "= ", ">=  "];
        const PARTS: &[&str] =
            &["0", "0", "1", "1", "1", "2", "9999", "x", "*", "X", "07", "32767", "9999999999999999999"];
        const LABELS: &[&str] =
            &["", "", "", "", "-rc.1", "-0", "-rc", "-rc.0", "-01", "--", "-1.x", "+b-1", "-a+b.c"];
        const JOINTS: &[&str] = &[" ", " ", " ", ",", " , ", "||", " || ", " - ", " -", "-", " && "];
        const NOISE: &[&str] = &[
            "", " ", ".", "-", "+", "v", "|", ",", "=", "<", "!", "(", "&&", "~", "*", "a", "9", "\t", "\0",
            "–",
        ];
        let (mut rng, mut ways) = (Rng::with_seed(8), Vec::new());
        for _ in 0..40_000 {
            let mut text = String::from(pick(&mut rng, &["", "", " "]));
            let kinds = pick(&mut rng, &[3, 3, 7, PARTS.len()]);
            for left in (0..rng.usize(1..4)).rev() {
                let parts: Vec<&str> = (0..pick(&mut rng, &[1, 2, 3, 3, 3, 3, 3, 3, 4]))
                    .map(|_| pick(&mut rng, &PARTS[..kinds]))
                    .collect();
                text.extend([
                    pick(&mut rng, OPERATORS),
                    pick(&mut rng, &["", "", "v"]),
                    &parts.join("."),
                    pick(&mut rng, LABELS),
                ]);
                text.push_str(if left > 0 { pick(&mut rng, JOINTS) } else { "" });
            }
            if rng.u8(..4) == 0 {
                let at = rng.usize(..=text.len());
                text.replace_range(at..(at + rng.usize(..2)).min(text.len()), pick(&mut rng, NOISE));
            }
            ways.push(assert_readers_agree(&text));
        }
        assert_all_were_tried(&ways);
    }

    #[test]
    fn all_readers_agree_on_specifiers() {
        const OPERATORS: &[&str] =
            &["==", "==", ">=", ">=", "<", "<", "~=", ">", "<=", "!=", "===", "=", ">= "];
        const NUMBERS: &[&str] = &["0", "0", "1", "1", "2", "9", "99", "103", "104", "4199", "4200", "01"];
        const ENDINGS: &[&str] = &["", "", "", "", "", "", ".*", ".*", ".x", ".*.*", "rc1", "+a", "-1"];
        let (mut rng, mut folded) = (Rng::with_seed(10), 0);
        for _ in 0..20_000 {
            let (count, joint) = (rng.usize(1..3), pick(&mut rng, &[",", ", ", " , ", " "]));
            let specifier = |_| {
                let numbers: Vec<&str> = (0..rng.usize(1..6)).map(|_| pick(&mut rng, NUMBERS)).collect();
                [pick(&mut rng, OPERATORS), &numbers.join("."), pick(&mut rng, ENDINGS)].concat()
            };
            let text = (0..count).map(specifier).collect::<Vec<String>>().join(joint);
            folded += usize::from(assert_readers_agree(&text)[Dialect::Pypi as usize][1]);
        }
        assert!(folded > 1500, "{folded}");
    }

    #[test]
    fn all_readers_agree_on_the_corpus() {
        let own = ["expected", "generated", "found", "orders"]
            .map(|name| Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(name));
        let folders = own.into_iter().chain(std::env::var_os("SEMVM_EXTRA_CASES").map(PathBuf::from));
        let mut ways = Vec::new();
        for file in folders.flat_map(|folder| folder.read_dir().unwrap()) {
            for line in std::fs::read_to_string(file.unwrap().path()).unwrap().lines() {
                let case: serde_json::Value = serde_json::from_str(line).unwrap();
                ways.push(assert_readers_agree(case["constraint"].as_str().unwrap()));
            }
        }
        assert_all_were_tried(&ways);
    }
}
