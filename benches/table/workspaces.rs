//! The linter and the server in npm workspaces of several sizes, whose packages depend on each other.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::commands::{semvm, usage};
use crate::common::{Contender, Job};
use crate::outside::scratch;
use crate::{figure, heading, measure, row};

const EDITS: u32 = 200;

fn manifest(number: usize) -> String {
    let dependencies: serde_json::Map<String, Value> =
        (1..=10).map(|step| (format!("p{}", number + step), json!("^1.2.0"))).collect();
    format!("{:#}", json!({"name": format!("p{number}"), "version": "1.4.0", "dependencies": dependencies}))
}

fn workspace(packages: usize) -> PathBuf {
    let root = scratch(&format!("workspace-{packages}"));
    for number in 0..packages {
        let folder = root.join(format!("packages/p{number}"));
        std::fs::create_dir_all(&folder)
            .and_then(|()| std::fs::write(folder.join("package.json"), manifest(number)))
            .expect("room");
    }
    std::fs::write(root.join("package.json"), r#"{"workspaces": ["packages/*"]}"#).expect("room");
    // Or else the rules of this repository would have the folder ignored.
    std::fs::create_dir_all(root.join(".git")).expect("room");
    root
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
    let (uri, text) = (format!("file://{}/packages/p0/package.json", root.display()), manifest(0));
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
    heading("Workspaces", &["ms", "small", "large", "large ÷ small"]);
    let lint: fn(&Path) -> Duration = |root| usage(&semvm(&["lint"], root), Stdio::null()).0;
    for (name, sizes, run) in [
        ("`lint` on 1,000 and 10,000 manifests", [1000, 10_000], lint),
        ("the server's answer to an edit, among 1 and 1,000", [1, 1000], edit),
    ] {
        let contender =
            |root: PathBuf| Contender { name: String::new(), run: Box::new(move || (run(&root), None)) };
        let times =
            measure(&Job { items: 1_000_000, contenders: sizes.map(workspace).map(contender).into() });
        row([name.to_owned()].into_iter().chain([times[0], times[1], times[1] / times[0]].map(figure)));
    }
}
