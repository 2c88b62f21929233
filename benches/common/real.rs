//! Compiling the constraints that people write, and the lists of another order.

use std::hint::black_box;
use std::path::PathBuf;
use std::str::FromStr;

use semvm::{Constraint, Dialect, Options, VersionList};
use serde_json::Value;

use super::data::{self, LENGTH, root};
use super::{Contender, Job};

/// The valid constraints of a dialect in `$SEMVM_CONSTRAINTS`, or else in the corpus.
fn constraints(dialect: Dialect) -> Vec<String> {
    let own = ["generated", "orders"].map(|name| root().join("corpus").join(name));
    let mut folders = std::env::var_os("SEMVM_CONSTRAINTS").map(PathBuf::from).into_iter().chain(own);
    let lines =
        folders.find_map(|folder| std::fs::read_to_string(folder.join(format!("{dialect}.jsonl"))).ok());
    let lines = lines.expect("a file of cases");
    let cases = lines.lines().map(|line| serde_json::from_str::<Value>(line).expect("a case"));
    let valid = cases
        .filter(|case| case["valid"] == true && case["kind"] != "mangled" && case["options"][0].is_null());
    let mut texts: Vec<String> =
        valid.map(|case| case["constraint"].as_str().expect("a constraint").to_owned()).collect();
    let mut seen = std::collections::HashSet::new();
    texts.retain(|text| seen.insert(text.clone()));
    texts
}

/// Compiles a constraint, and marks each of [`probes`] that matches.
type Answers = fn(&str) -> Option<Vec<bool>>;

fn probes() -> impl Iterator<Item = String> {
    (0..64).map(|index| format!("{}.{}.{}", index / 16, index / 4 % 4 * 3, index % 4 * 2))
}

fn compiling<T>(name: &str, texts: &[String], compile: impl Fn(&str) -> T + 'static) -> Contender<'static> {
    let texts = texts.to_vec();
    Contender::yardstick(name, move || {
        texts.iter().for_each(|text| drop(black_box(compile(black_box(text)))))
    })
}

/// The constraints on which every peer gives semvm's answers, which must be nearly all.
fn agreed(dialect: Dialect, peers: &[Answers]) -> Vec<String> {
    let all = constraints(dialect);
    let agrees = |text: &&String| {
        let ours = Constraint::new(text, dialect).expect("a constraint");
        let expected: Option<Vec<bool>> = probes().map(|probe| ours.matches_text(&probe)).collect();
        peers.iter().all(|answers| answers(text) == expected)
    };
    let agreed: Vec<String> = all.iter().filter(agrees).cloned().collect();
    assert!(5 * agreed.len() > 4 * all.len(), "the peers agree on {} of {}", agreed.len(), all.len());
    agreed
}

pub fn compile_npm() -> Job<'static> {
    let js: Answers = |text| {
        let range = js_semver::Range::parse(text).ok()?;
        probes().map(|probe| Some(range.satisfies(&probe.parse().ok()?))).collect()
    };
    let nodejs: Answers = |text| {
        let range = nodejs_semver::Range::parse(text).ok()?;
        probes().map(|probe| Some(range.satisfies(&probe.parse().ok()?))).collect()
    };
    let texts = agreed(Dialect::Npm, &[js, nodejs]);
    let contenders = vec![
        compiling("semvm", &texts, |text| Constraint::new(text, Dialect::Npm)),
        compiling("js-semver", &texts, js_semver::Range::parse),
        compiling("nodejs-semver", &texts, |text| nodejs_semver::Range::parse(text)),
    ];
    Job { items: texts.len(), contenders }
}

/// On the constraints that js-semver can read, whatever it takes them to mean.
pub fn compile_beside_js(dialect: Dialect) -> Job<'static> {
    let mut texts = constraints(dialect);
    texts.retain(|text| js_semver::Range::parse(text).is_ok() && Constraint::new(text, dialect).is_ok());
    let ours = compiling("semvm", &texts, move |text| Constraint::new(text, dialect));
    Job {
        items: texts.len(),
        contenders: vec![ours, compiling("js-semver", &texts, js_semver::Range::parse)],
    }
}

pub fn compile_cargo() -> Job<'static> {
    let semver: Answers = |text| {
        let requirement = semver::VersionReq::parse(text).ok()?;
        probes().map(|probe| Some(requirement.matches(&probe.parse().ok()?))).collect()
    };
    let texts = agreed(Dialect::Cargo, &[semver]);
    let ours = compiling("semvm", &texts, |text| Constraint::new(text, Dialect::Cargo));
    Job { items: texts.len(), contenders: vec![ours, compiling("semver", &texts, semver::VersionReq::parse)] }
}

/// On the specifiers that both can read.
pub fn compile_pypi() -> Job<'static> {
    let (mut texts, theirs) = (constraints(Dialect::Pypi), pep440_rs::VersionSpecifiers::from_str);
    texts.retain(|text| theirs(text).is_ok() && Constraint::new(text, Dialect::Pypi).is_ok());
    let ours = compiling("semvm", &texts, |text| Constraint::new(text, Dialect::Pypi));
    Job { items: texts.len(), contenders: vec![ours, compiling("pep440_rs", &texts, theirs)] }
}

/// What requirements files mostly hold: `==`, `>=`, `~=` and a pair of bounds.
pub fn compile_everyday_pypi() -> Job<'static> {
    let mut rng = fastrand::Rng::with_seed(4);
    let specifier = |_| {
        let (major, minor, patch) = (rng.u32(..8), rng.u32(..30), rng.u32(..10));
        match rng.u8(..4) {
            0 => format!("=={major}.{minor}.{patch}"),
            1 => format!(">={major}.{minor}"),
            2 => format!("~={major}.{minor}.{patch}"),
            _ => format!(">={major}.{minor}.{patch},<{}", major + 1),
        }
    };
    let texts: Vec<String> = (0..2000).map(specifier).collect();
    let ours = compiling("semvm", &texts, |text| Constraint::new(text, Dialect::Pypi).expect("a constraint"));
    let theirs = compiling("pep440_rs", &texts, |text| {
        pep440_rs::VersionSpecifiers::from_str(text).expect("specifiers")
    });
    Job { items: texts.len(), contenders: vec![ours, theirs] }
}

/// A prepared list, and text to matches.
pub fn pypi() -> [Job<'static>; 2] {
    let text: &str = data::of_order(Dialect::Pypi).leak();
    let version = |line: &str| pep440_rs::Version::from_str(line).expect("a version");
    let (_, [low, high]) = data::releases();
    let bounds = format!(">={low},<{high}");
    let theirs = || pep440_rs::VersionSpecifiers::from_str(&bounds).expect("specifiers");
    // pep440_rs has no rule for prereleases.
    let specifiers = || {
        Constraint::with_options(&bounds, Dialect::Pypi, Options::new().include_prerelease(true))
            .expect("a constraint")
    };
    let (list, ours) = (VersionList::parse(text, Dialect::Pypi).expect("a list"), specifiers());
    let (versions, peer): (Vec<pep440_rs::Version>, _) = (text.lines().map(version).collect(), theirs());
    let prepared = vec![
        Contender::new("semvm", move || list.count(&ours) as u64),
        Contender::new("pep440_rs", move || {
            versions.iter().filter(|version| peer.contains(version)).count() as u64
        }),
    ];
    let (ours, peer) = (specifiers(), theirs());
    let from_text = vec![
        Contender::new("semvm", move || {
            ours.filter(text).map(|line| line.expect("a version").len() as u64).sum()
        }),
        Contender::new("pep440_rs", move || {
            text.lines().filter(|line| peer.contains(&version(line))).map(|line| line.len() as u64).sum()
        }),
    ];
    [prepared, from_text].map(|contenders| Job { items: LENGTH, contenders })
}
