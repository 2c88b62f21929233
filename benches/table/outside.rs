//! Measurements of other processes: the command itself, and libraries in other languages.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::common::data::{LENGTH, List, root};
use crate::common::{Contender, Job, jobs};
use crate::{figure, heading, measure, row};

const NODE_SEMVER: &str = "corpus/adapters/node-semver/node_modules";

/// A fresh repository with these files.
pub(crate) fn project(name: &str, files: impl IntoIterator<Item = (String, String)>) -> PathBuf {
    let root = scratch(name);
    let _ = std::fs::remove_dir_all(&root);
    // Without a .git of its own, the rules of this repository would have the folder ignored.
    for (path, text) in files.into_iter().chain([(".git/HEAD".to_owned(), String::new())]) {
        let path = root.join(path);
        std::fs::create_dir_all(path.parent().expect("a folder"))
            .and_then(|()| std::fs::write(path, text))
            .expect("room");
    }
    root
}

pub(crate) fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub(crate) fn filter(text: &str, constraint: &str) {
    let (file, copies) = (scratch("500MB.txt"), 500_000_000_usize.div_ceil(text.len()));
    std::fs::write(&file, text.repeat(copies)).expect("room for 500 MB");
    // Else the kernel would take a core to write the file out while the command is timed.
    std::fs::File::open(&file).and_then(|file| file.sync_all()).expect("the file on disk");
    let command = |threads: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_semvm"));
        command.args(["filter", "-d", "npm", "-j", threads, constraint]).arg(&file);
        command
    };
    let discarding = |threads: &'static str| {
        Contender::yardstick(threads, move || {
            assert!(command(threads).stdout(Stdio::null()).status().expect("the command").success())
        })
    };
    let times = measure(&Job { items: 1_000_000, contenders: vec![discarding("1"), discarding("2")] });

    let compiled: semvm::Constraint = constraint.parse().expect("a constraint");
    let expected: Vec<&str> = compiled.filter(text).flatten().collect();
    let mut child = command("2").stdout(Stdio::piped()).spawn().expect("the command");
    let mut lines =
        BufReader::new(child.stdout.take().expect("a pipe")).lines().map(|line| line.expect("a line"));
    let mut peak = None;
    for _ in 0..copies {
        peak = peak_megabytes(child.id()).or(peak);
        assert!(
            lines.by_ref().take(expected.len()).eq(expected.iter().copied()),
            "the output differs from the input's order"
        );
    }
    assert!(lines.next().is_none() && child.wait().expect("an exit").success());
    std::fs::remove_file(&file).expect("the file");

    heading(
        "`semvm filter` on 500 MB",
        &["million lines, with repeats", "1 thread, ms", "2 threads, ms", "1 ÷ 2", "peak resident MB"],
    );
    row([
        (copies * LENGTH / 1_000_000).to_string(),
        figure(times[0]),
        figure(times[1]),
        figure(times[0] / times[1]),
        peak.map_or("unknown".to_owned(), figure),
    ]);
}

/// Known on Linux only.
fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes: f64 = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .split_whitespace()
        .next()?
        .parse()
        .ok()?;
    Some(kilobytes / 1000.0)
}

/// The npm package beside node-semver, on the first 100,000 versions of each list.
pub(crate) fn npm_package(lists: &[List]) {
    heading("The npm package", &["ns", "semvm", "node-semver", "node-semver ÷ semvm"]);
    for list in lists {
        let file = scratch("npm-package.txt");
        std::fs::write(&file, list.text.split_inclusive('\n').take(100_000).collect::<String>())
            .expect("room for the list");
        let mut node = Command::new("node");
        node.args(["benches/peers/npm-package.js", "../../js/lib/node.js", &list.constraints[0].1]).arg(file);
        let output = node.env("NODE_PATH", root().join(NODE_SEMVER)).current_dir(root()).output();
        let Some(output) = output.ok().filter(|output| output.status.success()) else {
            return eprintln!(
                "left out: the npm package did not run; docs/performance.md says what it needs"
            );
        };
        let times: Vec<f64> =
            String::from_utf8_lossy(&output.stdout).split_whitespace().flat_map(str::parse).collect();
        for (job, times) in ["`filter`", "`matches`"].iter().zip(times.chunks(2)) {
            row([format!("{job}, {}", list.name)]
                .into_iter()
                .chain([times[0], times[1], times[1] / times[0]].map(figure)));
        }
    }
}

/// Each program prints a line a library: its name, the matches, and three times with tabs between.
pub(crate) fn other_languages(text: &str, constraint: &str) {
    // Libraries disagree about prereleases, and equal counts are asserted.
    let releases: String =
        text.split_inclusive('\n').filter(|line| !line.contains('-')).cycle().take(LENGTH).collect();
    let file = scratch("releases.txt");
    std::fs::write(&file, &releases).expect("room for the list");
    let expected =
        constraint.parse::<semvm::Constraint>().expect("a constraint").filter(&releases).count().to_string();
    let ours = [jobs::parse(&releases), jobs::compile(constraint), jobs::one_version(&releases, constraint)]
        .map(|job| measure(&job)[0]);

    heading("Other languages", &["ns (÷ semvm); with repeats", "parse a version", "compile", "match one"]);
    row(["semvm".to_owned()].into_iter().chain(ours.map(figure)));
    let (mut node, mut go) = (Command::new("node"), Command::new("go"));
    node.arg("benches/peers/node.js").env("NODE_PATH", root().join(NODE_SEMVER));
    go.args(["run", "./benches/peers/go"]).env("GO111MODULE", "off").env("GOPATH", "/usr/share/gocode");
    for mut program in [node, go] {
        let output = program.arg(&file).arg(constraint).current_dir(root()).output();
        let Some(output) = output.ok().filter(|output| output.status.success()) else {
            eprintln!(
                "left out: {:?} did not run; docs/performance.md says what it needs",
                program.get_program()
            );
            continue;
        };
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            let fields: Vec<&str> = line.split('\t').collect();
            assert_eq!(fields[1], expected, "{} finds other matches", fields[0]);
            let times = fields[2..].iter().map(|time| time.parse::<f64>().expect("a time")).zip(ours);
            row([fields[0].to_owned()].into_iter().chain(
                times.map(|(theirs, ours)| format!("{} ({})", figure(theirs), figure(theirs / ours))),
            ));
        }
    }
}
