//! Each limit just below and just above, and input that is built to hurt.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;

use command::{folder, semvm, semvm_in, shell};
use semvm::lint::{Linter, Rule};
use semvm::{Constraint, Dialect, ErrorKind, Options, Version};

const MAX: u64 = u64::MAX;

#[track_caller]
fn assert_limit(text: &str, name: &str) {
    let error = text.parse::<Constraint>().unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains(name), "{error}");
}

#[test]
fn a_constraint_has_at_most_64_kib() {
    assert!(format!("1{}", " ".repeat(65535)).parse::<Constraint>().is_ok());
    assert_limit(&format!("1{}", " ".repeat(65536)), "64 KiB");
}

#[test]
fn a_constraint_has_at_most_64_levels() {
    for (open, close) in [("(", ")"), ("!", ""), ("!(", ")"), ("! ", ""), ("(1 || ", ")")] {
        let nested = |depth: usize| format!("{}1{}", open.repeat(depth), close.repeat(depth));
        assert!(nested(64).parse::<Constraint>().unwrap().matches(&Version::new(1, 0, 0)));
        assert_limit(&nested(65), "64 levels");
        assert_limit(&open.repeat(10_000), "64 levels");
        assert_limit(&open.repeat(100_000), "64 KiB");
    }
}

#[test]
fn a_version_has_at_most_1_kib() {
    let version = |length: usize| format!("1.0.0-{}", "9".repeat(length - 6));
    assert!(Version::parse(&version(1024)).unwrap() > Version::parse(&version(1023)).unwrap());
    assert_eq!(Version::parse(&version(1025)).unwrap_err().kind(), ErrorKind::Limit);
    assert_limit(&version(1025), "1 KiB");
    semvm(&["filter", ">=0.0.0-0", "--count"], format!("{}\n{}\n", version(1024), version(1025)))
        .is(0, "1\n")
        .says("1 KiB");
}

#[test]
fn the_largest_number_does_not_wrap() {
    assert_limit("^18446744073709551616", "64 bits");
    let probes = [[0, 0, 0], [1, MAX, 0], [1, MAX, MAX], [2, 0, 0], [MAX, 0, 0], [MAX, MAX, MAX]]
        .map(|[a, b, c]| Version::new(a, b, c));
    for (text, expected) in [
        (format!("^{MAX}.0.0"), "000011"),
        (format!("~1.{MAX}.0"), "011000"),
        (format!("~{MAX}.{MAX}.{MAX}"), "000001"),
        (format!(">1.{MAX}.{MAX}"), "000111"),
        (format!(">{MAX}.{MAX}.{MAX}"), "000000"),
        (format!("^0.0.{MAX}"), "000000"),
    ] {
        for (&dialect, bug_compatible) in
            Dialect::ALL[..12].iter().flat_map(|dialect| [(dialect, false), (dialect, true)])
        {
            match Constraint::with_options(&text, dialect, Options::new().bug_compatible(bug_compatible)) {
                Ok(constraint) => assert_eq!(
                    probes
                        .iter()
                        .map(|probe| if constraint.matches(probe) { '1' } else { '0' })
                        .collect::<String>(),
                    expected,
                    "{constraint:?}"
                ),
                Err(error) => assert!(
                    error.kind() == ErrorKind::Limit || error.message().contains("has no"),
                    "{dialect} {text}: {error}"
                ),
            }
        }
    }
}

/// Work that grew faster than the text would not finish here.
#[test]
fn the_longest_constraints_go_through_every_stage() {
    let fill = |term: &dyn Fn(usize) -> String, joint: &str| {
        let text = (0..20_000).map(term).collect::<Vec<_>>().join(joint);
        text[..text[..65_000.min(text.len())].rfind(joint).unwrap()].to_owned()
    };
    for (dialect, text) in [
        (Dialect::Universal, fill(&|index| format!("!=1.{index}.0"), ",")),
        (Dialect::Npm, fill(&|index| format!("^{}.0.0-a", 2 * index), "||")),
        (Dialect::Masterminds, fill(&|index| format!("!=1.{index}-a"), ",")),
        (Dialect::Masterminds, fill(&|index| format!("{index} - {index}"), "||")),
        (Dialect::MastermindsV1, fill(&|index| format!("<={}.{index}.x", 60 + index % 9), "||")),
        (Dialect::Blang, fill(&|index| format!("!=1.{index}.x"), " ")),
        (Dialect::Blang, fill(&|index| format!("v{index}"), ", ")),
        (Dialect::PackageOperator, fill(&|_| "=1".to_owned(), " ")),
        (Dialect::Cargo, fill(&|_| "?".to_owned(), " ")),
    ] {
        let findings = Linter::new().check(&text, dialect);
        assert!(findings.len() <= 50 * Rule::ALL.len());
        if let Ok(constraint) = Constraint::new(&text, dialect) {
            assert!(constraint.translate(dialect).unwrap().is_exact());
            for target in [Dialect::Blang, Dialect::Hashicorp] {
                let witness = constraint.translate(target).unwrap().witness().cloned();
                assert!(witness.is_none_or(|witness| target.parse_version(witness.as_str()).is_ok()));
            }
        }
    }
}

#[test]
fn an_endless_line_and_binary_data_get_a_clear_message() {
    semvm(&["filter", "*"], [b"1.0.0\n".to_vec(), vec![b'1'; 3 << 20]].concat())
        .is(2, "1.0.0\n")
        .says("line 2")
        .says("1 MiB");
    semvm(&["sort"], [b"[\"".to_vec(), vec![b'1'; 3 << 20]].concat()).is(2, "").says("1 MiB");
    let mut rng = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..100_000).map(|_| rng.u8(..)).collect();
    semvm(&["filter", "=7.7.7"], &noise).is(1, "").says("binary data");
    semvm(&["filter", "*"], b"\xff\xfe\0\x001\0\0\0").is(2, "").says("UTF-32");
}

#[test]
#[cfg(target_os = "linux")]
fn endless_records_deep_json_and_huge_regexes_fail_within_a_memory_cap() {
    for (start, filler, flags, cause) in [
        ("a,v\\n\"", "\\n", "--field v", "not closed within the limit of 1 MiB"),
        ("a,v\\n", "x", "--field v", "over the limit of 1 MiB"),
        ("", "x", "--field v", "no column"),
        ("[{\"v\":", "[", "--field v", "over the limit of 1 MiB"),
        ("{\"v\":\"", "x", "", "over the limit of 1 MiB"),
        ("[", "[", "", "expected a string or an object"),
        ("", "1", "--extract '((a{99}){99}){999}'", "size limit"),
    ] {
        let input = format!("(printf '{start}'; head -c 1000000000 /dev/zero | tr '\\0' '{filler}')");
        shell(&format!("{input} | (ulimit -v 300000; semvm filter -j1 '*' {flags})"), folder(&[]).path())
            .is(2, "")
            .says(cause);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let files = folder(&[("list.txt", "1.0.0\n"), ("Chart.yaml", "kubeVersion: ^1\n")]);
    for command in [
        "filter 1 list.txt",
        "filter -c 1 list.txt",
        "sort list.txt",
        "explain 1",
        "key 1",
        "lint",
        "man",
        "completions zsh",
    ] {
        shell(&format!("semvm {command} >/dev/full"), files.path()).is(2, "").says("No space left");
    }
    // A limit on the size of files fails a write as a full disk does.
    let unfixed = shell("semvm lint", files.path()).out;
    shell("trap '' XFSZ; ulimit -f 0; semvm lint --fix", files.path()).is(2, &unfixed).says("Chart.yaml");
    shell("cat Chart.yaml; ls -A", files.path()).is(0, "kubeVersion: ^1\nChart.yaml\nlist.txt\n");
}

#[test]
fn alias_bombs_and_deep_files_get_one_finding() {
    let level =
        |index: usize| format!("a{}: &a{0} [{}]\n", index + 1, vec![format!("*a{index}"); 9].join(","));
    let bomb = format!(
        "a0: &a0 {{version: '>2 <1', skipRange: v1.0.0}}\n{}dependencies: *a60\n",
        (0..60).map(level).collect::<String>()
    );
    let files = folder(&[
        ("bomb/Chart.yaml", &bomb),
        (
            "bomb/wide.yaml",
            &format!("a: &a '{}'\nb: [{}]", "1 ".repeat(20_000), "{skipRange: *a},".repeat(20_000)),
        ),
        ("deep/Chart.yaml", &"[".repeat(100_000)),
        ("deep/block.yaml", &("- ".repeat(100_000) + "skipRange: 1")),
        ("deep/package.json", &"[".repeat(100_000)),
        ("deep/Cargo.toml", &format!("a = {}", "[".repeat(100_000))),
        ("deep/main.tf", &format!("version = {}", "(".repeat(100_000))),
    ]);
    let rules = |path: &str| {
        let findings = semvm_in(files.path(), &["lint", "--format", "json", path]).json();
        findings
            .as_array()
            .unwrap()
            .iter()
            .map(|finding| finding["rule"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(rules("bomb"), ["invalid-file"; 2]);
    assert_eq!(rules("deep"), ["invalid-file"; 5]);
}
