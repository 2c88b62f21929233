//! The small commands: compare, bump, parse, admit and intersect.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;

use command::semvm;

fn run(line: &str) -> command::Output {
    semvm(&line.split(' ').collect::<Vec<_>>(), "")
}

#[test]
fn compare_prints_a_rank_or_sets_a_status() {
    run("compare 1.9 1.10").is(0, "-1\n").is_quiet();
    run("compare v1.0 1.0.0").is(0, "0\n").is_quiet();
    run("compare -d deb 1:1.0 2.0").is(0, "1\n").says("epoch");
    for (operator, status) in [("lt", 0), ("<=", 0), ("eq", 1), ("!=", 0), ("ge", 1), (">", 1)] {
        run(&format!("compare 1.9 {operator} 1.10")).is(status, "").is_quiet();
    }
    run("compare 1 is 2").is(2, "").says("`is`");
    run("compare 1 x").is(2, "").says("column 1");
}

#[test]
fn bump_keeps_the_spelling() {
    for (line, next) in [
        ("major v97", "v98"),
        ("patch 1.2", "1.2.1"),
        ("minor 2024.09", "2024.10"),
        ("minor 1.3.0-rc.1+build", "1.3.0"),
        ("major 1.3.0-rc.1", "2.0.0"),
        ("prepatch 1.3.0-rc.1", "1.3.1-0"),
        ("prerelease 1.3.0-rc.9", "1.3.0-rc.10"),
        ("prerelease --preid rc 1.3.0-beta.4", "1.3.0-rc.0"),
        ("release v1.3.0-rc.1", "v1.3.0"),
        ("prerelease -d pypi 1!2.0rc1", "1!2.0rc2"),
        ("prerelease -d pypi 2.0rc1.dev3", "2.0rc1.dev4"),
        ("preminor -d pypi --preid beta 2.0.post1", "2.1b0"),
        ("patch -d pypi 2.0.1.dev0", "2.0.1"),
        ("minor -d gem 1.2.3.4", "1.3.0.0"),
    ] {
        run(&format!("bump {line}")).is(0, &format!("{next}\n")).is_quiet();
    }
    semvm(&["bump", "minor", "--prefix", "web-"], "web-1.9.0\nweb-1.10.0\napi-7.0.0\n").is(0, "web-1.11.0\n");
    run("bump patch").is(1, "").says("no version");
    run("bump prerelease --preid alpha 1.0.0-rc.1").is(0, "1.0.0-alpha.0\n").says("sorts below");
    for line in [
        "release 1.0.0",
        "premajor -d deb 1.0",
        "patch -d deb 1.0-1",
        "prepatch --preid a+b 1.0.0",
        "major 18446744073709551615",
    ] {
        run(&format!("bump {line}")).is(2, "");
    }
}

#[test]
fn parse_gives_the_normal_form_and_its_parts() {
    run("parse v1.2").is(0, "1.2.0\n");
    run("parse -d pypi v01.0-ALPHA_2-3.dev+Ubuntu-01").is(0, "1.0a2.post3.dev0+ubuntu.1\n");
    run("parse --get minor 1.29.4-eks").is(0, "29\n");
    run("parse -d pypi --get prerelease 2.0c1").is(0, "rc1\n");
    run("parse --coerce go1.21.5.9-linux").is(0, "1.21.5\n");
    run("parse --coerce none").is(2, "");
    assert_eq!(run("parse -d deb --format json 2:1.4-1").json()["epoch"], 2);
}

#[test]
fn admit_and_intersect_print_a_constraint_or_say_why_not() {
    run("admit -d npm ^1.0.0 2.1.0").is(0, "^1.0.0 || ^2.0.0\n");
    run("admit -d pip >=1,<2 2.1.0").is(0, ">=1,<3\n");
    run("admit -d gradle 3.2.+ 3.3").is(0, "3.+\n");
    run("admit ^1 1.5.0").is(0, "^1\n");
    semvm(&["admit", "-d", "terraform", "--replace", "~> 2.0", "3.4.1"], "").is(0, "~> 3.0\n");
    run("admit -d cargo ^1 2.0.0-rc.1").is(1, "").says("no way");
    run("intersect -d npm ^1.2 <1.8").is(0, ">=1.2.0 <1.8.0\n");
    run("intersect vers:npm/>=1.0.0 vers:npm/<2.0.0").is(0, "vers:npm/>=1.0.0|<2.0.0\n");
    run("intersect >=1 <2 <9 >=3").is(1, "").says("`<2` and `>=3`");
}
