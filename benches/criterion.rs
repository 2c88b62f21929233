//! The headline jobs and the scaling jobs under criterion, for following one change closely.

mod common;

use std::time::Duration;

use common::{Job, data, jobs, scaling};
use criterion::{Criterion, Throughput};

fn measure(criterion: &mut Criterion, name: &str, job: &Job<'_>) {
    job.round();
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(job.items as u64));
    for contender in &job.contenders {
        group.bench_function(&contender.name, |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| (contender.run)().0).sum())
        });
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let ([npm, ..], [(_, range), ..]) = (data::lists(), data::constraints());
    measure(&mut criterion, "prepared list", &jobs::prepared_list(&npm.text, &range));
    measure(&mut criterion, "text to matches", &jobs::text_to_matches(&npm.text, &range));
    measure(&mut criterion, "one version", &jobs::one_version(&npm.text, &range));
    measure(&mut criterion, "parse", &jobs::parse(&npm.text));
    measure(&mut criterion, "compile", &jobs::compile(&range));
    for (name, job) in scaling::all() {
        measure(&mut criterion, name, &job);
    }
    criterion.final_summary();
}
