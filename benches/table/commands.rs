//! Whole commands beside other programs, by processor time.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::common::data::{self, LENGTH};
use crate::common::{Contender, Job};
use crate::outside::scratch;
use crate::{figure, heading, measure, row};

const COPIES: usize = 5;

pub(crate) fn semvm(arguments: &[&str], file: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_semvm"));
    command.args(arguments).arg(file);
    command
}

/// This program again, as the peer with this name.
pub(crate) fn peer(name: &str, arguments: &[&Path]) -> Command {
    let mut command = Command::new(std::env::current_exe().expect("this program"));
    command.env("SEMVM_PEER", name).args(arguments);
    command
}

/// The processor time, the peak in megabytes and the output of a command, through Python's `wait4`.
pub(crate) fn usage(command: &Command, output: Stdio) -> (Duration, f64, String) {
    let mut runner = Command::new("python3");
    runner
        .arg(data::root().join("benches/peers/usage.py"))
        .arg(command.get_program())
        .args(command.get_args());
    command.get_current_dir().map(|folder| runner.current_dir(folder));
    runner.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let done = runner.stdout(output).output().expect("Python");
    let report = String::from_utf8_lossy(&done.stderr);
    assert!(done.status.success(), "{command:?}: {report}");
    let numbers: Vec<f64> = report
        .lines()
        .last()
        .expect("a report")
        .split(' ')
        .map(|word| word.parse().expect("a number"))
        .collect();
    (Duration::from_secs_f64(numbers[0]), numbers[1], String::from_utf8_lossy(&done.stdout).into_owned())
}

/// A command whose output is thrown away.
pub(crate) fn silent(command: Command) -> Contender<'static> {
    Contender { name: String::new(), run: Box::new(move || (usage(&command, Stdio::null()).0, None)) }
}

/// A command that prints a count.
pub(crate) fn counting(name: &str, command: Command) -> Contender<'static> {
    let run = move || {
        let (time, _, output) = usage(&command, Stdio::piped());
        (time, Some(output.trim().parse().expect("a count")))
    };
    Contender { name: name.to_owned(), run: Box::new(run) }
}

fn written(name: &str, text: &str) -> PathBuf {
    std::fs::write(scratch(name), text).expect("room for a list");
    scratch(name)
}

/// What one would write for `filter --count`.
pub(crate) fn semver_loop(file: &Path) {
    let requirement = semver::VersionReq::parse(">=1.2.3, <2.0.0").expect("a requirement");
    let mut reader = BufReader::with_capacity(1 << 16, std::fs::File::open(file).expect("a list"));
    let (mut line, mut count) = (String::new(), 0);
    while reader.read_line(&mut line).expect("a line") > 0 {
        count += usize::from(
            semver::Version::parse(line.trim_end()).is_ok_and(|version| requirement.matches(&version)),
        );
        line.clear();
    }
    println!("{count}");
}

pub(crate) fn filter_and_sort(text: &str, range: &str) {
    heading("Whole commands", &["ns a line", "semvm", "other", "other ÷ semvm", "peak ÷ input"]);
    let text = text.repeat(COPIES);
    filter(&text, range);
    sort("`sort` on the same 5 million, and `sort -V --parallel=1`", &text);
    sort(
        "The same on 3 million distinct versions",
        &data::labelled(&data::distinct(3 * LENGTH, data::Lengths::Any)),
    );
}

/// The command's peak memory, as a multiple of its input.
fn peak(command: &Command, text: &str) -> f64 {
    usage(command, Stdio::null()).1 * 1e6 / text.len() as f64
}

fn filter(text: &str, range: &str) {
    let (file, items) = (written("5M.txt", text), COPIES * LENGTH);
    let ours = || semvm(&["filter", "--count", "-j1", "-d", "npm", range], &file);
    let filter = measure(&Job {
        items,
        contenders: vec![counting("semvm", ours()), counting("semver", peer("semver", &[&file]))],
    });
    row(["`filter --count -j1`, and a loop on semver".to_owned()]
        .into_iter()
        .chain([filter[0], filter[1], filter[1] / filter[0], peak(&ours(), text)].map(figure)));
}

fn sort(name: &str, text: &str) {
    let (file, items) = (written("unsorted.txt", text), text.lines().count());

    let (ours, mut theirs) = (|| semvm(&["sort", "-d", "npm"], &file), Command::new("sort"));
    theirs.args(["-V", "--parallel=1"]).arg(&file).env("LC_ALL", "C");
    let mut expected: Vec<(semver::Version, &str)> =
        text.lines().map(|line| (line.parse().expect("a version"), line)).collect();
    expected.sort_by(|a, b| a.0.cmp_precedence(&b.0));
    assert!(
        usage(&ours(), Stdio::piped()).2.lines().eq(expected.into_iter().map(|(_, line)| line)),
        "the order differs from semver's"
    );

    let sort = measure(&Job { items, contenders: vec![silent(ours()), silent(theirs)] });
    row([name.to_owned()]
        .into_iter()
        .chain([sort[0], sort[1], sort[1] / sort[0], peak(&ours(), text)].map(figure)));
}

/// `filter` where each version must first be cut out of its record.
pub(crate) fn records(text: &str, range: &str) {
    let shapes: [(&str, &str, [&str; 2], &[&str]); 4] = [
        ("bare versions", "", ["", ""], &[]),
        ("`--prefix`", "", ["kube-prometheus-", ""], &["--prefix", "kube-prometheus-"]),
        ("CSV", "name,version,date\n", ["left-pad,", ",2024-01-01"], &["--field", "version"]),
        (
            "CSV with every field quoted",
            "name,version,date\n",
            ["\"left-pad\",\"", "\",\"2024-01-01\""],
            &["--field", "version"],
        ),
    ];
    let mut sizes = Vec::new();
    let contenders = shapes.map(|(name, header, [before, after], flags)| {
        let records = header.to_owned()
            + &text.lines().map(|line| format!("{before}{line}{after}\n")).collect::<String>().repeat(COPIES);
        sizes.push(records.len() as f64 / (COPIES * LENGTH) as f64);
        counting(
            name,
            semvm(
                &[&["filter", "--count", "-j1", "-d", "npm", range], flags].concat(),
                &written(&format!("records{}", sizes.len()), &records),
            ),
        )
    });
    let times = measure(&Job { items: COPIES * LENGTH, contenders: contenders.into() });
    heading("`filter --count -j1` on records", &["ns; with repeats", "a record", "a byte", "a byte ÷ bare"]);
    for ((shape, time), size) in shapes.iter().zip(&times).zip(&sizes) {
        row([shape.0.to_owned()]
            .into_iter()
            .chain([*time, time / size, time / size / (times[0] / sizes[0])].map(figure)));
    }
}
