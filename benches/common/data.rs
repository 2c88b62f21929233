//! The lists and constraints that are measured.

use std::collections::HashSet;
use std::path::PathBuf;

use fastrand::Rng;
use semvm::Dialect;

pub const LENGTH: usize = 1_000_000;

/// A million versions, a line each.
pub struct List {
    pub name: &'static str,
    pub text: String,
    /// In npm's syntax: a range, one between prereleases, and an advisory of 20 branches.
    pub constraints: [(&'static str, String); 3],
}

/// A sample in corpus/versions, or in `$SEMVM_VERSIONS`.
pub fn sample(name: &str) -> String {
    let folder =
        std::env::var_os("SEMVM_VERSIONS").map_or_else(|| root().join("corpus/versions"), PathBuf::from);
    std::fs::read_to_string(folder.join(name)).expect("a list of versions")
}

/// Three lists that are drawn from the samples, with repeats, and two that have no version twice.
pub fn lists() -> [List; 5] {
    let (npm, go) = (sample("npm.txt"), sample("go.txt"));
    let (npm, go): (Vec<&str>, Vec<&str>) = (npm.lines().collect(), go.lines().collect());
    let (prereleases, releases): (Vec<&str>, Vec<&str>) = npm.iter().partition(|line| line.contains('-'));

    let mut rng = Rng::with_seed(1);
    let mut draw = |name: &'static str, pools: &[&[&str]]| {
        let line = |_| {
            let pool = pools[rng.usize(..pools.len())];
            format!("{}\n", pool[rng.usize(..pool.len())])
        };
        List { name, text: (0..LENGTH).map(line).collect(), constraints: constraints() }
    };
    [
        draw("npm", &[&npm]),
        draw("Go", &[&go]),
        draw("40% pre", &[&prereleases, &prereleases, &releases, &releases, &releases]),
        without_repeats("distinct", distinct(LENGTH, Lengths::Real)),
        without_repeats("long", distinct(LENGTH, Lengths::Any)),
    ]
}

/// How many digits the three numbers of a version have.
#[derive(Clone, Copy)]
pub enum Lengths {
    /// As in a version of the npm sample.
    Real,
    /// Each has one, two or three, all equally likely.
    Any,
}

/// Plain versions in no order, with none twice. There are only 1,000 of three digits in all, so lengths are
/// no longer drawn once half of their versions are taken.
pub fn distinct(count: usize, lengths: Lengths) -> Vec<[u32; 3]> {
    let of_line = |line: &str| -> Option<[u32; 3]> {
        let digits = line.split(['-', '+']).next()?.split('.').map(|number| number.len() as u32);
        digits
            .collect::<Vec<u32>>()
            .try_into()
            .ok()
            .filter(|all: &[u32; 3]| all.iter().all(|&digits| digits <= 3))
    };
    let mut pool: Vec<[u32; 3]> = match lengths {
        Lengths::Real => sample("npm.txt").lines().filter_map(of_line).collect(),
        Lengths::Any => (0..27).map(|n| [n / 9 + 1, n / 3 % 3 + 1, n % 3 + 1]).collect(),
    };
    let numbers = |digits: u32| if digits == 1 { 0..10 } else { 10_u32.pow(digits - 1)..10_u32.pow(digits) };
    let (mut rng, mut seen, mut taken, mut all) =
        (Rng::with_seed(2), HashSet::new(), [[[0; 4]; 4]; 4], Vec::new());
    while all.len() < count {
        let shape = pool[rng.usize(..pool.len())];
        let version = shape.map(|digits| rng.u32(numbers(digits)));
        if seen.insert(version) {
            all.push(version);
            let taken = &mut taken[shape[0] as usize][shape[1] as usize][shape[2] as usize];
            *taken += 1;
            if 2 * *taken >= shape.iter().map(|&digits| numbers(digits).len()).product::<usize>() {
                pool.retain(|other| *other != shape);
            }
        }
    }
    rng.shuffle(&mut all);
    all
}

pub fn dotted([major, minor, patch]: [u32; 3]) -> String {
    format!("{major}.{minor}.{patch}")
}

/// A million [`distinct`] releases, and the two between which the middle third of them lies.
pub fn releases() -> (Vec<String>, [String; 2]) {
    let all = distinct(LENGTH, Lengths::Any);
    let mut sorted = all.clone();
    sorted.sort_unstable();
    (all.into_iter().map(dotted).collect(), [1, 2].map(|third| dotted(sorted[third * LENGTH / 3])))
}

/// A line for each version. One in 20 gets the prerelease or build metadata of a version in the npm sample.
pub fn labelled(versions: &[[u32; 3]]) -> String {
    let (npm, mut rng) = (sample("npm.txt"), Rng::with_seed(3));
    let labels: Vec<&str> = npm.lines().filter_map(|line| Some(&line[line.find(['-', '+'])?..])).collect();
    let mut label = || if rng.u8(..20) == 0 { labels[rng.usize(..labels.len())] } else { "" };
    versions.iter().map(|&version| format!("{}{}\n", dotted(version), label())).collect()
}

/// Each of its constraints matches about a third of it.
fn without_repeats(name: &'static str, mut versions: Vec<[u32; 3]>) -> List {
    let text = labelled(&versions);
    versions.sort_unstable();
    let at = |sixtieths: usize| dotted(versions[sixtieths * versions.len() / 60]);
    let advisory: Vec<String> =
        (0..20).map(|branch| format!(">={} <{}", at(3 * branch + 1), at(3 * branch + 2))).collect();
    let constraints = [
        ("range", format!(">={} <{}", at(20), at(40))),
        ("prereleases", format!(">={}-beta.2 <{}-rc.1", at(20), at(40))),
        ("advisory", advisory.join(" || ")),
    ];
    List { name, text, constraints }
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
/// way to one of the [`releases`].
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
    releases().0.iter().map(renumbered).collect()
}

pub fn root() -> PathBuf {
    env!("CARGO_MANIFEST_DIR").into()
}

/// Those for the lists with repeats.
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
