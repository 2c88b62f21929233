//! The language server, driven over standard input and output.
#![cfg(feature = "cli")]

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const URI: &str = "file:///my%20charts/Chart.yaml";

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
}

impl Client {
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
    let mut server = Command::new(env!("CARGO_BIN_EXE_semvm"))
        .arg("lsp")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut client = Client { output: BufReader::new(server.stdout.take().unwrap()), server };
    assert_eq!(
        client.ask("initialize", json!({"capabilities": {}}))["result"]["capabilities"]["hoverProvider"],
        true
    );
    client.send(Notification::new("initialized".to_owned(), json!({})));
    let document = json!({"uri": URI});

    let opened = client.tell(
        "didOpen",
        json!({"textDocument": {"uri": URI, "languageId": "yaml", "version": 1, "text": "name: a\n"}}),
    );
    assert_eq!(opened, json!([]));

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
    assert_eq!(client.ask("shutdown", Value::Null)["result"], Value::Null);
    client.send(Notification::new("exit".to_owned(), Value::Null));
    assert!(client.server.wait().unwrap().success());
}
