//! Reading case files, for the tests that run over the corpus.
#![allow(dead_code, unreachable_pub)]

use std::path::{Path, PathBuf};

use semvm::{Constraint, Dialect, Options, Version};
use serde_json::Value;

#[derive(Debug)]
pub struct Case {
    pub dialect: Dialect,
    pub constraint: String,
    pub options: Options,
    pub versions: Vec<String>,
    /// Absent for a case in the default reading.
    pub kind: Option<String>,
    /// Absent if the constraint is refused.
    pub matches: Option<String>,
}

impl Case {
    pub fn parse(&self, bug_compatible: bool) -> Result<Constraint, semvm::Error> {
        Constraint::with_options(&self.constraint, self.dialect, self.options.bug_compatible(bug_compatible))
    }

    pub fn answer(&self, bug_compatible: bool) -> Option<String> {
        let constraint = self.parse(bug_compatible).ok()?;
        let mark = |text: &String| match constraint.parse_version(text) {
            Ok(version) if constraint.matches(&version) => '1',
            Ok(_) => '0',
            Err(_) => '-',
        };
        Some(self.versions.iter().map(mark).collect())
    }

    pub fn valid_versions(&self) -> Vec<Version> {
        self.versions.iter().filter_map(|text| self.dialect.parse_version(text).ok()).collect()
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every case in corpus/, and in the folder that `SEMVM_EXTRA_CASES` names.
pub fn cases() -> Vec<Case> {
    let own = ["expected", "generated", "found", "orders"].map(|name| root().join("corpus").join(name));
    let folders = own.into_iter().chain(std::env::var_os("SEMVM_EXTRA_CASES").map(PathBuf::from));
    let mut files: Vec<PathBuf> =
        folders.flat_map(|folder| folder.read_dir().unwrap()).map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let texts: Vec<String> = files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let cases: Vec<Case> = texts.iter().flat_map(|text| text.lines()).map(case).collect();
    assert!(cases.len() > 12_000);
    cases
}

fn case(line: &str) -> Case {
    let json: Value = serde_json::from_str(line).unwrap();
    let text = |key: &str| json[key].as_str().map(str::to_owned);
    let texts =
        |key: &str| json[key].as_array().into_iter().flatten().map(|item| item.as_str().unwrap().to_owned());
    Case {
        dialect: text("dialect").unwrap().parse().unwrap(),
        constraint: text("constraint").unwrap(),
        options: Options::new()
            .with_names(texts("options").collect::<Vec<_>>().iter().map(String::as_str))
            .unwrap(),
        versions: texts("versions").collect(),
        kind: text("kind"),
        matches: (json["valid"] == true).then(|| text("matches").unwrap()),
    }
}

/// Fails with the shortest of `failures`, if there are any.
#[track_caller]
pub fn assert_none(mut failures: Vec<String>) {
    failures.sort_by_key(String::len);
    assert!(
        failures.is_empty(),
        "{} failures:\n{}",
        failures.len(),
        failures[..failures.len().min(25)].join("\n")
    );
}

/// Applies `check` to each item on all cores, and fails with the shortest complaints.
#[track_caller]
pub fn check_all<T: Sync>(items: &[T], check: impl Fn(&T) -> Result<(), String> + Sync) {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let check = &check;
    assert_none(std::thread::scope(|scope| {
        let share = |first: usize| {
            move || {
                items
                    .iter()
                    .skip(first)
                    .step_by(threads)
                    .filter_map(|item| check(item).err())
                    .collect::<Vec<_>>()
            }
        };
        let workers: Vec<_> = (0..threads).map(|first| scope.spawn(share(first))).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    }));
}

/// Returns an error from the enclosing function unless the condition holds.
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err(format!($($message)*));
        }
    };
}

/// A folder of data that may not be redistributed, within the one that `SEMVM_EXTRA_DATA` names.
pub fn extra(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("SEMVM_EXTRA_DATA").expect("SEMVM_EXTRA_DATA is set")).join(name)
}

/// Whether the constraint has the one limit of sets that semvm reports: Gradle matches a prefix or an exact
/// version as text, and so tells apart spellings that rank alike.
pub fn compares_text(constraint: &Constraint) -> bool {
    constraint.dialect() == Dialect::Gradle
        && constraint.explain().is_ok_and(|found| {
            found.sentences().iter().any(|sentence| sentence.contains("compares this as text"))
        })
}

/// Whether a set can tell what the constraint says of the version. Where it [`compares_text`], that holds for
/// dotted numbers without leading zeros.
pub fn ranks(constraint: &Constraint, version: &Version) -> bool {
    let is_dotted = |text: &str| {
        text.split('.')
            .all(|part| part == "+" || part.parse::<u64>().is_ok_and(|number| number.to_string() == part))
    };
    is_dotted(constraint.as_str().trim_matches(['[', ']'])) && is_dotted(version.as_str())
        || !compares_text(constraint)
}
