//! The language server, which shows the linter's findings in an editor.
//!
//! Messages of the Language Server Protocol go in and out on the standard streams. When Chart.yaml is opened
//! or edited, the server lints its text and publishes diagnostics. This file has the loop over messages, and
//! protocol.rs their shapes. document.rs has what is known of one open file, and actions.rs, hints.rs and
//! published.rs what the server offers on it.

mod actions;
mod document;
mod hints;
mod protocol;
mod published;

use std::collections::BTreeMap;
use std::error::Error;
use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use self::actions::{FIX_ALL, QUICK_FIX};
use self::document::Document;
use self::protocol::Params;
use crate::lint::settings::SettingsCache;
use crate::manifest::{Listings, Workspace};
use crate::registry::{self, Answers};

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// The network is asked on threads of its own, so that typing never waits for it.
enum Event {
    Message(Message),
    Malformed(String),
    Listed(Answers),
    End,
}

/// Serves standard input and output, and says whether the client asked it to shut down.
pub(crate) fn serve() -> Fallible<bool> {
    let (sender, events) = channel();
    let incoming = sender.clone();
    std::thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(message) = protocol::read(&mut input) {
            let _ = incoming.send(message.map_or_else(Event::Malformed, Event::Message));
        }
        incoming.send(Event::End)
    })?;
    let server = Server {
        client: None,
        documents: BTreeMap::new(),
        config_error: None,
        saved: Workspace::default(),
        listings: None,
        sender,
    };
    server.run(&events)
}

struct Server {
    /// Its capabilities, once it has told them.
    client: Option<Value>,
    /// By URI.
    documents: BTreeMap<String, Document>,
    /// The last fault in a semvm.toml that the user was shown.
    config_error: Option<String>,
    /// It keeps each saved file, parsed, until that changes.
    saved: Workspace,
    /// There are none unless the user has turned `online` on in the editor.
    listings: Option<Listings>,
    sender: Sender<Event>,
}

fn send(message: impl Into<Message>) -> Fallible<()> {
    Ok(message.into().write(&mut io::stdout().lock())?)
}

fn notify(method: &str, params: Value) -> Fallible<()> {
    send(Notification::new(method.to_owned(), params))
}

impl Server {
    fn run(mut self, events: &Receiver<Event>) -> Fallible<bool> {
        let mut is_shut_down = false;
        for event in events {
            match event {
                Event::Message(Message::Request(Request { id, method, params })) => {
                    let answer = match method.as_str() {
                        _ if is_shut_down => {
                            Err((ErrorCode::InvalidRequest, "the server has shut down".to_owned()))
                        }
                        "initialize" => Ok(self.initialize(params)),
                        _ if self.client.is_none() => {
                            Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".to_owned()))
                        }
                        "shutdown" => Ok(Value::Null),
                        _ => self.answer(&method, params),
                    };
                    is_shut_down |= method == "shutdown" && answer.is_ok();
                    send(match answer {
                        Ok(result) => Response::new_ok(id, result),
                        Err((code, message)) => Response::new_err(id, code as i32, message),
                    })?;
                }
                Event::Message(Message::Notification(notification)) if notification.method == "exit" => break,
                Event::Message(Message::Notification(notification))
                    if !is_shut_down && self.client.is_some() =>
                {
                    self.take_note(notification)?
                }
                Event::Malformed(cause) => protocol::refuse(&cause, &mut io::stdout().lock())?,
                Event::Listed(answers) if !is_shut_down => self.take_answers(answers)?,
                Event::End => break,
                _ => {}
            }
        }
        Ok(is_shut_down)
    }

    fn initialize(&mut self, mut params: Value) -> Value {
        self.listings = (params["initializationOptions"]["online"] == true).then(Listings::new);
        self.client = Some(params.get_mut("capabilities").map(Value::take).unwrap_or_default());
        let mut capabilities = json!({
            "textDocumentSync": { "openClose": true, "change": 1, "save": true },
            "hoverProvider": true,
            "codeActionProvider": { "codeActionKinds": [QUICK_FIX, FIX_ALL] },
            "inlayHintProvider": true,
        });
        if self.listings.is_some() {
            capabilities["completionProvider"] = json!({ "triggerCharacters": ["\"", "'", "."] });
        }
        json!({ "capabilities": capabilities, "serverInfo": { "name": "semvm", "version": env!("CARGO_PKG_VERSION") } })
    }

    fn capability(&self, pointer: &str) -> &Value {
        self.client.as_ref().and_then(|client| client.pointer(pointer)).unwrap_or(&Value::Null)
    }

    fn answer(&self, method: &str, params: Value) -> Result<Value, (ErrorCode, String)> {
        let answer: fn(&Server, &Document, Params) -> Option<Value> = match method {
            // The client lists the formats in the order that it prefers.
            "textDocument/hover" => |server, document, params| {
                document.hover(
                    params.position?,
                    server.capability("/textDocument/hover/contentFormat/0") != "plaintext",
                )
            },
            "textDocument/inlayHint" => |_, document, params| Some(document.hints(params.range?)),
            "textDocument/completion" => |_, document, params| document.completions(params.position?),
            "textDocument/codeAction" => |server, document, Params { range, context, .. }| {
                let (mut actions, workspace) = (Vec::new(), server.workspace());
                if context.wants(QUICK_FIX) {
                    actions = [
                        document.fixes(range?),
                        document.updates(range?, &workspace),
                        document.allowances(range?),
                    ]
                    .concat();
                }
                actions.extend(context.wants(FIX_ALL).then(|| document.fix_all(&workspace)).flatten());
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
            ("initialized", _)
                if self.capability("/workspace/didChangeWatchedFiles/dynamicRegistration") == true =>
            {
                let watchers: Value = crate::manifest::names()
                    .chain(["semvm.toml"])
                    .map(|name| json!({ "globPattern": format!("**/{name}") }))
                    .collect();
                let registration = json!({
                    "id": "files",
                    "method": "workspace/didChangeWatchedFiles",
                    "registerOptions": { "watchers": watchers },
                });
                send(Request::new(
                    0.into(),
                    "client/registerCapability".to_owned(),
                    json!({ "registrations": [registration] }),
                ))
            }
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
                self.lint(Some(&sent.uri))?;
                // An address that is half typed is nobody's to ask.
                if method.ends_with("didOpen") { self.ask(&sent.uri) } else { Ok(()) }
            }
            ("textDocument/didClose", Ok(Params { text_document: sent, .. })) => {
                self.documents.remove(&sent.uri);
                notify("textDocument/publishDiagnostics", json!({ "uri": sent.uri, "diagnostics": [] }))?;
                self.lint(None)
            }
            ("textDocument/didSave", Ok(params)) => {
                self.lint(None).and_then(|()| self.ask(&params.text_document.uri))
            }
            ("workspace/didChangeWatchedFiles", _) => self.lint(None),
            _ => Ok(()),
        }
    }

    /// Starts to ask the sources of a document's constraints.
    fn ask(&self, uri: &str) -> Fallible<()> {
        let wanted = self.documents.get(uri).map(Document::wanted).unwrap_or_default();
        let sender = self.sender.clone();
        if !wanted.is_empty() {
            std::thread::Builder::new()
                .spawn(move || sender.send(Event::Listed(registry::list_for(&wanted, false, |_| {}))))?;
        }
        Ok(())
    }

    fn take_answers(&mut self, Answers { listings, failures }: Answers) -> Fallible<()> {
        let known = self.listings.get_or_insert_default();
        known.extend(listings);
        for (address, cause) in failures {
            known.remove(&address);
            notify(
                "window/showMessage",
                json!({ "type": 2, "message": format!("{address}: {cause}").replace(['[', ']'], "") }),
            )?;
        }
        self.lint(None)?;
        if self.capability("/workspace/inlayHint/refreshSupport") == true {
            send(Request::new(1.into(), "workspace/inlayHint/refresh".to_owned(), Value::Null))?;
        }
        Ok(())
    }

    fn workspace(&self) -> Workspace {
        let workspace = Workspace::on_disk(self.documents.values().map(Document::source)).after(&self.saved);
        self.listings.iter().for_each(|listings| workspace.publish(listings.clone()));
        workspace
    }

    /// Publishes the findings of the `changed` document, and of each other whose findings change
    /// with it. Settings and neighbours are looked at anew, so that a change shows at the next key press.
    fn lint(&mut self, changed: Option<&str>) -> Fallible<()> {
        let (configs, workspace) = (SettingsCache::default(), self.workspace());
        let (mut updates, mut error, has_links) = (
            Vec::new(),
            None,
            self.capability("/textDocument/publishDiagnostics/codeDescriptionSupport") == true,
        );
        for (uri, document) in &mut self.documents {
            let config = configs.for_file(&document.path).map_err(|message| error = Some(message));
            let is_changed = changed == Some(uri);
            if document.lint(&config.unwrap_or_default(), &workspace) || is_changed {
                updates.insert(if is_changed { 0 } else { updates.len() }, document.diagnostics(has_links));
            }
        }
        if let Some(message) = error.as_ref().filter(|_| error != self.config_error) {
            notify("window/showMessage", json!({ "type": 1, "message": message }))?;
        }
        self.config_error = error;
        updates.into_iter().try_for_each(|update| notify("textDocument/publishDiagnostics", update))
    }
}
