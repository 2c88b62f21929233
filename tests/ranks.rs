//! The causes that `compare` gives, held against the ranks themselves.

mod common;

use fastrand::Rng;
use semvm::{Dialect, Version};

/// Each way to find `part` in `text`. An empty part may stand anywhere.
fn places(text: &str, part: &str) -> Vec<usize> {
    (0..=text.len()).filter(|&at| text[at..].starts_with(part)).collect()
}

/// Whether exchanging the parts that the sentence names makes the two versions change places.
fn exchange_swaps(dialect: Dialect, low: &Version, high: &Version, sentence: &str) -> bool {
    let cause = sentence.split_once(", since ").unwrap().1.split(": ").next().unwrap();
    let quoted: Vec<&str> = cause.split('`').skip(1).step_by(2).collect();
    let epoch = |version: &Version| {
        version
            .as_str()
            .split_inclusive([':', '!'])
            .next()
            .filter(|head| head.ends_with([':', '!']))
            .unwrap_or("")
            .to_owned()
    };
    let choices: Vec<[String; 2]> = match quoted[..] {
        [] if cause.contains("epoch") => vec![[epoch(low), epoch(high)]],
        [only] => vec![[only.into(), "".into()], ["".into(), only.into()]],
        [lower, higher] => vec![[lower.into(), higher.into()]],
        _ => panic!("{sentence}"),
    };
    let with = |version: &Version, at: usize, old: &str, new: &str| {
        let text = version.as_str();
        dialect.parse_version(&format!("{}{new}{}", &text[..at], &text[at + old.len()..])).ok()
    };
    choices.iter().any(|[ours, theirs]| {
        ours != theirs
            && places(low.as_str(), ours).into_iter().any(|a| {
                places(high.as_str(), theirs).into_iter().any(|b| {
                    // What stands before the parts must make no difference, or they would not be the first.
                    let (heads, swapped) = (
                        (&low.as_str()[..a], &high.as_str()[..b]),
                        (with(low, a, ours, theirs), with(high, b, theirs, ours)),
                    );
                    let is_first = heads.0 == heads.1 || with(low, 0, heads.0, heads.1).as_ref() == Some(low);
                    is_first && matches!(swapped, (Some(was_low), Some(was_high)) if was_low > was_high)
                })
            })
    })
}

#[test]
fn in_every_order_exchanging_the_named_parts_swaps_the_ranks() {
    const ENDINGS: [&str; 36] = [
        "",
        ".0",
        ".1",
        ".01",
        "-0",
        "-1",
        "-10",
        "-rc1",
        "-rc9",
        "-rc10",
        "-RC1",
        "rc2",
        ".rc.1",
        "-alpha",
        "-beta.2",
        "a",
        "b1",
        "~rc1",
        "~",
        "^git1",
        "+1",
        "+a",
        ".post1",
        ".dev0",
        "-dev",
        "_p1",
        "_rc1",
        "_alpha",
        "-r0",
        "-r1",
        "-SNAPSHOT",
        ".Final",
        "-sp1",
        "-jre",
        "-patch",
        ".x",
    ];
    let mut rng = Rng::with_seed(25);
    for name in [
        "universal",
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
        let dialect: Dialect = name.parse().unwrap();
        let mut version = || loop {
            let start = rng.choice(["1", "1.0", "1.0.0", "v1.0", "1.0", "1.0.0", "1:1.0", "1!1.0"]).unwrap();
            let endings: String = (0..rng.usize(..4)).map(|_| rng.choice(ENDINGS).unwrap()).collect();
            if let Ok(version) = dialect.parse_version(&format!("{start}{endings}")) {
                break version;
            }
        };
        let (mut explained, mut wrong) = (0, Vec::new());
        for _ in 0..4000 {
            let mut pair = [version(), version()];
            pair.sort();
            let [low, high] = &pair;
            if let Some(sentence) = low.why_ranked(high).filter(|_| low != high) {
                explained += 1;
                wrong.extend(
                    (!exchange_swaps(dialect, low, high, &sentence)).then(|| format!("{name}: {sentence}")),
                );
            }
        }
        common::assert_none(wrong);
        assert!(explained > 500, "{name}: {explained}");
    }
}

#[test]
fn the_rule_is_that_of_the_first_difference() {
    for (dialect, low, high, cause) in [
        ("deb", "3.1~rc1", "3.1~rc2", "`1` is below `2`"),
        ("deb", "4.2~RC1-2", "4.2~beta-1", "`RC` is below `beta`: capital letters sort below small ones"),
        (
            "deb",
            "1.0~rc1",
            "1.0",
            "`~rc1` decides: a `~` sorts below everything, even the end of the version",
        ),
        ("rpm", "1.0-1.el8", "1.0-2.el7", "`1` is below `2`"),
        (
            "npm",
            "1.0.0-rc10",
            "1.0.0-rc9",
            "`10` is below `9`: a number within an identifier is compared as text",
        ),
        (
            "pypi",
            "v1.0.0a2",
            "1.0-RC1",
            "`a` is below `-RC`: PEP 440 ranks dev, a, b, rc, the release and post in that order",
        ),
        ("maven", "1.0-android", "1.0-jre", "`android` is below `jre`: words are compared as text"),
        ("apk", "0.20240311-r0", "2020.11.05-r2", "the first number decides, and `0` is below `2020`"),
    ] {
        let [low, high] =
            [low, high].map(|text| dialect.parse::<Dialect>().unwrap().parse_version(text).unwrap());
        assert_eq!(low.why_ranked(&high).unwrap(), format!("{low} sorts below {high}, since {cause}"));
    }
}
