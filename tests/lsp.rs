//! The language server, driven over standard input and output.
#![cfg(feature = "cli")]

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const URI: &str = "file:///my%20[charts]/Chart.yaml";

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
}

impl Client {
    fn start(capabilities: Value) -> Client {
        let mut server = Command::new(env!("CARGO_BIN_EXE_semvm"))
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut client = Client { output: BufReader::new(server.stdout.take().unwrap()), server };
        let started = client.ask("initialize", json!({"capabilities": capabilities}));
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
