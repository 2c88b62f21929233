//! The jobs in which semvm meets its peers.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;

use semvm::{Dialect, VersionList};

use super::data::{LENGTH, many_constraints};
use super::library::{JsSemver, Library, NodejsSemver, SemverCrate, Semvm};
use super::{Contender, Job};

/// A contender for each peer, from a function that is generic over [`Library`].
macro_rules! peers {
    ($function:ident($($argument:expr),*)) => {
        [$function::<SemverCrate>($($argument),*), $function::<JsSemver>($($argument),*), $function::<NodejsSemver>($($argument),*)]
    };
}

fn job<'a>(items: usize, ours: Contender<'a>, others: impl IntoIterator<Item = Contender<'a>>) -> Job<'a> {
    Job { items, contenders: [ours].into_iter().chain(others).collect() }
}

fn list(text: &str) -> VersionList {
    VersionList::parse(text, Dialect::Npm).expect("a list")
}

fn compiled<L: Library>(constraint: &str) -> L::Constraint {
    L::constraint(&L::respell(constraint))
}

fn match_each<L: Library>(text: &str, constraint: &str) -> Contender<'static> {
    let (versions, constraint): (Vec<L::Version>, _) =
        (text.lines().map(L::version).collect(), compiled::<L>(constraint));
    Contender::new(L::NAME, move || {
        versions.iter().filter(|version| L::matches(black_box(&constraint), version)).count() as u64
    })
}

pub fn prepared_list<'a>(text: &'a str, constraint: &str) -> Job<'a> {
    let (list, compiled) = (list(text), Semvm::constraint(constraint));
    job(
        LENGTH,
        Contender::new(Semvm::NAME, move || list.count(&compiled) as u64),
        peers!(match_each(text, constraint)),
    )
}

/// Making a list and asking it once, which also makes what a bound with a prerelease needs.
pub fn prepare<'a>(text: &'a str, constraint: &str) -> Job<'a> {
    fn collected<'a, L: Library>(text: &'a str, constraint: &str) -> Contender<'a> {
        let constraint = compiled::<L>(constraint);
        Contender::new(L::NAME, move || {
            let versions: Vec<L::Version> = text.lines().map(L::version).collect();
            versions.iter().filter(|version| L::matches(&constraint, version)).count() as u64
        })
    }
    let compiled = Semvm::constraint(constraint);
    job(
        LENGTH,
        Contender::new(Semvm::NAME, move || list(text).count(&compiled) as u64),
        peers!(collected(text, constraint)),
    )
}

/// Matching against summing a column of as many 64-bit words.
pub fn column_read(text: &str, constraint: &str) -> Job<'static> {
    let (list, compiled) = (list(text), Semvm::constraint(constraint));
    let column: Vec<u64> = (0..LENGTH as u64).collect();
    let read = Contender::yardstick("plain read", move || {
        black_box(&column).iter().fold(0_u64, |sum, word| sum.wrapping_add(*word))
    });
    job(LENGTH, Contender::yardstick(Semvm::NAME, move || list.count(&compiled)), [read])
}

pub fn one_version<'a>(text: &'a str, constraint: &str) -> Job<'a> {
    job(LENGTH, match_each::<Semvm>(text, constraint), peers!(match_each(text, constraint)))
}

pub fn text_to_matches<'a>(text: &'a str, constraint: &str) -> Job<'a> {
    fn by_line<'a, L: Library>(text: &'a str, constraint: &str) -> Contender<'a> {
        let constraint = compiled::<L>(constraint);
        Contender::new(L::NAME, move || {
            text.lines()
                .filter(|line| L::matches(&constraint, &L::version(line)))
                .map(|line| line.len() as u64)
                .sum()
        })
    }
    let compiled = Semvm::constraint(constraint);
    let ours = Contender::new(Semvm::NAME, move || {
        compiled.filter(text).map(|line| line.expect("a version").len() as u64).sum()
    });
    job(LENGTH, ours, peers!(by_line(text, constraint)))
}

pub fn parse(text: &str) -> Job<'_> {
    fn each<L: Library>(text: &str) -> Contender<'_> {
        let lines: Vec<&str> = text.lines().collect();
        Contender::yardstick(L::NAME, move || lines.iter().for_each(|line| drop(black_box(L::version(line)))))
    }
    job(LENGTH, each::<Semvm>(text), peers!(each(text)))
}

/// A hash of versions, whatever their prefixes and build metadata.
fn fingerprint(versions: impl Iterator<Item = impl ToString>) -> u64 {
    let mut hasher = DefaultHasher::new();
    versions
        .for_each(|version| version.to_string().trim_start_matches('v').split('+').next().hash(&mut hasher));
    hasher.finish()
}

/// Each sort is stable, and starts from parsed versions.
pub fn sort(text: &str) -> Job<'_> {
    fn in_place<L: Library>(text: &str) -> Contender<'_> {
        let versions: Vec<L::Version> = text.lines().map(L::version).collect();
        let sort = |mut versions: Vec<L::Version>| {
            versions.sort();
            versions
        };
        Contender::with_setup(
            L::NAME,
            move || versions.clone(),
            sort,
            |sorted| Some(fingerprint(sorted.iter().step_by(97).cloned())),
        )
    }
    let (list, lines) = (list(text), text.lines().collect::<Vec<&str>>());
    let summary = move |sorted: &Vec<usize>| {
        Some(fingerprint(sorted.iter().step_by(97).map(|&position| lines[position])))
    };
    job(
        LENGTH,
        Contender::with_setup(Semvm::NAME, || (), move |()| list.sorted_positions(), summary),
        peers!(in_place(text)),
    )
}

pub fn compile(constraint: &str) -> Job<'_> {
    const TIMES: usize = 2000;
    fn repeatedly<L: Library>(constraint: &str) -> Contender<'static> {
        let text = L::respell(constraint);
        Contender::yardstick(L::NAME, move || {
            (0..TIMES).for_each(|_| drop(black_box(L::constraint(black_box(&text)))))
        })
    }
    job(TIMES, repeatedly::<Semvm>(constraint), peers!(repeatedly(constraint)))
}

/// The count and the newest match of 10,000 constraints in 100,000 versions, all from text.
pub fn many_queries(text: &str) -> Job<'_> {
    const QUERIES: usize = 10_000;
    fn summary(answers: &[(usize, Option<impl ToString>)]) -> Option<u64> {
        let counts: usize = answers.iter().map(|(count, _)| count).sum();
        Some(
            counts as u64
                ^ fingerprint(
                    answers.iter().filter_map(|(_, newest)| newest.as_ref().map(ToString::to_string)),
                ),
        )
    }
    fn looping<L: Library>(text: &str) -> Contender<'_> {
        let work = move |constraints: Vec<String>| {
            let versions: Vec<L::Version> = text.lines().map(L::version).collect();
            let answer = |constraint: &String| {
                let (constraint, mut count) = (L::constraint(constraint), 0);
                let newest = versions
                    .iter()
                    .filter(|version| L::matches(&constraint, version))
                    .inspect(|_| count += 1)
                    .max()
                    .cloned();
                (count, newest)
            };
            constraints.iter().map(answer).collect::<Vec<_>>()
        };
        Contender::with_setup(
            L::NAME,
            || many_constraints(QUERIES).iter().map(|text| L::respell(text)).collect(),
            work,
            |answers| summary(answers),
        )
    }
    let text = &text[..text.split_inclusive('\n').take(100_000).map(str::len).sum()];
    let indexed = move |constraints: Vec<String>| {
        let list = list(text);
        let index = list.index();
        constraints
            .iter()
            .map(|text| Semvm::constraint(text))
            .map(|constraint| (index.count(&constraint), index.newest(&constraint)))
            .collect::<Vec<_>>()
    };
    job(
        QUERIES,
        Contender::with_setup(Semvm::NAME, || many_constraints(QUERIES), indexed, |answers| summary(answers)),
        peers!(looping(text)),
    )
}
