//! What users store: the fixed formats, and the SQL predicate on real SQLite.
#![cfg(all(feature = "serde", feature = "rusqlite"))]

mod common;

use common::{cases, check_all};
use rusqlite::Connection;
use semvm::{Constraint, Dialect, Options, RelaxedVersion, SqlQuoting, Version};

fn constraint() -> Constraint {
    Constraint::with_options(
        "!=1.2.x",
        Dialect::Blang,
        Options::new().include_prerelease(true).bug_compatible(true),
    )
    .unwrap()
}

#[test]
fn sort_keys_never_change() {
    for (text, key) in [
        ("0.0.0", "a0a0a01"),
        ("v1.10+b5", "a1b10a01"),
        ("1.2.3.0.4", "a1a2a3a0a41"),
        ("1.2.3-rc.011", "a1a2a30726301a211"),
        ("18446744073709551615.0.0-0", "t18446744073709551615a0a001a10"),
    ] {
        assert_eq!(Dialect::AquaVersion.parse_version(text).unwrap().sort_key(), key);
    }
}

#[test]
fn serde_formats_never_change() {
    let stored = r#"["v1.2rc1+b","r1234",{"dialect":"blang","constraint":"!=1.2.x","options":["include-prerelease","bug-compatible"]}]"#;
    let values =
        (Dialect::Hashicorp.parse_version("v1.2rc1+b").unwrap(), RelaxedVersion::new("r1234"), constraint());
    assert_eq!(serde_json::to_string(&values).unwrap(), stored);
    let read: (Version, RelaxedVersion, Constraint) = serde_json::from_str(stored).unwrap();
    assert_eq!((read.0.as_str(), &read), ("v1.2rc1+b", &values));

    assert!(serde_json::from_str::<Version>(r#""1.x""#).unwrap_err().to_string().contains("column 3"));
    let unknown = r#"{"dialect":"npm","constraint":"1","options":["lax"]}"#;
    assert!(
        serde_json::from_str::<Constraint>(unknown).unwrap_err().to_string().contains("`lax` is no option")
    );
}

#[test]
fn sqlite_formats_never_change() {
    let database = Connection::open_in_memory().unwrap();
    let values =
        (Dialect::Masterminds.parse_version("v1.10").unwrap(), RelaxedVersion::new("r1234"), constraint());
    let texts: (String, String, String) =
        database.query_row("SELECT ?, ?, ?", values.clone(), |row| row.try_into()).unwrap();
    assert_eq!(
        texts,
        ("v1.10".into(), "r1234".into(), "blang+include-prerelease+bug-compatible:!=1.2.x".into())
    );
    let read: (Version, RelaxedVersion, Constraint) =
        database.query_row("SELECT ?, ?, ?", texts, |row| row.try_into()).unwrap();
    assert_eq!(read, values);
    assert!(database.query_row("SELECT '>=1'", [], |row| row.get::<_, Constraint>(0)).is_err());
}

/// The rows of `versions` that the constraint's predicate selects. The names need their quotes.
fn selected(constraint: &Constraint, versions: &[Version], quoting: SqlQuoting) -> Vec<Version> {
    let database = Connection::open_in_memory().unwrap();
    database.execute("CREATE TABLE t (version TEXT, [k\" OR 1 `--] TEXT, [order] BOOLEAN)", []).unwrap();
    for version in versions {
        database
            .execute("INSERT INTO t VALUES (?, ?, ?)", (version, version.sort_key(), version.is_prerelease()))
            .unwrap();
    }
    let predicate = constraint.to_set().unwrap().to_sql("k\" OR 1 `--", "order", quoting);
    let mut query =
        database.prepare(&format!("SELECT version FROM t WHERE {predicate} ORDER BY rowid")).unwrap();
    query.query_map([], |row| row.get(0)).unwrap().collect::<Result<_, _>>().unwrap()
}

#[test]
fn the_predicate_selects_what_the_vm_matches() {
    check_all(&cases(), |case| {
        let Ok(constraint) = case.parse(false) else { return Ok(()) };
        if constraint.to_set().is_err() {
            return Ok(());
        }
        let mut versions = case.valid_versions();
        versions.retain(|version| common::ranks(&constraint, version));
        let expected = versions.iter().filter(|version| constraint.matches(version));
        let quoting =
            if case.constraint.len() % 2 == 0 { SqlQuoting::Standard } else { SqlQuoting::Backticks };
        ensure!(selected(&constraint, &versions, quoting).iter().eq(expected), "{constraint:?}");
        Ok(())
    });
}

#[test]
fn thousands_of_intervals_stay_within_the_limit_on_depth() {
    let constraint: Constraint =
        (0..3000).map(|minor| format!("1.{minor}.0")).collect::<Vec<_>>().join(" || ").parse().unwrap();
    let versions = [Version::new(1, 2999, 0), Version::new(1, 5, 1)];
    assert_eq!(selected(&constraint, &versions, SqlQuoting::Standard), versions[..1]);
}

#[test]
fn versions_of_other_orders_keep_their_order_and_their_keys() {
    let database = Connection::open_in_memory().unwrap();
    for (stored, key) in [
        ("pypi:1!2.300rc1.post2.dev3+ab.4", "zp212288c413211722102315016162002400"),
        ("maven:1.0.5000-RC1-foo", "zm2120981388070414211413666f6f0010"),
        ("gem:1.0.0.rc.12", "zg21107263002c12"),
        ("composer:v1.2-beta3", "zc21222020122314"),
        ("deb:1:2.0~rc1+dfsg-3", "zd2122e32001d1c221e0c3c5d2c620022302"),
        ("rpm:1:2.0~rc1^a-3.el9", "zr2102222001047263002103046100022304656c002902"),
        ("apk:1.02b_rc1_p2-r3", "za211b3032001962041321181322112310"),
    ] {
        let version: Version = serde_json::from_value(stored.into()).unwrap();
        let (name, text) = stored.split_once(':').unwrap();
        assert_eq!(version, name.parse::<Dialect>().unwrap().parse_version(text).unwrap());
        assert_eq!(
            (version.sort_key().as_str(), serde_json::to_value(&version).unwrap()),
            (key, stored.into())
        );
        let read: (String, Version) =
            database.query_row("SELECT ?1, ?1", [&version], |row| row.try_into()).unwrap();
        assert_eq!(read, (stored.to_owned(), version));
    }
}
