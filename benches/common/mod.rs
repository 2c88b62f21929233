//! The jobs that both benchmarks measure.
#![allow(dead_code, unreachable_pub)]

pub mod data;
pub mod jobs;
mod library;
pub mod real;
pub mod scaling;

use std::hint::black_box;
use std::time::{Duration, Instant};

/// One way to do a job. A run gives its time, and a number that sums up its result.
pub struct Contender<'a> {
    pub name: String,
    pub run: Box<dyn Fn() -> (Duration, Option<u64>) + 'a>,
}

impl<'a> Contender<'a> {
    pub fn new(name: &str, work: impl Fn() -> u64 + 'a) -> Contender<'a> {
        Contender::with_setup(name, || (), move |()| work(), |result| Some(*result))
    }

    /// Work whose result cannot be compared with the others'.
    pub fn yardstick<T>(name: &str, work: impl Fn() -> T + 'a) -> Contender<'a> {
        Contender::with_setup(name, || (), move |()| work(), |_| None)
    }

    /// A short job is run again, so that the caches hold its own data and not its rival's.
    fn warm(&self) -> (Duration, Option<u64>) {
        let first = (self.run)();
        if first.0 < Duration::from_millis(50) { (self.run)() } else { first }
    }

    /// Only `work` is timed.
    pub fn with_setup<I, O>(
        name: &str,
        setup: impl Fn() -> I + 'a,
        work: impl Fn(I) -> O + 'a,
        summary: impl Fn(&O) -> Option<u64> + 'a,
    ) -> Contender<'a> {
        let run = move || {
            let input = black_box(setup());
            let start = Instant::now();
            let output = black_box(work(input));
            (start.elapsed(), summary(&output))
        };
        Contender { name: name.to_owned(), run: Box::new(run) }
    }
}

/// Contenders that must agree, semvm first, and how many items each handles in a run.
pub struct Job<'a> {
    pub items: usize,
    pub contenders: Vec<Contender<'a>>,
}

impl Job<'_> {
    /// Runs each contender, asserts that the results are equal, and gives the times.
    pub fn round(&self) -> Vec<Duration> {
        let (times, results): (Vec<Duration>, Vec<Option<u64>>) =
            self.contenders.iter().map(Contender::warm).unzip();
        let compared: Vec<u64> = results.into_iter().flatten().collect();
        assert!(compared.iter().all(|result| *result == compared[0]), "the results differ: {compared:?}");
        times
    }
}
