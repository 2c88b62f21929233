//! The orders other than SemVer: real pairs, stored forms, and what crosses from one to another.

mod common;

use common::{assert_none, extra};
use semvm::{Constraint, Dialect, ErrorKind, Relation, Version, VersionList};

fn set(text: &str, dialect: Dialect) -> semvm::VersionSet {
    Constraint::new(text, dialect).unwrap().to_set().unwrap()
}

#[test]
fn each_order_ranks_its_traps() {
    for (dialect, rising) in [
        (
            Dialect::Pypi,
            "1.0.dev1 1.0a1.dev1 1.0a1 1.0rc1 1.0 1.0+a 1.0+1 1.0.post1.dev1 1.0.post1 1.0.0.1 1!0",
        ),
        (Dialect::Maven, "1-alpha 1.0-RC1 1-SNAPSHOT 1 1-sp 1-foo 1-1 1.0.1 1.1"),
        (Dialect::Gem, "1.a 1.0.b1 1.0.0.rc 1 1.0.0.1.a 1.0.0.1 1.10"),
        (Dialect::Composer, "1.0-dev 1.0a1 1.0-beta2 1.0-RC1 1.0 1.0-p1 1.0.0.1 1.x-dev"),
        (Dialect::Deb, "1.0~~ 1.0~rc1 1.0-1~bpo1 1.0-1 1.0a 1.0+dfsg 1.0.0 9 1:0.1"),
        (Dialect::Rpm, "1.0~rc1 1.0 1.0^git1 1.0a 1.0.0 1.10 1:0.1"),
        (Dialect::Apk, "1.0_alpha 1.0_rc2 1.0 1.0-r1 1.0_p1 1.0a 1.0p2 1.0p10 1.0.1"),
    ] {
        let versions: Vec<Version> =
            rising.split(' ').map(|text| dialect.parse_version(text).unwrap()).collect();
        assert!(versions.is_sorted_by(|a, b| a < b && a.sort_key() < b.sort_key()), "{dialect}");
        let list: VersionList = versions.iter().rev().collect();
        assert!(list.sorted_positions().into_iter().eq((0..versions.len()).rev()), "{dialect}");
    }
}

#[test]
fn a_version_is_never_judged_by_the_rules_of_another_order() {
    let python = Dialect::Pypi.parse_version("1.5.0.post1").unwrap();
    let constraint = Constraint::new(">=1.0.0", Dialect::Npm).unwrap();
    assert_eq!(constraint.try_matches(&python).unwrap_err().kind(), ErrorKind::Order);
    assert!(!constraint.matches(&python));
    assert!(constraint.try_matches(&Dialect::Pypi.parse_version("1.5").unwrap()).unwrap());
    assert_ne!(Dialect::Deb.parse_version("1.0.0").unwrap(), Dialect::Rpm.parse_version("1.0.0").unwrap());
}

#[test]
fn sets_of_different_orders_meet_on_the_plain_releases() {
    assert_eq!(set("~=1.4", Dialect::Pypi).relation(&set("[1.4,2)", Dialect::Maven)), Relation::Equal);
    let translation = Constraint::new("~> 1.4.2", Dialect::Gem).unwrap().translate(Dialect::Npm).unwrap();
    assert_eq!((translation.constraint().as_str(), translation.crosses_orders()), ("~1.4.2", true));
}

#[test]
fn errors_name_the_limit() {
    for dialect in &Dialect::ALL[12..] {
        assert_eq!(
            dialect.parse_version(&"1.".repeat(600)).unwrap_err().kind(),
            ErrorKind::Limit,
            "{dialect}"
        );
        assert_eq!(
            Constraint::new(&"1".repeat(1 << 20), *dialect).unwrap_err().kind(),
            ErrorKind::Limit,
            "{dialect}"
        );
    }
}

/// Lines such as `1.0 < 1.1`. A pair with something that is no version is left out.
#[test]
#[ignore = "needs a folder of real pairs"]
fn real_pairs_are_ranked_as_recorded() {
    let names = ["pypi", "maven", "rubygems", "packagist", "debian", "redhat", "alpine"];
    let (mut wrong, mut pairs, mut unread) = (Vec::new(), 0, 0);
    for file in extra("orders").read_dir().unwrap().map(Result::unwrap) {
        let place =
            names.iter().position(|name| file.file_name().to_str().unwrap().starts_with(name)).unwrap();
        for line in
            std::fs::read_to_string(file.path()).unwrap().lines().filter(|line| !line.starts_with(['#', '/']))
        {
            let [left, sign, right] = line.split_whitespace().collect::<Vec<_>>()[..] else { continue };
            pairs += 1;
            match [left, right].map(|text| Dialect::ALL[12 + place].parse_version(text)) {
                [Ok(left), Ok(right)] if ["<", "=", ">"][(left.cmp(&right) as i8 + 1) as usize] == sign => {}
                [Ok(_), Ok(_)] => wrong.push(format!("{}: {line}", names[place])),
                _ => unread += 1,
            }
        }
    }
    // The files differ from Maven itself on 19 pairs, and from Composer on 11.
    for (name, known) in [("maven", 19), ("packagist", 11)] {
        assert_eq!(wrong.extract_if(.., |line| line.starts_with(name)).count(), known, "{name}");
    }
    assert_none(wrong);
    assert!(unread * 200 < pairs, "{unread} of {pairs}");
}
