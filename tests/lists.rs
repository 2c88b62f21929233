//! `filter`, `sort` and `key`: the commands that read lists.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use command::{SEMVM, as_saved, folder, semvm, semvm_in};

const LIST: &str = "v1.10\n2.0.0\n1.2.3\n1.5.0-rc.1\n1.10.0\n0.9.0\n";

#[test]
fn filter_selects_counts_and_picks() {
    semvm(&["filter", "^1.2"], LIST).is(0, "v1.10\n1.2.3\n1.10.0\n").is_quiet();
    semvm(&["filter", "^1.2", "--invert"], LIST).is(0, "2.0.0\n1.5.0-rc.1\n0.9.0\n");
    semvm(&["filter", "^1.2", "--count", "--include-prerelease"], LIST).is(0, "4\n");
    semvm(&["filter", "^1.2", "--newest"], LIST).is(0, "v1.10\n");
    semvm(&["filter", "^1.2", "--oldest", "--invert"], LIST).is(0, "0.9.0\n");
    semvm(&["filter", "=1", "--zero-padding"], LIST).is(1, "");
    semvm(&["filter", "^9", "--count"], LIST).is(1, "0\n");
    semvm(&["filter", "*"], "").is(1, "").is_quiet();
}

#[test]
fn the_way_a_list_was_saved_changes_nothing() {
    let json = "[\n  \"v1.10\", \"2.0.0\",\n  \" 1.2.3\", \"1.10.0\"\n]\n";
    let padded = LIST.replace('\n', " \t\n\n\u{a0}");
    for saved in [LIST, json, &padded, &LIST.replace('\n', "\r")].into_iter().flat_map(as_saved) {
        semvm(&["filter", "^1.2"], &saved).is(0, "v1.10\n1.2.3\n1.10.0\n").is_quiet();
    }
}

#[test]
fn other_lines_get_one_warning_or_an_error() {
    let list = "version\n1.2.3\n\nlatest\n1.4.0\n";
    let output = semvm(&["filter", "^1"], list);
    output.is(0, "1.2.3\n1.4.0\n").says("skipped 2 lines").says("line 1, 4").says("`version`");
    assert_eq!(output.err.lines().count(), 1);
    semvm(&["filter", "^1", "--strict"], &list[8..]).is(2, "1.2.3\n").says("line 3 is no version");
    semvm(&["filter", "^1"], r#"["1.0.0", "a\nb"]"#).is(0, "1.0.0\n").says("item 2");
    semvm(&["filter", "^1", "--count"], "[\"1.0.0\",\n 7]").is(2, "").says("line 2 column");
    semvm(&["filter", "^1"], "\x1b[31m\n").is(1, "").says("\\u{1b}[31m");
    semvm(&["filter", "^1", "no-such-file"], "").is(2, "").says("no-such-file");
}

#[test]
fn fields_are_picked_and_whole_lines_printed() {
    semvm(&["filter", "^1", "--field", "2"], "a  1.2.3 x\nb\t2.0.0\nc\n")
        .is(0, "a  1.2.3 x\n")
        .says("line 3")
        .says("no such field");
    semvm(&["filter", "^1", "--field", "2", "--delimiter", ","], "\"a, b\",\"1.2.3\"\r\n,\r\n,1.0.0\r\n")
        .is(0, "\"a, b\",\"1.2.3\"\n,1.0.0\n")
        .is_quiet();
    semvm(&["sort", "--field", "2"], "a 1.10.0\nb 1.9.0\n").is(0, "b 1.9.0\na 1.10.0\n");
}

#[test]
fn threads_keep_the_order_and_the_line_numbers_over_many_chunks() {
    let line = |index: usize| {
        if index == 350_000 {
            "oops\r\n".to_owned()
        } else {
            format!("{}.{}.{index}\r\n", index % 3, index % 1000)
        }
    };
    let list: String = (1..=400_000).map(line).collect();
    let expected: String =
        list.lines().filter(|line| line.starts_with("1.")).flat_map(|line| [line, "\n"]).collect();
    let files = folder(&[("a.txt", &list), ("b.txt", "1.0.0\nbad")]);
    for threads in ["1", "3"] {
        semvm(&["filter", "^1", "-j", threads], &list).is(0, &expected).says("line 350000)");
        semvm_in(files.path(), &["filter", "^1", "-j", threads, "--newest", "a.txt", "b.txt"])
            .is(0, "1.999.397999\n")
            .says("a.txt, line 350000; b.txt, line 2");
    }
}

#[test]
fn filter_streams_and_ends_quietly_when_its_reader_leaves() {
    let mut command = Command::new(SEMVM);
    let mut child = command
        .args(["filter", "^1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, mut first) = (child.stdin.take().unwrap(), String::new());
    stdin.write_all(b"1.2.3\n").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut first).unwrap();
    assert_eq!(first, "1.2.3\n");
    while stdin.write_all(b"1.2.4\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn sort_is_stable_in_both_directions() {
    semvm(&["sort"], LIST).is(0, "0.9.0\n1.2.3\n1.5.0-rc.1\nv1.10\n1.10.0\n2.0.0\n");
    semvm(&["sort", "--reverse"], LIST).is(0, "2.0.0\nv1.10\n1.10.0\n1.5.0-rc.1\n1.2.3\n0.9.0\n");
    semvm(&["sort", "--unique"], LIST).is(0, "0.9.0\n1.2.3\n1.5.0-rc.1\nv1.10\n2.0.0\n");
    semvm(&["sort", "--relaxed", "--unique"], "1.0\nzeta\nalpha\nzeta\n")
        .is(0, "alpha\nzeta\n1.0\n")
        .is_quiet();
    semvm(&["sort", "-d", "blang"], "1.0.0\nv0.1.0\n").is(0, "1.0.0\n").says("`v` prefix");
}

#[test]
fn keys_come_from_arguments_or_a_list() {
    semvm(&["key", "v1.10", "1.0.0-0"], "").is(0, "a1b10a01\na1a0a001a10\n");
    semvm(&["key", "--table"], "v1.10\n1.0.0-0\n").is(0, "a1b10a01\t0\tv1.10\na1a0a001a10\t1\t1.0.0-0\n");
    semvm(&["key", "1.x"], "").is(2, "").says("column 3");
}
