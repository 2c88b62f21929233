//! Prints the tables of docs/performance.md, and draws its chart into target/tmp.
//!
//! Arguments pick sections by name: `cargo bench --bench table -- text sort`.

mod advisories;
mod chart;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod monorepo;
mod orders;
mod outside;
mod registries;
mod sboms;
mod workspaces;

use std::time::{Duration, Instant};

use common::{Job, data, jobs, real, scaling};
use semvm::Dialect;

const OTHER_DIALECTS: [Dialect; 9] = [
    Dialect::Masterminds,
    Dialect::Blang,
    Dialect::AquaVersion,
    Dialect::Hashicorp,
    Dialect::TerraformProvider,
    Dialect::AquaSemver,
    Dialect::MastermindsV1,
    Dialect::Relaxed,
    Dialect::PackageOperator,
];

/// Each contender's median time for an item, in nanoseconds. The contenders take turns, so that
/// a noisy neighbour slows them alike.
fn measure(job: &Job<'_>) -> Vec<f64> {
    let start = Instant::now();
    let mut rounds = vec![job.round()];
    while rounds.len() < 201 && start.elapsed() < Duration::from_secs(if rounds.len() < 5 { 12 } else { 1 }) {
        rounds.push(job.round());
    }
    let median = |contender: usize| {
        rounds.sort_by_key(|times| times[contender]);
        rounds[rounds.len() / 2][contender].as_secs_f64() * 1e9 / job.items as f64
    };
    (0..job.contenders.len()).map(median).collect()
}

/// Three significant digits, or all before the point.
fn figure(value: f64) -> String {
    format!("{value:.0$}", (2.0 - value.log10().floor()).clamp(0.0, 2.0) as usize)
}

fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<String>>().join(" | "));
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    row(columns.iter().map(ToString::to_string));
    row(columns.iter().map(|_| "---".to_owned()));
}

/// Prints a row for each job, and returns the least of its leads over the fastest peer.
fn compare<'a>(title: &str, jobs: impl IntoIterator<Item = (String, Job<'a>)>) -> (String, f64) {
    let mut leads = Vec::new();
    for (cell, job) in jobs {
        if leads.is_empty() {
            let names: Vec<&str> = job.contenders.iter().map(|contender| contender.name.as_str()).collect();
            heading(title, &[&["ns"], &names[..], &["fastest peer ÷ semvm"]].concat());
        }
        let times = measure(&job);
        let lead = times[1..].iter().copied().fold(f64::MAX, f64::min) / times[0];
        row([cell].into_iter().chain(times.into_iter().chain([lead]).map(figure)));
        leads.push(lead);
    }
    (title.to_owned(), leads.into_iter().fold(f64::MAX, f64::min))
}

fn main() {
    let paths: Vec<std::path::PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    match std::env::var("SEMVM_PEER").as_deref() {
        Ok("semver") => return commands::semver_loop(&paths[0]),
        Ok("json") => return monorepo::parse_only(&paths[0]),
        Ok("osv") => return advisories::hash_map(&paths[0], &paths[1]),
        _ => {}
    }
    let sections: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let wanted = |section: &str| sections.is_empty() || sections.iter().any(|name| name == section);
    let (lists, constraints) = (data::lists(), data::constraints());
    let (npm, range) = (&lists[0].text, &constraints[0].1);
    let mut leads = Vec::new();

    type Matching = for<'a> fn(&'a str, &str) -> Job<'a>;
    let matching: [(&str, &str, Matching); 3] = [
        ("list", "Match a prepared list", jobs::prepared_list),
        ("text", "Text to matches", jobs::text_to_matches),
        ("one", "Match one parsed version", jobs::one_version),
    ];
    for (_, title, job) in matching.into_iter().filter(|(section, ..)| wanted(section)) {
        let cells = lists.iter().flat_map(|list| {
            list.constraints
                .iter()
                .map(move |(name, text)| (format!("{}, {name}", list.name), job(&list.text, text)))
        });
        leads.push(compare(title, cells));
    }
    if wanted("prepare") {
        let jobs = lists
            .iter()
            .map(|list| (list.name.to_owned(), jobs::prepare(&list.text, &list.constraints[1].1)));
        leads.push(compare("Prepare a list and match it once", jobs));
    }
    if wanted("parse") {
        leads.push(compare(
            "Parse one version",
            lists.iter().map(|list| (list.name.to_owned(), jobs::parse(&list.text))),
        ));
    }
    if wanted("sort") {
        leads.push(compare(
            "Sort a list",
            lists.iter().map(|list| (list.name.to_owned(), jobs::sort(&list.text))),
        ));
    }
    if wanted("compile") {
        leads.push(compare(
            "Compile a constraint",
            constraints.iter().map(|(name, text)| ((*name).to_owned(), jobs::compile(text))),
        ));
    }
    if wanted("real") {
        let counted = |job: Job<'static>| [(format!("{} constraints", job.items), job)];
        leads.push(compare("Compile npm ranges", counted(real::compile_npm())));
        leads.push(compare("Compile Cargo requirements", counted(real::compile_cargo())));
        let jobs = OTHER_DIALECTS.map(|dialect| {
            let job = real::compile_beside_js(dialect);
            (format!("`{dialect}`, {} constraints", job.items), job)
        });
        leads.push(compare("Compile other dialects", jobs));
    }
    if wanted("index") {
        leads.push(compare(
            "10,000 constraints on one list",
            lists.iter().map(|list| (list.name.to_owned(), jobs::many_queries(&list.text))),
        ));
    }
    if wanted("pypi") {
        let ([prepared, from_text], compile) = (real::pypi(), real::compile_pypi());
        let jobs = [
            ("text to matches".to_owned(), from_text),
            ("prepared list".to_owned(), prepared),
            ("compile everyday specifiers".to_owned(), real::compile_everyday_pypi()),
            (format!("compile {} generated specifiers", compile.items), compile),
        ];
        leads.push(compare("PyPI", jobs));
    }
    if wanted("orders") {
        orders::references();
        orders::growth();
    }
    if wanted("frames") {
        orders::frames();
    }
    if wanted("commands") {
        commands::filter_and_sort(npm, range);
    }
    if wanted("records") {
        commands::records(npm, range);
    }
    if wanted("match") {
        advisories::measure_all();
    }
    if wanted("sbom") {
        sboms::measure_all();
    }
    if wanted("workspace") {
        workspaces::measure_all();
    }
    if wanted("monorepo") {
        monorepo::measure_all();
    }
    if wanted("registries") {
        registries::measure_all();
    }
    if wanted("npm") {
        outside::npm_package(&lists[3..]);
    }
    if wanted("read") {
        heading(
            "A prepared list against a plain read",
            &["ns; with repeats", "semvm", "plain read", "semvm ÷ read"],
        );
        let times = measure(&jobs::column_read(npm, range));
        row([
            "npm, range".to_owned(),
            format!("{:.3}", times[0]),
            format!("{:.3}", times[1]),
            figure(times[0] / times[1]),
        ]);
    }
    if wanted("filter") {
        outside::filter(npm, range);
    }
    if wanted("languages") {
        outside::other_languages(npm, range);
    }
    if wanted("scaling") {
        heading("Growth", &["µs", "small", "large", "large ÷ small"]);
        for (name, job) in scaling::all() {
            let times = measure(&job);
            let sized = job
                .contenders
                .iter()
                .zip(&times)
                .map(|(contender, time)| format!("{} ({})", figure(time / 1e3), contender.name));
            row([name.to_owned()].into_iter().chain(sized).chain([figure(times[1] / times[0])]));
        }
    }
    if sections.is_empty() {
        std::fs::write(outside::scratch("speed.svg"), chart::draw(&leads)).expect("a place for the chart");
    }
}
