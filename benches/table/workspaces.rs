//! How the time of the linter and the server grows with a project: npm workspaces, and Terraform's modules.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::commands::{semvm, usage};
use crate::common::{Contender, Job};
use crate::outside::project;
use crate::{figure, heading, measure, monorepo, row};

const EDITS: u32 = 200;

/// Files in one folder, each of which requires a provider.
fn terraform_files(count: usize) -> PathBuf {
    let file = |number: usize| {
        let provider = format!("p{number} = {{ source = \"acme/p{number}\", version = \"~> 1.{number}\" }}");
        (
            format!("f{number}.tf"),
            format!(
                "terraform {{\n  required_version = \">= 1.3\"\n  required_providers {{\n    {provider}\n  }}\n}}\n"
            ),
        )
    };
    project(&format!("files-{count}"), (0..count).map(file))
}

/// Modules of which each calls the next, and the last calls the first.
fn terraform_ring(count: usize) -> PathBuf {
    let module = |number: usize| {
        let call = format!("module \"next\" {{\n  source = \"../m{}\"\n}}\n", (number + 1) % count);
        (
            format!("m{number}/main.tf"),
            format!("terraform {{\n  required_version = \">= 1.{}\"\n}}\n{call}", number % 9),
        )
    };
    project(&format!("ring-{count}"), (0..count).map(module))
}

/// The time from an edit to its diagnostics, once the file is open.
fn edit(root: &Path) -> Duration {
    let mut server = Command::new(env!("CARGO_BIN_EXE_semvm"))
        .arg("lsp")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("a server");
    let (mut input, mut output) =
        (server.stdin.take().expect("a pipe"), BufReader::new(server.stdout.take().expect("a pipe")));
    let mut tell = |mut message: Value, awaited: &str| {
        message["jsonrpc"] = json!("2.0");
        let text = message.to_string();
        input
            .write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes())
            .expect("a server");
        let mut body = String::new();
        while !body.contains(awaited) {
            let mut header = String::new();
            (0..2).for_each(|_| assert!(output.read_line(&mut header).expect("a header") > 0));
            let length =
                header.trim().rsplit(' ').next().and_then(|length| length.parse().ok()).expect("a length");
            output.by_ref().take(length).read_to_string(&mut body).expect("a message");
        }
    };
    let (uri, text) = (format!("file://{}/packages/p0/package.json", root.display()), monorepo::manifest(0));
    tell(json!({"id": 1, "method": "initialize", "params": {"capabilities": {}}}), "capabilities");
    tell(json!({"method": "initialized", "params": {}}), "");
    let document = json!({"uri": uri, "languageId": "json", "version": 0, "text": text});
    tell(
        json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
        "publishDiagnostics",
    );
    let start = Instant::now();
    for version in 1..=EDITS {
        let changes = json!([{"text": text.replace("^1.2.0", &format!("^1.2.{version}"))}]);
        let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": changes});
        tell(json!({"method": "textDocument/didChange", "params": params}), "publishDiagnostics");
    }
    let time = start.elapsed() / EDITS;
    server.kill().and_then(|()| server.wait()).expect("an end");
    time
}

pub(crate) fn measure_all() {
    heading("Growth of a project", &["ms", "small", "large", "large ÷ small"]);
    let lint: fn(&Path) -> Duration = |root| usage(&semvm(&["lint"], root), Stdio::null()).0;
    for (name, roots, run) in [
        ("`lint` on 100 and 1,000 Terraform files", [100, 1000].map(terraform_files), lint),
        ("`lint` on a ring of 50 and 500 modules", [50, 500].map(terraform_ring), lint),
        (
            "The server's answer to an edit in a monorepo of 10 and 1,000 manifests",
            [10, 1000].map(monorepo::of),
            edit,
        ),
    ] {
        let contender =
            |root: PathBuf| Contender { name: String::new(), run: Box::new(move || (run(&root), None)) };
        let times = measure(&Job { items: 1_000_000, contenders: roots.map(contender).into() });
        row([name.to_owned()].into_iter().chain([times[0], times[1], times[1] / times[0]].map(figure)));
    }
}
