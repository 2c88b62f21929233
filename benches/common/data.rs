//! The lists and constraints that are measured.

use std::path::PathBuf;

use fastrand::Rng;

pub const LENGTH: usize = 1_000_000;

/// A million versions, a line each.
pub struct List {
    pub name: &'static str,
    pub text: String,
}

/// Draws from the samples in corpus/versions, or from those in `$SEMVM_VERSIONS`.
pub fn lists() -> [List; 3] {
    let folder =
        std::env::var_os("SEMVM_VERSIONS").map_or_else(|| root().join("corpus/versions"), PathBuf::from);
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).expect("a list of versions");
    let (npm, go) = (read("npm.txt"), read("go.txt"));
    let (npm, go): (Vec<&str>, Vec<&str>) = (npm.lines().collect(), go.lines().collect());
    let (prereleases, releases): (Vec<&str>, Vec<&str>) = npm.iter().partition(|line| line.contains('-'));

    let mut rng = Rng::with_seed(1);
    let mut draw = |name: &'static str, pools: &[&[&str]]| {
        let line = |_| {
            let pool = pools[rng.usize(..pools.len())];
            format!("{}\n", pool[rng.usize(..pool.len())])
        };
        List { name, text: (0..LENGTH).map(line).collect() }
    };
    [
        draw("npm", &[&npm]),
        draw("Go", &[&go]),
        draw("40% pre", &[&prereleases, &prereleases, &releases, &releases, &releases]),
    ]
}

pub fn root() -> PathBuf {
    env!("CARGO_MANIFEST_DIR").into()
}

/// In npm's syntax.
pub fn constraints() -> [(&'static str, String); 3] {
    let branch = |index: u32| format!(">={0}.{1}.0 <{0}.{1}.{2}", index / 4, index % 4 * 2, 3 + index % 7);
    let advisory: Vec<String> = (0..20).map(branch).collect();
    [
        ("range", ">=1.2.3 <2.0.0".to_owned()),
        ("prereleases", ">=1.0.0-beta.2 <2.0.0-rc.1".to_owned()),
        ("advisory", advisory.join(" || ")),
    ]
}

/// Constraints such as package.json files hold.
pub fn many_constraints(count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(2);
    let one = |_| {
        let (major, minor, patch) = (rng.u32(..8), rng.u32(..12), rng.u32(..10));
        match rng.u8(..4) {
            0 => format!("~{major}.{minor}.{patch}"),
            1 => format!(">={major}.{minor}.{patch} <{}.0.0", major + rng.u32(1..4)),
            _ => format!("^{major}.{minor}.{patch}"),
        }
    };
    (0..count).map(one).collect()
}
