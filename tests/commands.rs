//! `check`, `batch`, `explain`, `relate` and `translate`.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;

use std::process::Command;

use command::{SEMVM, run, semvm};
use serde_json::json;

#[test]
fn check_names_the_part_that_refuses() {
    semvm(&["check", "^1 || ^3", "1.0.0", "v3"], "").is(0, "1.0.0 matches\nv3 matches\n");
    semvm(&["check", ">=1 <2 || ^3", "1.0.0", "2.0.0"], "")
        .is(1, "1.0.0 matches\n2.0.0 does not match: refused by `<2`, and by `^3`, which starts at 3.0.0\n");
    assert!(semvm(&["check", "-d", "hashicorp", ">=1", "2.0.0-rc.1"], "").out.contains("it is a prerelease"));
    semvm(&["check", "-d", "cargo", "1", "1.2"], "").is(2, "").says("column 4").says("accepted by universal");
}

#[test]
fn check_says_when_a_prerelease_or_metadata_is_the_cause() {
    for (dialect, constraint, version, part) in [
        ("HELM", "2.4.*", "2.4.0-1", "a prerelease, which sorts below 2.4.0. `2.4.*-0` admits it"),
        ("helm", ">=1.25, <1.30", "1.29.4-eks", "`>=1.25-0, <1.30` admits it"),
        ("npm", "^1.2", "1.5.0-rc.1", "`^1.2 || =1.5.0-rc.1` admits it"),
        ("terraform", "~> 1.2", "1.5.0-rc.1", "with the same numbers.\n"),
        ("helm", ">=1.2.4", "v1.2.4-0.20190101120000-abcdef123456", "a Go pseudo-version"),
        ("helm", ">1.0.0+a", "1.0.0+b", "build metadata is ignored"),
    ] {
        let output = semvm(&["check", "-d", dialect, constraint, version], "");
        assert!(output.status == 1 && output.out.contains(part), "{output:?}");
    }
    semvm(&["check", "=1.0.0+a", "1.0.0+b"], "").is(0, "1.0.0+b matches\n").says("build metadata is ignored");
}

#[test]
fn errors_mark_the_place_and_name_other_dialects() {
    semvm(&["check", "-d", "olm", ">=1.0.0, <2.0.0", "1.0.0"], "")
        .is(2, "")
        .says("column 8")
        .says("       ^^")
        .says("masterminds");
    semvm(&["check", "-d", "nugget", "1", "1"], "").is(2, "").says("nuget");
    assert!(!semvm(&["check", "1 \x1b[2J", "1"], "").err.contains('\x1b'));
}

#[test]
fn colour_follows_the_environment() {
    let coloured = |variables: &[(&str, &str)]| {
        run(Command::new(SEMVM).args(["check", "?", "1"]).env_clear().envs(variables.to_vec()), "")
            .err
            .contains('\x1b')
    };
    assert!(
        !coloured(&[])
            && coloured(&[("CLICOLOR_FORCE", "1")])
            && !coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")])
    );
}

#[test]
fn a_defect_is_reported_in_one_line_in_either_reading() {
    for (arguments, status) in [
        (&["check", "!=1.2.x", "1.3.0"][..], 0),
        (&["filter", "!=1.2.x", "--bug-compatible"], 1),
        (&["explain", "!=1.2.x"], 0),
    ] {
        let output = semvm(&[arguments, &["-d", "blang"]].concat(), "1.3.0\n");
        assert_eq!((output.status, output.says("not-equal-wildcard").err.lines().count()), (status, 1));
    }
    semvm(&["check", "-d", "blang", "--bug-compatible", "1.1.0-next", "1.0.0"], "")
        .is(2, "")
        .says("letter-x");
}

#[test]
fn batch_answers_every_line_in_order() {
    let requests = r#"{"dialect":"olm","constraint":">=1.0.0 !1.2.0","versions":["1.1.0","1.2.0","v1"],"options":[],"id":7}
        {"constraint":"^1","versions":["1.5.0-rc.1"],"options":["include-prerelease"]}

        {"dialect":"npm","constraint":"1,2","versions":[]}
        {"dialect":"npm","constraint":"1","versions":[],"options":["lax"]}"#;
    let answers = r#"{"valid":true,"matches":"10-"}
{"valid":true,"matches":"1"}
{"valid":false,"error":"column 2: npm joins with a space, not a comma"}
{"valid":false,"error":"`lax` is no option"}
"#;
    for saved in command::as_saved(requests) {
        semvm(&["batch"], saved).is(0, answers).is_quiet();
    }
    let output = semvm(&["batch"], "rubbish\n{\"constraint\":\"1\",\"versions\":[\"1\"]}\n");
    assert!(output.says("line 1 is no request").out.ends_with("}\n{\"valid\":true,\"matches\":\"1\"}\n"));
    assert_eq!(output.status, 2);
}

#[test]
fn explain_gives_bounds_as_json() {
    let explained =
        semvm(&["explain", "-d", "npm", "^1.2.3-beta || 3.0.0", "--format", "json", "--bytecode"], "").json();
    assert_eq!(explained["releases"], json!([">=1.2.3 <2.0.0", "=3.0.0"]));
    assert_eq!(explained["prereleases"], json!([">=1.2.3-beta <1.2.3"]));
    assert_eq!(explained["bytecode"][0], "  0  range  c0 c1");
    let odd = ["explain", "-d", "helm", "--bug-compatible", "!=1.2-a"];
    semvm(&odd, "").is(2, "").says("--bytecode");
    assert!(semvm(&[&odd[..], &["--bytecode"]].concat(), "").out.contains("test   prerelease = a"));
}

#[test]
fn all_dialects_are_grouped_with_versions_that_tell_the_groups_apart() {
    for text in ["~>1.2", "<2", "!=1.2.x", "1.2", "^0", ">1.0.0", ">=1.0.0-a"] {
        let survey = semvm(&["explain", "--all-dialects", "--format", "json", text], "").json();
        let groups = survey["groups"].as_array().unwrap();
        let list = |group: usize, key: &str| groups[group][key].as_array().unwrap().clone();
        let listed: usize = (0..groups.len()).map(|group| list(group, "dialects").len()).sum();
        assert_eq!(listed + survey["invalid"].as_array().unwrap().len(), semvm::Dialect::ALL.len());
        for (a, b) in (0..groups.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let splits = |a: usize, b: usize| {
                list(a, "matches").iter().any(|version| list(b, "refuses").contains(version))
            };
            // The command says so where a group's order has no witness in common with the others.
            let is_apart = |group: usize| groups[group]["is_apart"] == true && text.contains('-');
            assert!(splits(a, b) || splits(b, a) || is_apart(a) || is_apart(b), "{text}: {survey}");
        }
    }
}

#[test]
fn relate_gives_the_relation_and_witnesses() {
    semvm(&["relate", "-d", "helm", ">1.0.0", ">=1.0.1"], "").is(0, "equal\n");
    semvm(&["relate", "~1.2", "^1.2"], "").is(0, "subset\nonly B matches 1.3.0\nboth match 1.2.0\n");
    semvm(&["relate", "-d", "terraform", "~>1.2", "--other-dialect", "helm", "~>1.2"], "")
        .is(0, "superset\nonly A matches 1.3.0\nboth match 1.2.0\n");
    semvm(&["relate", "<2", ">=1"], "")
        .is(0, "overlap\nonly A matches 0.0.0\nonly B matches 2.0.0\nboth match 1.0.0\nin common ^1.0.0\n");
    semvm(&["relate", "^1", "^2"], "").is(0, "disjoint\nonly A matches 1.0.0\nonly B matches 2.0.0\n");
}

#[test]
fn translate_prints_only_what_is_exact() {
    semvm(&["translate", "-d", "npm", "--to", "olm", "^1.2"], "").is(1, "").says("1.2.1-rc.1");
    semvm(&["translate", "-d", "npm", "--to", "olm", "^1.2", "--releases-only"], "")
        .is(0, ">=1.2.0 <2.0.0\n")
        .is_quiet();
    semvm(&["translate", "--to", "sql", ">=1", "--key-column", "a`b", "--backticks"], "")
        .is(0, "(NOT `is_prerelease` AND `a``b` >= 'a1a0a01')\n");
    semvm(&["translate", "--to", "sql", "*", "--engine", "sqlite", "--table", "main.t"], "")
        .is(0, "(NOT `main`.`t`.`is_prerelease` AND `main`.`t`.`version_key` > '')\n");
}

#[test]
fn answers_come_as_json() {
    let checked = semvm(&["check", "--format", "json", "-d", "helm", "~1.2", "1.2.5", "1.3.0"], "");
    assert_eq!((checked.status, &checked.json()["dialect"]), (1, &json!("masterminds")));
    assert_eq!(
        checked.json()["versions"],
        json!([
            {"version": "1.2.5", "matches": true, "cause": null, "caveat": null},
            {"version": "1.3.0", "matches": false, "cause": "refused by `~1.2`, which ends below 1.3.0", "caveat": null},
        ])
    );
    assert_eq!(
        semvm(&["relate", "--format", "json", "^1", ">1.5"], "").json(),
        json!({"relation": "overlap", "only_a": "1.0.0", "only_b": "2.0.0", "both": "1.6.0", "in_common": "^1.6.0", "crosses_orders": false})
    );
    let compared = semvm(&["compare", "--format", "json", "1.10", "lt", "1.9"], "");
    assert_eq!(
        (compared.status, compared.json()),
        (1, json!({"a": "1.10", "b": "1.9", "order": 1, "holds": false, "cause": null}))
    );
    assert_eq!(
        semvm(&["explain", "--format", "json", "^1.2 || >=3"], "").json()["release_ranges"],
        json!([
            {"lower": {"version": "1.2.0", "is_included": true}, "upper": {"version": "2.0.0", "is_included": false}},
            {"lower": {"version": "3.0.0", "is_included": true}, "upper": null},
        ])
    );
}

#[test]
fn a_slip_of_the_fingers_gets_its_likely_meaning_and_no_safe_fix() {
    for (dialect, typed, meant) in [
        ("terraform", ">~1.2", "~>1.2"),
        ("npm", "~>1,2", "~>1.2"),
        ("pip", "=~1.2", "~=1.2"),
        ("pip", ">=1, =!1.5", ">=1, !=1.5"),
        ("npm", "=~1.2", "~1.2"),
    ] {
        let output = semvm(&["lint", "-d", dialect, "--constraint", typed], "");
        assert_eq!(output.out.lines().nth(1), Some(&*format!("  unsafe fix: {meant}")), "{output:?}");
    }
}

/// A fix of `redundant` keeps the meaning, and here that would be `2`.
#[test]
fn a_valid_constraint_with_a_comma_for_a_dot_gets_a_hint_and_no_fix() {
    for (dialect, typed, meant) in [("terraform", "~>1,2", "~>1.2"), ("cargo", ">=1,2", ">=1.2")] {
        let output = semvm(&["lint", "-d", dialect, "--constraint", typed], "");
        assert!(
            output.out.contains(&format!("as in `{meant}`")) && !output.out.contains("fix:"),
            "{output:?}"
        );
    }
}
