//! Jobs that are run at two sizes, to show how their time grows.

use semvm::lint::Linter;
use semvm::{Constraint, VersionSet};

use super::data::many_constraints;
use super::{Contender, Job};

pub fn all() -> Vec<(&'static str, Job<'static>)> {
    let both = |sizes: [usize; 2], unit: &str, make: fn(String, usize) -> Contender<'static>| Job {
        items: 1,
        contenders: sizes.map(|size| make(format!("{size} {unit}"), size)).into(),
    };
    vec![
        ("constraint to set", both([100, 1000], "terms", to_set)),
        ("union, intersection, difference and complement", both([100, 1000], "terms", algebra)),
        ("nested negation to set", both([6, 60], "levels", negation)),
        ("lint package.json, a constraint a line", both([1000, 10_000], "lines", package_json)),
        ("lint an OLM catalog, a constraint in three lines", both([1000, 10_000], "lines", catalog)),
    ]
}

/// Separate intervals in no order.
fn scattered(terms: usize, seed: u64) -> String {
    let mut branches: Vec<String> =
        (0..terms).map(|index| format!("~{}.{}.{seed}", index / 10, index % 10 * 2)).collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut branches);
    branches.join(" || ")
}

fn set(text: &str) -> VersionSet {
    text.parse::<Constraint>().and_then(|constraint| constraint.to_set()).expect("a set")
}

fn to_set(name: String, terms: usize) -> Contender<'static> {
    let text = scattered(terms, 1);
    Contender::yardstick(&name, move || set(&text))
}

fn algebra(name: String, terms: usize) -> Contender<'static> {
    let (a, b) = (set(&scattered(terms, 1)), set(&scattered(terms, 2)));
    Contender::yardstick(&name, move || [a.union(&b), a.intersection(&b), a.difference(&b), a.complement()])
}

fn negation(name: String, levels: usize) -> Contender<'static> {
    let text = (0..levels)
        .fold("1.0.0".to_owned(), |inner, level| format!("!({inner} || ={level}.1.0, !={level}.2.0)"));
    Contender::yardstick(&name, move || set(&text))
}

fn lint(name: &str, file: &'static str, text: String) -> Contender<'static> {
    Contender::yardstick(name, move || Linter::new().check_manifest(file, &text))
}

fn package_json(name: String, lines: usize) -> Contender<'static> {
    let entries: Vec<String> = many_constraints(lines)
        .iter()
        .enumerate()
        .map(|(index, range)| format!("    \"package-{index}\": \"{range}\""))
        .collect();
    lint(&name, "package.json", format!("{{\n  \"dependencies\": {{\n{}\n  }}\n}}\n", entries.join(",\n")))
}

/// Each range has a finding with a fix.
fn catalog(name: String, lines: usize) -> Contender<'static> {
    let entry = |index: usize| {
        format!(
            "  - name: app.v1.{0}.0\n    replaces: app.v1.{index}.0\n    skipRange: '>=1.0.0 <1.{0}.0'\n",
            index + 1
        )
    };
    lint(
        &name,
        "catalog.yaml",
        format!("schema: olm.channel\nentries:\n{}", (0..lines / 3).map(entry).collect::<String>()),
    )
}
