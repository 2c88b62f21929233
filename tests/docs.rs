//! The examples in the README, the docs and `--help`, run as they are written.
#![cfg(all(feature = "cli", unix))]

#[path = "common/command.rs"]
mod command;
#[path = "common/server.rs"]
mod server;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use command::{Output, folder, semvm};
use server::{Server, index, reply};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

static CHARTS: LazyLock<Server> = LazyLock::new(|| {
    let charts = index(&[("redis", &["21.0.0-rc.1", "20.6.3", "19.6.4", "19.0.2"]), ("nginx", &["18.2.4"])]);
    Server::start(move |_, stream| reply(stream, 200, "", &charts))
});

/// Runs an example with an empty home, and with `$CHARTS` as a Helm repository on loopback.
fn shell(script: &str, place: &Path) -> Output {
    let home = folder(&[]);
    let (address, home) = (&CHARTS.host, home.path().display());
    command::shell(
        &format!("export CHARTS=http://{address} HOME='{home}' SEMVM_CACHE_DIR='{home}'; {script}"),
        place,
    )
}

/// The text of each fenced block in a language, with its page.
fn blocks(language: &str) -> Vec<(PathBuf, String)> {
    let docs = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain(["README.md", "corpus/README.md"].map(|name| root().join(name)));
    let mut blocks = Vec::new();
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let fenced = text
            .split(&format!("```{language}\n"))
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap().to_owned())
            .collect::<Vec<_>>();
        blocks.extend(fenced.into_iter().map(|block| (page.clone(), block)));
    }
    assert!(!blocks.is_empty());
    blocks
}

/// A transcript shows standard output and then standard error. It runs in a folder of its own.
#[test]
fn each_console_transcript_prints_what_it_shows() {
    for (page, transcript) in blocks("console") {
        let scratch = folder(&[]);
        for name in ["corpus", "examples"] {
            std::os::unix::fs::symlink(root().join(name), scratch.path().join(name)).unwrap();
        }
        for step in format!("\n{transcript}").split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let output = shell(command, scratch.path());
            assert_eq!(
                (output.out + &output.err).trim_end(),
                shown.trim_end(),
                "{command} in {}",
                page.display()
            );
        }
    }
}

#[test]
fn each_settings_file_is_accepted() {
    for (_, settings) in blocks("toml").into_iter().filter(|(_, block)| block.starts_with("# semvm.toml")) {
        shell("semvm lint --constraint 1.0.0", folder(&[("semvm.toml", &settings)]).path())
            .is(0, "")
            .is_quiet();
    }
}

#[test]
fn each_example_in_the_help_runs() {
    let help = semvm(&["--help"], "").out;
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| !["help", "lsp"].contains(name));
    for help in commands.map(|name| semvm(&[name, "--help"], "").out).chain([help.clone()]) {
        let examples: Vec<&str> =
            help.lines().filter(|line| line.starts_with("  semvm ") || line.starts_with("  echo ")).collect();
        assert!(!examples.is_empty(), "{help}");
        for example in examples {
            let output = shell(example, root());
            assert!(output.status < 2 && !output.err.contains("error"), "{example}: {}", output.err);
        }
    }
}
