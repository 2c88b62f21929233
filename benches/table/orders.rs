//! The other orders beside their references, from text to matches.

use std::process::{Command, Stdio};

use semvm::{Constraint, Dialect, VersionList};

use crate::commands::{semvm, usage};
use crate::common::data::{self, LENGTH, root};
use crate::common::{Contender, Job};
use crate::outside::scratch;
use crate::{figure, heading, measure, row};

const JARS: &str = "/usr/share/java/maven3-artifact.jar:/usr/share/java/commons-lang3.jar";

/// The numbers that a program prints about a list and a constraint.
fn ask(program: &[&str], text: &str, constraint: &str) -> Option<Vec<f64>> {
    std::fs::write(scratch("order.txt"), text).expect("room for the list");
    let mut command = Command::new(program[0]);
    let output = command
        .args(&program[1..])
        .arg(scratch("order.txt"))
        .arg(constraint)
        .current_dir(root().join("benches/peers"))
        .output();
    let Some(output) = output.ok().filter(|output| output.status.success()) else {
        eprintln!("left out: {program:?} did not run; docs/performance.md says what it needs");
        return None;
    };
    String::from_utf8_lossy(&output.stdout).split_whitespace().map(|word| word.parse().ok()).collect()
}

fn beside(name: &str, [ours, theirs]: [f64; 2]) {
    row([name.to_owned(), figure(ours), figure(theirs), figure(theirs / ours)]);
}

/// Each reference prints its count of matches and its time for a version.
pub(crate) fn references() {
    heading("Other orders, from text to matches", &["ns", "semvm", "reference", "reference ÷ semvm"]);
    let (_, [low, high]) = data::releases();
    let rows: [(&str, Dialect, String, &[&str]); 3] = [
        (
            "Debian, and apt from Python",
            Dialect::Deb,
            format!(">={low}-1,<{high}"),
            &["/usr/bin/python3", "debian.py"],
        ),
        (
            "Maven, and maven-artifact",
            Dialect::Maven,
            format!("[{low},{high})"),
            &["java", "-cp", JARS, "Maven.java"],
        ),
        ("RubyGems, and Gem::Requirement", Dialect::Gem, format!(">={low},<{high}"), &["ruby", "gem.rb"]),
    ];
    for (name, dialect, constraint, program) in rows {
        let (text, compiled) =
            (data::of_order(dialect), Constraint::new(&constraint, dialect).expect("a constraint"));
        let Some(theirs) = ask(program, &text, &constraint) else { continue };
        assert_eq!(compiled.filter(&text).count() as f64, theirs[0], "{name} finds other matches");
        let ours = measure(&Job {
            items: LENGTH,
            contenders: vec![Contender::new("semvm", || compiled.filter(&text).count() as u64)],
        })[0];
        beside(name, [ours, theirs[1]]);
    }
}

/// The Python module beside packaging. Each script prints the two times for a row.
pub(crate) fn frames() {
    heading("Data frames", &["ns a row", "semvm", "packaging", "packaging ÷ semvm"]);
    let (releases, [low, high]) = data::releases();
    for dialect in ["pypi", "npm"] {
        if let Some(times) =
            ask(&["python3", "mask.py", dialect], &releases.join("\n"), &format!(">={low},<{high}"))
        {
            beside(&format!("`mask` with `{dialect}` on a million distinct releases"), [times[0], times[1]]);
        }
    }
    if let Some(times) = ask(&["python3", "ranks.py"], &data::sample("npm.txt"), "5000000") {
        beside("Sort a Polars frame of 5 million rows, with repeats", [times[0], times[1]]);
    }
}

/// Plain versions in each order: a prepared list, text at two lengths, and the command's memory on those.
pub(crate) fn growth() {
    heading(
        "Plain versions in each order",
        &[
            "ns",
            "prepared list",
            "÷ PyPI's",
            "from text",
            "ten times the text ÷ one",
            "`filter`'s peak MB",
            "for ten times",
        ],
    );
    let (all, [low, high]) = data::releases();
    let (long, short) = (all.join("\n"), all[..LENGTH / 10].join("\n"));
    let files = [1, 10].map(|copies| {
        let file = scratch(&format!("plain{copies}.txt"));
        std::fs::write(&file, format!("{long}\n").repeat(copies)).expect("room for the list");
        file
    });
    let prepared = |name: &str| {
        let constraint: Constraint = format!("vers:{name}/>={low}|<{high}").parse().expect("a range");
        (VersionList::parse(&long, constraint.dialect()).expect("a list"), constraint)
    };
    let (first, yardstick) = prepared("pypi");
    for name in [
        "npm",
        "pypi",
        "maven",
        "gem",
        "composer",
        "deb",
        "rpm",
        "apk",
        "conda",
        "gradle",
        "nuget",
        "maven-resolver",
    ] {
        let (list, constraint) = prepared(name);
        let contenders = vec![
            Contender::new("own", || list.count(&constraint) as u64),
            Contender::new("PyPI", || first.count(&yardstick) as u64),
            Contender::new("long", || constraint.filter(&long).count() as u64),
            Contender::yardstick("short", || constraint.filter(&short).count()),
        ];
        let times = measure(&Job { items: LENGTH, contenders });
        let peaks =
            files.iter().map(|file| usage(&semvm(&["filter", constraint.as_str()], file), Stdio::null()).1);
        row([format!("`{name}`")].into_iter().chain(
            [times[0], times[0] / times[1], times[2], times[2] / times[3]]
                .into_iter()
                .chain(peaks)
                .map(figure),
        ));
    }
}
