//! The lists and constraints that are measured.

use std::path::PathBuf;

use fastrand::Rng;
use semvm::Dialect;

pub const LENGTH: usize = 1_000_000;

/// A million versions, a line each.
pub struct List {
    pub name: &'static str,
    pub text: String,
}

/// Draws from the samples in corpus/versions, or from those in `$SEMVM_VERSIONS`. All but the last have repeats.
pub fn lists() -> [List; 4] {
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
        List { name: "distinct", text: renumbered(&npm) },
    ]
}

/// A million plain versions, with none twice.
pub fn distinct() -> Vec<String> {
    let mut all: Vec<String> =
        (0..LENGTH).map(|n| format!("{}.{}.{}", n / 10_000, n / 100 % 100, n % 100)).collect();
    Rng::with_seed(2).shuffle(&mut all);
    all
}

/// A million versions of another order, [`renumbered`]. The real ones are the words of the files in
/// `$SEMVM_ORDERS` that start with the ecosystem's name, or else of the cases in corpus/orders.
pub fn of_order(dialect: Dialect) -> String {
    let (folder, name) = match (std::env::var_os("SEMVM_ORDERS"), dialect) {
        (Some(folder), Dialect::Gem) => (folder.into(), "rubygems"),
        (Some(folder), _) => (folder.into(), dialect.name()),
        (None, _) => (root().join("corpus/orders"), dialect.name()),
    };
    let files = std::fs::read_dir::<PathBuf>(folder).expect("a folder").map(|file| file.expect("a file"));
    let files = files.filter(|file| file.file_name().to_string_lossy().starts_with(name));
    let text: String = files.map(|file| std::fs::read_to_string(file.path()).expect("versions")).collect();
    let is_version = |word: &&str| {
        word.starts_with(|c: char| c.is_ascii_digit())
            && word.contains('.')
            && !word.contains(',')
            && dialect.parse_version(word).is_ok()
    };
    let mut words: Vec<&str> = text.split([' ', '"', '\n', '\r']).filter(is_version).collect();
    words.sort_unstable();
    renumbered(&words)
}

/// A million lines with none twice. Each is a real version in which up to three first numbers have given
/// way to one of [`distinct`].
fn renumbered(words: &[&str]) -> String {
    let mut rng = Rng::with_seed(1);
    let renumbered = |numbers: &String| {
        let word = words[rng.usize(..words.len())];
        let (epoch, rest) = word.split_at(word.find([':', '!']).map_or(0, |at| at + 1));
        let digits = |text: &'_ str| text.bytes().take_while(u8::is_ascii_digit).count();
        let next = |end: usize, _| match rest[end..].strip_prefix('.').map(digits) {
            Some(length @ 1..) => end + 1 + length,
            _ => end,
        };
        format!("{epoch}{numbers}{}\n", &rest[(0..2).fold(digits(rest), next)..])
    };
    distinct().iter().map(renumbered).collect()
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
