//! The scanners against the grammar, and keys against an order written from the specification.

use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use pest::Parser;

use super::spelling::Spelling;
use super::{Version, scan, word};
use crate::order::key;
use crate::testing::{Model, near_version};
use crate::{Dialect, ErrorKind};

mod grammar {
    #![allow(unreachable_pub)]

    #[derive(pest_derive::Parser)]
    #[grammar = "grammar/version.pest"]
    pub(super) struct Grammar;
}

fn rule(dialect: Dialect) -> grammar::Rule {
    use grammar::Rule;
    match dialect {
        Dialect::Universal => Rule::universal,
        Dialect::Masterminds => Rule::masterminds,
        Dialect::MastermindsV1 => Rule::masterminds_v1,
        Dialect::Relaxed => Rule::relaxed,
        Dialect::AquaVersion | Dialect::Hashicorp => Rule::loose,
        Dialect::TerraformProvider => Rule::terraform_provider,
        Dialect::Npm => Rule::npm,
        Dialect::Go => Rule::go,
        _ => Rule::semver,
    }
}

#[test]
fn the_scanner_equals_the_grammar() {
    let mut rng = Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let text = near_version(&mut rng);
        for dialect in Dialect::of_semver() {
            let text = if dialect.spelling().padding { text.trim() } else { &text };
            let by_grammar = grammar::Grammar::parse(rule(dialect), text).is_ok();
            match dialect.parse_version(text) {
                Err(error) if error.kind() == ErrorKind::Limit => {}
                scanned => assert_eq!(scanned.is_ok(), by_grammar, "{dialect} {text:?}"),
            }
            accepted += usize::from(by_grammar);
        }
    }
    assert!((50_000..200_000).contains(&accepted), "{accepted}");
}

#[test]
fn the_word_scanner_takes_exactly_the_short_plain_versions() {
    const ALPHABET: &[u8] = b"019./\xb9";
    for length in 5..=8 {
        for mut index in 0..ALPHABET.len().pow(length) {
            let mut text = vec![0; length as usize];
            for byte in &mut text {
                (*byte, index) = (ALPHABET[index % ALPHABET.len()], index / ALPHABET.len());
            }
            let fast = word::key(&text);
            assert_eq!(fast, scan::scan(&text, &Spelling::STRICT).ok(), "{text:?}");
            let fits = text.split(|&byte| byte == b'.').all(|number| number.len() <= 3);
            assert_eq!(word::scan_apart(&text), fast.filter(|_| fits), "{text:?}");
        }
    }
}

#[test]
fn the_word_scanner_takes_longer_versions_up_to_its_limits() {
    let mut rng = fastrand::Rng::with_seed(32);
    for _ in 0..200_000 {
        let mut number = || -> String {
            (0..rng.usize(..7))
                .map(|_| crate::testing::pick(&mut rng, &['0', '1', '5', '9', '9', '9', '9', '.', ':']))
                .collect()
        };
        let text = [number(), number(), number()].join(".");
        let lengths: Vec<usize> = text.split('.').map(str::len).collect();
        let fits = text.len() <= 8 || lengths.iter().all(|&length| length <= 3);
        assert_eq!(
            word::key(text.as_bytes()),
            scan::scan(text.as_bytes(), &Spelling::STRICT).ok().filter(|_| fits),
            "{text}"
        );
        assert!(Version::parse(&text).iter().all(|version| version.as_str() == text));
    }
}

#[test]
fn the_scanner_of_labels_takes_exactly_strict_semver() {
    const PIECES: &[&str] = &["-", "-", ".", ".", "+", "0", "0", "1", "rc", "Z", "_", "~", " ", "é"];
    let (mut rng, mut taken) = (fastrand::Rng::with_seed(33), 0);
    for _ in 0..200_000 {
        let core = crate::testing::pick(
            &mut rng,
            &["1.2.3", "1.20.3", "10.20.30", "0.0.0", "1.02.3", "1.2", "1.2.3.4", "1.2."],
        );
        let labels: String = (0..rng.usize(3..9)).map(|_| crate::testing::pick(&mut rng, PIECES)).collect();
        let text = [core, &labels].concat();
        let fits = text.len() >= 8 && text.find(['-', '+']).is_some_and(|length| length <= 8);
        let general = scan::scan(text.as_bytes(), &Spelling::STRICT).ok().filter(|_| fits);
        assert_eq!(super::labelled::key(text.as_bytes()), general, "{text}");
        taken += usize::from(general.is_some());
    }
    assert!(taken > 1000, "{taken}");
}

#[test]
fn order_equality_hashes_and_both_kinds_of_key_agree() {
    let mut rng = Rng::with_seed(2);
    let hasher = RandomState::new();
    let models: Vec<Model> = (0..500).map(|_| Model::random(&mut rng)).collect();
    let versions: Vec<(&Model, Version)> =
        models.iter().map(|model| (model, model.spelled(&mut rng))).collect();
    for (a_model, a) in &versions {
        assert_eq!([a.major(), a.minor(), a.patch()], [0, 1, 2].map(|index| a_model.number(index)));
        for (b_model, b) in &versions {
            let order = a_model.compare(b_model);
            assert_eq!(a.cmp(b), order, "{a} {b}");
            assert_eq!(a.sort_key().cmp(&b.sort_key()), order, "{a} {b}");
            assert_eq!(hasher.hash_one(a) == hasher.hash_one(b), order == Ordering::Equal, "{a} {b}");
            assert!(
                [order, Ordering::Equal].contains(&key::rank(a.key()).cmp(&key::rank(b.key()))),
                "{a} {b}"
            );
            if a.is_prerelease() == b.is_prerelease() {
                assert!([order, Ordering::Equal].contains(&a.key().cmp(&b.key())), "{a} {b}");
            }
        }
    }
}

#[test]
fn build_metadata_breaks_no_tie_wherever_it_starts() {
    for length in 1..12 {
        let version = |build: &str| Version::parse(&format!("1.0.0-{}+{build}", "a".repeat(length))).unwrap();
        assert_eq!(version("x").cmp(&version("y")), Ordering::Equal, "{length}");
    }
}
