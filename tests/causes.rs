//! Surprises from public bug reports, each with the answer and the words that name its cause.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;

#[test]
fn the_cause_is_named() {
    #[rustfmt::skip]
    let cases: [(&[&str], &str, i32, &str); 12] = [
        (&["check", "-d", "apk", "<3.2_rc1-r0", "3.2-r0"], "", 1, "`_rc` mark a prerelease"),
        (&["check", "-d", "deb", "<5.1.0", "2:1.0"], "", 1, "epoch 2 outranks"),
        (&["check", "-d", "olm", ">1.7.0", "1.7.0-1"], "", 1, "a hyphen and a number make a prerelease"),
        (&["check", "-d", "maven", "[5.0.0-SNAPSHOT,)", "5.0.0-alpha-7"], "", 1, "`[5.0.0-alpha,)` admits it"),
        (&["check", "-d", "rpm", "<= 7.2.0", "7.2.0-1.fc40"], "", 1, "in rpm-requires, 7.2.0-1.fc40 matches"),
        (&["check", "vers:golang/<0.0.0-20230301101500-0a1b2c3d4e5f|>=0", "v0.31.0"], "", 0, "a second stretch"),
        (&["relate", "-d", "poetry", "^3.10", ">=3.8,<3.13"], "", 0, "in common >=3.10, <3.13"),
        (&["filter", "--newest", ">=2.3-slim"], "2.3-slim\n2.6-slim\n2.6\n", 0, "--suffix=-slim"),
        (&["filter", "-d", "nuget", "3.1.*"], "3.4.0\n", 0, "sets no upper bound"),
        (&["sort", "-d", "conda"], "4.0.2\n4.0.2.fix\n", 0, "any word but `post`"),
        (&["sort", "-d", "gradle"], "2.3-rc.2\n2.3-rc.2.dev.4\n", 0, "no number lowers a version"),
        (&["sort", "-d", "deb"], "2.5.0rc1\n2.5.0\n", 0, "write 2.5.0~rc1"),
    ];
    for (arguments, list, status, cause) in cases {
        let output = command::semvm(arguments, list);
        assert!(
            output.status == status && [&output.out, &output.err].iter().any(|text| text.contains(cause)),
            "{output:?}"
        );
    }
}

#[test]
fn a_version_of_another_order_may_start_as_gos_do() {
    command::semvm(&["compare", "-d", "rpm", "g", "go"], "").is(0, "-1\n");
}
