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

#[test]
fn versions_are_found_inside_names() {
    let tags = "web-2.0.0-rc.1\nweb-1.9.0\nweb-ui-3.0.0\ndb-5.0.0\n";
    semvm(&["sort", "--prefix", "web-", "--strict"], tags).is(0, "web-1.9.0\nweb-2.0.0-rc.1\n").is_quiet();
    semvm(&["filter", "*", "--prefix", "web-", "-o"], tags).is(0, "1.9.0\n").is_quiet();
    semvm(&["filter", "*", "--prefix", "web-"], "web-1.0\nweb-latest\n").is(0, "web-1.0\n").says("line 2");
    semvm(&["filter", "*", "--suffix=-slim"], "2.4-slim\n2.4-slim-debug\n2.5\n")
        .is(0, "2.4-slim\n")
        .is_quiet();
    semvm(&["sort", "--extract", r"-(\d.*)\.tgz$", "-o"], "a-1.10.tgz\nindex\nb-c-1.9.tgz\n")
        .is(0, "1.9\n1.10\n")
        .is_quiet();
    semvm(&["sort", "--extract", "1"], "").is(2, "").says("group");
    semvm(&["sort", "--oci", "-o"], "1.10.0_b.1\nv2.0.0\n3.0\nlatest\n1.9.0\n")
        .is(0, "1.9.0\n1.10.0_b.1\n")
        .says("such as v2.0.0");

    let hash = "0123456789".repeat(4);
    let refs: String = ["a-1.2.0", "a-1.2.0^{}", "v0.3.0", "v0.3.0^{}"]
        .map(|tag| format!("{hash}\trefs/tags/{tag}\n"))
        .concat();
    for flags in
        [&["--prefix", "a-"][..], &["--field", "2", "--prefix", "refs/tags/a-"], &["--extract", "/a-(.*)"]]
    {
        semvm(&[&["sort", "-o"], flags].concat(), &refs).is(0, "1.2.0\n").is_quiet();
    }
    semvm(&["sort", "-o"], &refs).is(0, "v0.3.0\n").says("skipped 1 line");
}

#[test]
fn json_is_read_in_each_of_its_shapes() {
    let (a, b) = (r#"{"v":"1.10.0","x":{"v":"9 \" 9"}}"#, r#"{"z":1.50,"V":"1.9.0"}"#);
    let pretty = format!("[\n  {},\n  {b}\n]\n", a.replace(":{", ": {\n "));
    for saved in [pretty, format!("{a}\n{b}\n")].iter().flat_map(|text| as_saved(text)) {
        semvm(&["sort", "--field", "v"], &saved).is(0, &format!("{b}\n{a}\n")).is_quiet();
        semvm(&["sort"], &saved).is(1, "").says("keys `v`, `x`; --field");
        semvm(&["sort", "--field", "w"], &saved).is(1, "").says("keys `v`, `x`; --field");
    }
    semvm(&["sort"], r#"{"Repository": "a", "Tags": ["2.0", "1.0"], "b": []}"#)
        .is(0, "1.0\n2.0\n")
        .is_quiet();
    let two = r#"{"a": ["2.0"], "b": ["1.0"], "c": {"3.0": {}}}"#;
    semvm(&["sort"], two).is(2, "").says("`a` and `b` are both lists");
    semvm(&["sort", "--field", "b"], two).is(0, "1.0\n").is_quiet();
    semvm(&["sort", "--field", "c"], two).is(0, "3.0\n").is_quiet();
    semvm(&["sort", "--field", "v"], "{\"v\":\"1\"}\n{\"v\":").is(2, "").says("line 2 column 5");
}

#[test]
fn a_column_is_found_by_its_name() {
    for separator in [",", ";", "\t", " | ", "   ", " "] {
        let rows =
            ["name,Version,size", "web,1.10.0,3", "db,1.9.0,4"].map(|row| row.replace(',', separator) + "\n");
        for saved in as_saved(&format!("Our version report\n\n{}\n", rows.concat())) {
            let sorted = [0, 2, 1].map(|row| rows[row].as_str()).concat();
            semvm(&["sort", "--field", "VERSION", "--strict"], &saved).is(0, &sorted).is_quiet();
            semvm(&["filter", "~1.9", "--field", "version", "-o"], &saved).is(0, "1.9.0\n").is_quiet();
        }
    }
    let aligned = "NAME  NOTE        APP VERSION\n----  ----------  -----------\nweb   is old      1.0.0\ndb                2.0.0\n";
    semvm(&["sort", "--field", "app version", "-o"], aligned).is(0, "1.0.0\n2.0.0\n").is_quiet();
    semvm(&["sort", "--field", "tag"], "name,version\n").is(2, "").says("`name,version`");
    semvm(&["sort", "--field", "v"], "v,v\n").is(2, "").says("several columns");
}

#[test]
fn a_quoted_line_break_stays_in_its_record() {
    let table = "note,version\n\"a, \"\"b\"\"\nc,1.5.0\n\",2.0.0\nd,oops\n";
    semvm(&["filter", "^1", "--field", "version"], table).is(1, "").says("line 5)");
    semvm(&["filter", "^2", "--field", "2", "--delimiter", ","], table)
        .is(0, "\"a, \"\"b\"\"\nc,1.5.0\n\",2.0.0\n");
    semvm(&["filter", "^1", "--field", "v"], "v,n\n1.0,a\n1.1,\"b\n1.2,c\n")
        .is(2, "v,n\n1.0,a\n")
        .says("line 3: a quote");
}

#[test]
fn tables_give_the_same_on_any_threads_and_wherever_a_chunk_ends() {
    let row = |index: usize| format!("\"{}\n,1.0.0\",{}.{index}.0", "x".repeat(index % 9), index % 3);
    let rows: Vec<String> = (0..60_000).map(row).collect();
    let expected: String = ["n,v".to_owned()]
        .iter()
        .chain(rows.iter().skip(1).step_by(3))
        .map(|row| format!("{row}\n"))
        .collect();
    for shift in 0..12 {
        let files =
            folder(&[("a.csv", &format!("{}\r\nn,v\r\n{}\r\n,oops", "t".repeat(shift), rows.join("\r\n")))]);
        let threads = (1 + shift % 3).to_string();
        semvm_in(files.path(), &["filter", "^1", "--field", "v", "-j", &threads, "a.csv"])
            .is(0, &expected)
            .says("line 120003)");
    }
}

#[test]
fn notes_say_why_an_answer_surprises() {
    let note = |arguments: &[&str], list: &str, part: &str| {
        let output = semvm(arguments, list);
        assert_eq!(output.says(part).err.lines().filter(|line| line.starts_with("note: ")).count(), 1);
        output.status
    };
    assert_eq!(note(&["sort"], "a-1.0\nb-2.0\nb-2.1\n", "`b-` (2), `a-` (1); try --prefix b-"), 1);
    assert_eq!(note(&["sort", "--prefix", "c-"], "a-1.0\n", "try --prefix a-"), 1);
    note(&["filter", "^1"], "1.2.0-rc.1\n3.0.0-a\n", "1 prerelease, such as 1.2.0-rc.1");
    for list in ["1.0.0-rc9\n1.0.0-rc10\n", "1.0.0-rc10\n1.0.0-rc9\n"] {
        note(&["sort"], list, "1.0.0-rc9 outranks 1.0.0-rc10");
        note(&["filter", ">=1.0.0-0", "--newest"], list, "1.0.0-rc9 outranks 1.0.0-rc10");
    }
    note(&["filter", "*", "--newest"], "3.19\n20240101\n", "20240101 looks like a date");
    note(&["sort"], "3.19\n20240101\n", "20240101 looks like a date");
    semvm(&["filter", "*", "--newest"], "20230101\n20240101\n").is(0, "20240101\n").is_quiet();
    semvm(&["sort"], "\n").is(0, "").is_quiet();
}

#[test]
fn keys_are_appended_in_columns_of_their_own() {
    semvm(&["key", "--append", "--field", "v"], "v;n\n1.0.0-0;\"a;b\"\nnone;c\n2\n")
        .is(0, "v;n;version_key;is_prerelease\n1.0.0-0;\"a;b\";a1a0a001a10;1\nnone;c;;\n2;;a2a0a01;0\n");
    semvm(&["key", "--append", "--field", "v"], r#"[{"v":"2"},{}]"#)
        .is(0, "{\"v\":\"2\",\"version_key\":\"a2a0a01\",\"is_prerelease\":false}\n{\"version_key\":null,\"is_prerelease\":null}\n");
}

#[test]
fn every_kernel_gives_the_same_output_from_end_to_end() {
    let list = concat!(env!("CARGO_MANIFEST_DIR"), "/corpus/versions/npm.txt");
    for arguments in [
        &["filter", ">=1.2.0-0, <3", list][..],
        &["filter", "-d", "pypi", "~=1.2", list],
        &["sort", "-d", "deb", list],
    ] {
        let with = |kernel: &str| {
            command::run(
                std::process::Command::new(command::SEMVM).args(arguments).env("SEMVM_KERNEL", kernel),
                "",
            )
            .out
        };
        let portable = with("portable");
        assert!(portable.lines().count() > 1000);
        assert!(["avx2", "avx512", "neon"].iter().all(|kernel| with(kernel) == portable), "{arguments:?}");
    }
}

#[test]
fn a_path_finds_a_field_deep_in_json() {
    let (old, new) = (r#"{"metadata":{"version":"1.2.0"}}"#, r#"{"metadata":{"version":"2.0.0"}}"#);
    for (field, list, found) in [
        ("metadata.version", format!("[{new}, {old}]"), old),
        ("metadata.version", format!("{new}\n{old}\n"), old),
        ("items.metadata.version", format!(r#"{{"kind": "List", "items": [{new}, {old}]}}"#), old),
        ("data.tags", r#"{"data": {"tags": ["2.0.0", "1.2.0"]}}"#.to_owned(), "1.2.0"),
        (
            "images.1.tag",
            r#"[{"images":[{},{"tag":"1.2.0"}]}]"#.to_owned(),
            r#"{"images":[{},{"tag":"1.2.0"}]}"#,
        ),
        (
            "labels.a.io/v",
            r#"[{"labels":{"a.io/v":"1.2.0"}}]"#.to_owned(),
            r#"{"labels":{"a.io/v":"1.2.0"}}"#,
        ),
        ("a.b", r#"[{"a":{"b":"2.0.0"},"a.b":"1.2.0"}]"#.to_owned(), r#"{"a":{"b":"2.0.0"},"a.b":"1.2.0"}"#),
    ] {
        semvm(&["filter", "^1", "--field", field], list).is(0, &format!("{found}\n")).is_quiet();
    }
}

#[test]
fn the_output_of_pip_index_is_a_list() {
    let printed = "WARNING: pip index is experimental.\nacme (2.0)\nAvailable versions: 2.0, 1.10, 1.9\n  INSTALLED: 1.9\n";
    semvm(&["filter", "-d", "pip", "<2"], printed).is(0, "1.10\n1.9\n").is_quiet();
}
