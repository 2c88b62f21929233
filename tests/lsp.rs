//! The language server, driven over standard input and output.
#![cfg(feature = "cli")]

#[path = "common/server.rs"]
mod server;

use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const URI: &str = "file:///my%20[charts]/Chart.yaml";

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    _home: tempfile::TempDir,
}

impl Client {
    fn start(capabilities: Value) -> Client {
        Client::with(json!({"capabilities": capabilities}))
    }

    fn with(params: Value) -> Client {
        let home = tempfile::tempdir().unwrap();
        let mut server = Command::new(env!("CARGO_BIN_EXE_semvm"))
            .arg("lsp")
            .env_clear()
            .env("HOME", home.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut client =
            Client { output: BufReader::new(server.stdout.take().unwrap()), server, _home: home };
        let started = client.ask("initialize", params);
        client.send(Notification::new("$/setTrace".to_owned(), json!({"value": "off"})));
        assert_eq!(started["result"]["capabilities"]["hoverProvider"], true);
        client.send(Notification::new("initialized".to_owned(), json!({})));
        client
    }

    fn open(&mut self, uri: &str, text: &str) -> Value {
        self.tell(
            "didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "", "version": 1, "text": text}}),
        )
    }

    fn stop(mut self) {
        assert_eq!(self.ask("shutdown", Value::Null)["result"], Value::Null);
        assert_eq!(self.ask("textDocument/hover", json!({}))["error"]["code"], -32600);
        self.send(Notification::new("exit".to_owned(), Value::Null));
        assert!(self.server.wait().unwrap().success());
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&mut self) -> Value {
        serde_json::to_value(Message::read(&mut self.output).unwrap().unwrap()).unwrap()
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(Request::new(1.into(), method.to_owned(), params));
        self.receive()
    }

    /// Sends a notification about the document, and returns the diagnostics that follow.
    fn tell(&mut self, method: &str, params: Value) -> Value {
        self.send(Notification::new(format!("textDocument/{method}"), params));
        self.receive()["params"]["diagnostics"].take()
    }

    fn change(&mut self, change: Value) -> Value {
        self.tell(
            "didChange",
            json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": [change]}),
        )
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

#[test]
fn open_change_hover_fix_and_shut_down() {
    let mut client = Client::start(json!({}));
    let document = json!({"uri": URI});
    assert_eq!(client.open(URI, "name: a\n"), json!([]));

    // Each prefix of the text is a half-typed file. The emoji takes two units of UTF-16.
    let text = "name: a\r\ndependencies: [{name: 😀, version: '≥1.2, <2'}]\r\n";
    for (end, _) in text.char_indices() {
        assert!(client.change(json!({"text": &text[..end]})).as_array().unwrap().len() <= 1);
        assert_eq!(
            client.ask(
                "textDocument/hover",
                json!({"textDocument": document, "position": {"line": 1, "character": 38}})
            )["result"],
            Value::Null
        );
    }
    let diagnostics = client.change(json!({"text": text}));
    assert_eq!(
        (&diagnostics[0]["code"], &diagnostics[0]["range"]),
        (&json!("foreign-syntax"), &range(1, 36, 37))
    );

    let actions = client.ask(
        "textDocument/codeAction",
        json!({"textDocument": document, "range": range(1, 36, 36), "context": {"diagnostics": []}}),
    );
    let edit = &actions["result"][0]["edit"]["changes"][URI][0];
    assert_eq!(*edit, json!({"range": range(1, 36, 44), "newText": ">=1.2, <2"}));
    assert_eq!(client.change(json!({"range": edit["range"], "text": edit["newText"]})), json!([]));

    let hover = client.ask(
        "textDocument/hover",
        json!({"textDocument": document, "position": {"line": 1, "character": 38}}),
    );
    assert!(
        hover["result"]["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("from 1.2.0 up to but not including 2.0.0")
    );
    let hints =
        client.ask("textDocument/inlayHint", json!({"textDocument": document, "range": range(1, 0, 99)}));
    assert_eq!(
        (&hints["result"][0]["label"], &hints["result"][0]["position"]["character"]),
        (&json!(">=1.2.0 <2.0.0"), &json!(46))
    );

    assert_eq!(client.ask("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(client.ask("textDocument/rename", json!({}))["error"]["code"], -32601);
    assert_eq!(client.tell("didClose", json!({"textDocument": document})), json!([]));
    client.stop();
}

#[test]
fn fix_all_is_safe_and_hover_can_be_plain() {
    let mut client = Client::start(json!({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}));
    client.open(URI, "kubeVersion: ~1.25\ndependencies: [{version: 1.10}]\n");
    let document = json!({"uri": URI});
    let actions = client.ask(
        "textDocument/codeAction",
        json!({"textDocument": document, "range": range(0, 0, 0), "context": {"only": ["source.fixAll"]}}),
    );
    assert_eq!(actions["result"].as_array().unwrap().len(), 1);
    assert_eq!(
        actions["result"][0]["edit"]["changes"][URI],
        json!([{"range": range(0, 18, 18), "newText": "-0"}])
    );
    let hover = client.ask(
        "textDocument/hover",
        json!({"textDocument": document, "position": {"line": 0, "character": 15}}),
    );
    let contents = &hover["result"]["contents"];
    assert!(contents["kind"] == "plaintext" && !contents["value"].as_str().unwrap().contains(['`', '\\']));
    client.stop();
}

#[test]
#[cfg(unix)]
fn an_unsaved_change_to_a_module_shows_in_its_caller() {
    let folder = tempfile::tempdir().unwrap();
    let uri = |name: &str| format!("file://{}/{name}", folder.path().display());
    let core = |constraint: &str| format!("terraform {{ required_version = \"{constraint}\" }}\n");
    let mut client = Client::start(json!({}));
    assert_eq!(
        client.open(&uri("main.tf"), &(core("< 1.5") + "module \"a\" { source = \"./a\" }")),
        json!([])
    );
    assert_eq!(client.open(&uri("a/main.tf"), &core(">= 1.6")), json!([]));
    let update = client.receive()["params"].take();
    assert_eq!(
        (&update["uri"], &update["diagnostics"][0]["code"]),
        (&json!(uri("main.tf")), &json!("conflict"))
    );
    client.stop();
}

#[test]
fn the_server_goes_online_only_when_the_user_has_turned_that_on() {
    // It answers only once the test has been served without it.
    let gate = std::sync::Arc::new(std::sync::Barrier::new(2));
    let waiting = gate.clone();
    let repository = server::Server::start(move |_, stream| {
        waiting.wait();
        server::reply(stream, 200, "", &server::index(&[("lamp", &["1.2.0", "1.2.5", "2.1.3"])]));
    });
    let text =
        format!("dependencies:\n- name: lamp\n  version: ~1.2\n  repository: http://{}\n", repository.host);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("semvm.toml"), "[rules]\nno-such-version = \"error\"\n").unwrap();
    let uri = format!("file:{}/Chart.yaml", folder.path().display());
    let line = json!({"textDocument": {"uri": uri}, "range": range(2, 0, 20), "position": {"line": 2, "character": 13}});

    let mut offline = Client::start(json!({}));
    offline.open(&uri, &text);
    assert_eq!(offline.ask("textDocument/inlayHint", line.clone())["result"][0]["label"], ">=1.2.0 <1.3.0");
    offline.stop();
    assert_eq!(repository.requests(), [""; 0]);

    let mut client = Client::with(
        json!({"capabilities": {"workspace": {"inlayHint": {"refreshSupport": true}}}, "initializationOptions": {"online": true}}),
    );
    assert_eq!(client.open(&uri, &text), json!([]));
    assert_eq!(client.ask("textDocument/inlayHint", line.clone())["result"][0]["label"], ">=1.2.0 <1.3.0");
    gate.wait();
    assert_eq!(client.receive()["method"], "workspace/inlayHint/refresh");
    assert_eq!(
        client.ask("textDocument/inlayHint", line.clone())["result"][0]["label"],
        ">=1.2.0 <1.3.0 · picks 1.2.5 · newest 2.1.3"
    );
    let items = client.ask("textDocument/completion", line.clone())["result"]["items"].take();
    assert_eq!(
        (&items[0]["textEdit"], items.as_array().unwrap().len()),
        (&json!({"range": range(2, 12, 15), "newText": "1.2.5"}), 2)
    );
    assert_eq!(
        client.ask("textDocument/codeAction", line)["result"][0]["edit"]["changes"][&uri][0]["newText"],
        "~2.1"
    );
    client.stop();
}

#[test]
fn a_lock_shows_in_hints_and_a_finding_has_a_link_and_a_way_to_allow_it() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("Chart.lock"),
        "dependencies: [{name: a, version: 1.2.5}, {name: b, version: 1.0.0}]",
    )
    .unwrap();
    let uri = format!("file:{}/Chart.yaml", folder.path().display());
    let text =
        "dependencies:\n- name: a\n  version: ~1.2\n- name: b\n  version: 1.0.0\nkubeVersion: '>=1.25'\n";
    let mut client = Client::start(json!({
    "textDocument": {"publishDiagnostics": {"codeDescriptionSupport": true}},
    "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}},
    }));
    assert!(client.receive()["params"].to_string().contains("**/Chart.lock"));
    let link = client.open(&uri, text)[0]["codeDescription"]["href"].take();
    assert!(
        std::fs::read_to_string(link.as_str().unwrap().trim_start_matches("file://"))
            .unwrap()
            .starts_with("# prerelease-excluded")
    );

    let at = |from: u32, to: u32| json!({"textDocument": {"uri": uri}, "range": {"start": {"line": from, "character": 0}, "end": {"line": to, "character": 30}}, "position": {"line": from, "character": 12}});
    let hints = client.ask("textDocument/inlayHint", at(2, 4))["result"].take();
    assert_eq!(
        (&hints[0]["label"], hints.as_array().unwrap().len()),
        (&json!(">=1.2.0 <1.3.0 · locked 1.2.5"), 1)
    );
    assert!(client.ask("textDocument/hover", at(2, 2)).to_string().contains("The lock holds 1.2.5."));
    let comment =
        client.ask("textDocument/codeAction", at(5, 5))["result"][1]["edit"]["changes"][&uri][0].take();
    assert_eq!(client.tell("didChange", json!({"textDocument": {"uri": uri}, "contentChanges": [{"range": comment["range"], "text": comment["newText"]}]})), json!([]));

    client.server.stdin.as_mut().unwrap().write_all(b"noise\r\nContent-Length: 5\r\n\r\n{nope").unwrap();
    let mut header = String::new();
    (0..2).for_each(|_| assert!(std::io::BufRead::read_line(&mut client.output, &mut header).unwrap() > 0));
    let mut body = vec![0; header.trim().rsplit(' ').next().unwrap().parse().unwrap()];
    std::io::Read::read_exact(&mut client.output, &mut body).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&body).unwrap()["error"]["code"], -32700);
    client.stop();
}
