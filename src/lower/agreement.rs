//! The two readers that do without pest, against the grammar and the general way.

use crate::set::{Cuts, Formula};
use crate::syntax::{parse, parse_by_grammar};
use crate::{Dialect, Options};

/// Panics unless every dialect gets the grammar's very tree and problems, from which alone its
/// answers and errors are made, and the quick way gives the general one's cuts. It says whether any
/// took the quick way.
#[allow(unreachable_pub)]
pub fn assert_readers_agree(text: &str) -> bool {
    let (mut is_quick, mut styles) = (false, Vec::new());
    for &dialect in Dialect::ALL {
        if !styles.contains(&dialect.style()) {
            styles.push(dialect.style());
            let [ours, grammars] = [parse, parse_by_grammar].map(|read| {
                let mut problems = Vec::new();
                (read(text, dialect.style(), &mut problems), format!("{problems:?}"))
            });
            assert_eq!(ours, grammars, "{dialect} {text:?}");
        }
        let mut cuts = Cuts::none();
        if (dialect.rules().meaning.quick)(text, &mut cuts).is_some() {
            // The debug form also has the spelling of each bound.
            let general = dialect.read(text, Options::new()).ok();
            assert_eq!(
                format!("{:?}", Some(Formula::Set(cuts))),
                format!("{general:?}"),
                "{dialect} {text:?}"
            );
            is_quick = true;
        }
    }
    is_quick
}

#[cfg(test)]
mod tests {
    use std::path::{Path, PathBuf};

    use fastrand::Rng;

    use super::assert_readers_agree;
    use crate::testing::pick;

    #[test]
    fn all_readers_agree_on_random_text() {
        const OPERATORS: &[&str] = &["", "", "^", "~", "~>", ">=", ">", "<", "<=", "=", "!=", "= ", ">=  "];
        const PARTS: &[&str] =
            &["0", "0", "1", "1", "1", "2", "9999", "x", "*", "X", "07", "32767", "9999999999999999999"];
        const LABELS: &[&str] =
            &["", "", "", "", "-rc.1", "-0", "-rc", "-rc.0", "-01", "--", "-1.x", "+b-1", "-a+b.c"];
        const JOINTS: &[&str] = &[" ", " ", " ", ",", " , ", "||", " || ", " - ", " -", "-"];
        const NOISE: &[&str] = &[
            "", " ", ".", "-", "+", "v", "|", ",", "=", "<", "!", "(", "&&", "~", "*", "a", "9", "\t", "\0",
            "–",
        ];
        let (mut rng, mut quick) = (Rng::with_seed(8), 0);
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
            quick += usize::from(assert_readers_agree(&text));
        }
        assert!(quick > 3000, "{quick}");
    }

    #[test]
    fn all_readers_agree_on_the_corpus() {
        let own = ["expected", "generated", "found", "orders"]
            .map(|name| Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(name));
        let folders = own.into_iter().chain(std::env::var_os("SEMVM_EXTRA_CASES").map(PathBuf::from));
        let mut quick = 0;
        for file in folders.flat_map(|folder| folder.read_dir().unwrap()) {
            for line in std::fs::read_to_string(file.unwrap().path()).unwrap().lines() {
                let case: serde_json::Value = serde_json::from_str(line).unwrap();
                quick += usize::from(assert_readers_agree(case["constraint"].as_str().unwrap()));
            }
        }
        assert!(quick > 3000, "{quick}");
    }
}
