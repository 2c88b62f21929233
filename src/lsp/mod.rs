//! The language server, which shows the linter's findings in an editor.
//!
//! Messages of the Language Server Protocol go in and out on the standard streams. When Chart.yaml is opened
//! or edited, the server lints its text and publishes diagnostics. This file has the loop over messages,
//! document.rs what is known of one open file, and protocol.rs the shapes of the messages.

mod document;
mod protocol;

use std::collections::BTreeMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use self::document::{Document, FIX_ALL, QUICK_FIX};
use self::protocol::Params;
use crate::lint::settings::SettingsCache;
use crate::manifest::Workspace;

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// Serves standard input and output, and says whether the client asked it to shut down.
pub(crate) fn serve() -> Fallible<bool> {
    let (connection, threads) = Connection::stdio();
    let capabilities = json!({
        "textDocumentSync": { "openClose": true, "change": 1, "save": true },
        "hoverProvider": true,
        "codeActionProvider": { "codeActionKinds": [QUICK_FIX, FIX_ALL] },
        "inlayHintProvider": true,
    });
    let (id, client) = connection.initialize_start()?;
    let info = json!({ "name": "semvm", "version": env!("CARGO_PKG_VERSION") });
    connection.initialize_finish(id, json!({ "capabilities": capabilities, "serverInfo": info }))?;
    // The client lists the formats in the order that it prefers.
    let in_markdown = client["capabilities"]["textDocument"]["hover"]["contentFormat"][0] != "plaintext";
    let orderly = Server {
        connection,
        documents: BTreeMap::new(),
        config_error: None,
        in_markdown,
        saved: Workspace::default(),
    }
    .run()?;
    threads.join()?;
    Ok(orderly)
}

struct Server {
    connection: Connection,
    /// By URI.
    documents: BTreeMap<String, Document>,
    /// The last fault in a semvm.toml that the user was shown.
    config_error: Option<String>,
    in_markdown: bool,
    /// It keeps what is known of the saved files until one of those changes.
    saved: Workspace,
}

impl Server {
    fn run(mut self) -> Fallible<bool> {
        let mut is_shut_down = false;
        while let Ok(message) = self.connection.receiver.recv() {
            match message {
                Message::Request(Request { id, method, params }) => {
                    let answer = match method.as_str() {
                        _ if is_shut_down => {
                            Err((ErrorCode::InvalidRequest, "the server has shut down".to_owned()))
                        }
                        "shutdown" => Ok(Value::Null),
                        _ => self.answer(&method, params),
                    };
                    is_shut_down |= method == "shutdown";
                    let response = match answer {
                        Ok(result) => Response::new_ok(id, result),
                        Err((code, message)) => Response::new_err(id, code as i32, message),
                    };
                    self.connection.sender.send(response.into())?;
                }
                Message::Notification(notification) if notification.method == "exit" => break,
                Message::Notification(notification) if !is_shut_down => self.take_note(notification)?,
                _ => {}
            }
        }
        Ok(is_shut_down)
    }

    fn answer(&self, method: &str, params: Value) -> Result<Value, (ErrorCode, String)> {
        let answer: fn(&Server, &Document, Params) -> Option<Value> = match method {
            "textDocument/hover" => {
                |server, document, params| document.hover(params.position?, server.in_markdown)
            }
            "textDocument/inlayHint" => |_, document, params| Some(document.hints(params.range?)),
            "textDocument/codeAction" => |server, document, Params { range, context, .. }| {
                let mut actions = if context.wants(QUICK_FIX) { document.fixes(range?) } else { Vec::new() };
                actions
                    .extend(context.wants(FIX_ALL).then(|| document.fix_all(&server.workspace())).flatten());
                Some(actions.into())
            },
            _ => return Err((ErrorCode::MethodNotFound, format!("semvm has no {method}"))),
        };
        let params: Params =
            serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        let document = self.documents.get(&params.text_document.uri);
        Ok(document.and_then(|document| answer(self, document, params)).into())
    }

    /// A notification that cannot be read is dropped, as the protocol has no way to refuse one.
    fn take_note(&mut self, Notification { method, params }: Notification) -> Fallible<()> {
        match (method.as_str(), serde_json::from_value::<Params>(params)) {
            (
                "textDocument/didOpen" | "textDocument/didChange",
                Ok(Params { text_document: sent, content_changes, .. }),
            ) => {
                let document =
                    self.documents.entry(sent.uri.clone()).or_insert_with(|| Document::new(&sent.uri));
                document.version = sent.version;
                if let Some(text) = sent.text {
                    document.text = text;
                }
                content_changes.into_iter().for_each(|change| document.change(change));
                self.lint(Some(&sent.uri))
            }
            ("textDocument/didClose", Ok(Params { text_document: sent, .. })) => {
                self.documents.remove(&sent.uri);
                self.notify(
                    "textDocument/publishDiagnostics",
                    json!({ "uri": sent.uri, "diagnostics": [] }),
                )?;
                self.lint(None)
            }
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", _) => self.lint(None),
            _ => Ok(()),
        }
    }

    fn workspace(&self) -> Workspace {
        Workspace::on_disk(self.documents.values().map(Document::source)).after(&self.saved)
    }

    /// Publishes the findings of the `changed` document, and of each other whose findings change
    /// with it. Settings and neighbours are read anew, so that a change shows at the next key press.
    fn lint(&mut self, changed: Option<&str>) -> Fallible<()> {
        let (configs, workspace) = (SettingsCache::default(), self.workspace());
        let (mut updates, mut error) = (Vec::new(), None);
        for (uri, document) in &mut self.documents {
            let config = configs.for_file(&document.path).map_err(|message| error = Some(message));
            let is_changed = changed == Some(uri);
            if document.lint(&config.unwrap_or_default(), &workspace) || is_changed {
                updates.insert(if is_changed { 0 } else { updates.len() }, document.diagnostics());
            }
        }
        if let Some(message) = error.as_ref().filter(|_| error != self.config_error) {
            self.notify("window/showMessage", json!({ "type": 1, "message": message }))?;
        }
        self.config_error = error;
        updates.into_iter().try_for_each(|update| self.notify("textDocument/publishDiagnostics", update))
    }

    fn notify(&self, method: &str, params: Value) -> Fallible<()> {
        Ok(self.connection.sender.send(Notification::new(method.to_owned(), params).into())?)
    }
}
