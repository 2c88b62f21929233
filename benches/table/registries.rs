//! Asking a Helm repository on loopback, with an empty home.

#[path = "../../tests/common/server.rs"]
mod server;

use std::path::Path;
use std::process::{Command, Stdio};

use self::server::{Server, index, reply};
use crate::commands::{semvm, silent, usage};
use crate::common::Job;
use crate::outside::project;
use crate::{figure, heading, measure, row};

/// An index of 50 MB whose entries have the usual fields.
fn large_index() -> String {
    let entry = |chart: usize, number: usize| {
        let version = format!("{}.{}.0", 1 + number / 10, number % 10);
        let description = "A chart with a description of the usual length. ".repeat(3);
        format!(
            "  - annotations:\n      category: Infrastructure\n      licenses: Apache-2.0\n    apiVersion: v2\n    appVersion: {version}\n    \
             created: \"2026-01-01T00:00:00Z\"\n    description: {description}\n    digest: \"{number:064}\"\n    keywords:\n    - one\n    - two\n    \
             maintainers:\n    - name: Team\n      url: https://example.com\n    name: chart-{chart:03}\n    urls:\n    - chart-{chart:03}-{version}.tgz\n    version: {version}\n"
        )
    };
    let chart = |chart: usize| {
        format!(
            "  chart-{chart:03}:\n{}",
            (0..200).rev().map(|number| entry(chart, number)).collect::<String>()
        )
    };
    format!("apiVersion: v1\nentries:\n{}", (0..460).map(chart).collect::<String>())
}

fn at_home(mut command: Command, home: &Path) -> Command {
    command.env("HOME", home).current_dir(home);
    for name in ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"] {
        command.env(name, home);
    }
    command
}

fn serving(text: String) -> String {
    format!("http://{}", Server::start(move |_, stream| reply(stream, 200, "", &text)).host)
}

fn compare(name: &str, commands: [Command; 2]) {
    let peak = usage(&commands[0], Stdio::null()).1;
    let times = measure(&Job { items: 1_000_000, contenders: commands.map(silent).into() });
    row([name.to_owned()].into_iter().chain([times[0], times[1], times[1] / times[0], peak].map(figure)));
}

pub(crate) fn measure_all() {
    heading("Registries", &["ms", "semvm", "other", "other ÷ semvm", "peak MB"]);
    let (text, home) = (large_index(), project("home", []));
    let (size, address) = (text.len() / 1_000_000, serving(text));
    let helm = |arguments: &[&str]| {
        let mut command = at_home(Command::new("helm"), &home);
        command.args(arguments);
        command
    };
    if helm(&["repo", "add", "large", &address]).output().is_ok_and(|output| output.status.success()) {
        let ours = at_home(semvm(&["versions"], format!("helm+{address}/chart-300").as_ref()), &home);
        let theirs = helm(&["search", "repo", "--versions", "large/chart-300"]);
        assert_eq!(
            [&ours, &theirs].map(|command| usage(command, Stdio::piped()).2.lines().count()),
            [200, 201]
        );
        compare(&format!("`versions` on an index of {size} MB, and `helm search repo`"), [ours, theirs]);
    } else {
        eprintln!("left out: helm did not run");
    }

    let names: Vec<String> = (0..50).map(|number| format!("chart-{number}")).collect();
    let versions: Vec<String> = (0..100).map(|number| format!("{}.{}.0", number / 10, number % 10)).collect();
    let versions: Vec<&str> = versions.iter().map(String::as_str).collect();
    let address =
        serving(index(&names.iter().map(|name| (name.as_str(), &versions[..])).collect::<Vec<_>>()));
    let chart = |number: usize| {
        let dependency = |step: usize| {
            format!(
                "  - name: {}\n    version: ^{}.{step}.0\n    repository: {address}\n",
                names[(number + step) % 50],
                number % 9 + 1
            )
        };
        let text = format!(
            "apiVersion: v2\nname: app-{number}\nversion: 1.0.0\ndependencies:\n{}",
            (0..3).map(dependency).collect::<String>()
        );
        (format!("app-{number}/Chart.yaml"), text)
    };
    let root = project("charts", (0..500).map(chart));
    let commands =
        [&["lint", "--online"][..], &["lint"]].map(|arguments| at_home(semvm(arguments, &root), &home));
    compare("`lint --online` from the cache on 500 charts, and `lint`", commands);
}
