//! The language server: the protocol's messages, and the open documents.

mod document;

use std::collections::HashMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, Notification as Notice,
    PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{CodeActionRequest, HoverRequest, InlayHintRequest, Request as Question};
use lsp_types::{
    MessageType, OneOf, PublishDiagnosticsParams, ServerCapabilities, ShowMessageParams,
    TextDocumentSyncKind, Uri,
};
use serde_json::json;

use self::document::Document;
use crate::cli::lint::config::Configs;

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// Serves standard input and output, and says whether the client asked it to shut down.
pub(crate) fn serve() -> Fallible<bool> {
    let (connection, threads) = Connection::stdio();
    let capabilities = ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        ..ServerCapabilities::default()
    };
    let (id, _) = connection.initialize_start()?;
    let info = json!({ "name": "semvm", "version": env!("CARGO_PKG_VERSION") });
    connection.initialize_finish(id, json!({ "capabilities": capabilities, "serverInfo": info }))?;
    let orderly = Server { connection, documents: HashMap::new(), config_error: None }.run()?;
    threads.join()?;
    Ok(orderly)
}

struct Server {
    connection: Connection,
    /// By URI.
    documents: HashMap<String, Document>,
    /// The last fault in a semvm.toml that the user was shown.
    config_error: Option<String>,
}

impl Server {
    fn run(mut self) -> Fallible<bool> {
        while let Ok(message) = self.connection.receiver.recv() {
            match message {
                Message::Request(request) if self.connection.handle_shutdown(&request)? => return Ok(true),
                Message::Request(request) => self.connection.sender.send(self.respond(request).into())?,
                Message::Notification(notification) if notification.method == Exit::METHOD => break,
                Message::Notification(notification) => self.take_note(notification)?,
                Message::Response(_) => {}
            }
        }
        Ok(false)
    }

    fn respond(&self, request: Request) -> Response {
        let document = |uri: &Uri| self.documents.get(uri.as_str());
        match request.method.as_str() {
            HoverRequest::METHOD => answer::<HoverRequest>(request, |params| {
                let at = params.text_document_position_params;
                document(&at.text_document.uri)?.hover(at.position)
            }),
            CodeActionRequest::METHOD => answer::<CodeActionRequest>(request, |params| {
                Some(document(&params.text_document.uri)?.fixes(params.range))
            }),
            InlayHintRequest::METHOD => answer::<InlayHintRequest>(request, |params| {
                Some(document(&params.text_document.uri)?.hints(params.range))
            }),
            _ => Response::new_err(
                request.id,
                ErrorCode::MethodNotFound as i32,
                format!("semvm has no {}", request.method),
            ),
        }
    }

    /// A notification that cannot be read is dropped, as the protocol has no way to refuse one.
    fn take_note(&mut self, notification: Notification) -> Fallible<()> {
        if let Some(params) = read::<DidOpenTextDocument>(&notification) {
            let opened = params.text_document;
            self.update(Document::new(opened.uri, opened.text), opened.version)?;
        } else if let Some(params) = read::<DidChangeTextDocument>(&notification) {
            let uri = params.text_document.uri;
            let document =
                self.documents.remove(uri.as_str()).unwrap_or_else(|| Document::new(uri, String::new()));
            self.update(
                params.content_changes.into_iter().fold(document, Document::changed),
                params.text_document.version,
            )?;
        } else if let Some(params) = read::<DidCloseTextDocument>(&notification) {
            self.documents.remove(params.text_document.uri.as_str());
            self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                params.text_document.uri,
                Vec::new(),
                None,
            ))?;
        }
        Ok(())
    }

    /// The configuration is read anew each time, so that a change to it shows at the next key press.
    fn update(&mut self, mut document: Document, version: i32) -> Fallible<()> {
        let config = Configs::default().for_file(document.path());
        let error = config.as_ref().err().cloned();
        if let Some(message) = error.clone().filter(|_| error != self.config_error) {
            self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::ERROR, message })?;
        }
        self.config_error = error;
        let diagnostics = document.lint(&config.unwrap_or_default());
        self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
            document.uri.clone(),
            diagnostics,
            Some(version),
        ))?;
        self.documents.insert(document.uri.as_str().to_owned(), document);
        Ok(())
    }

    fn notify<N: Notice>(&self, params: N::Params) -> Fallible<()> {
        Ok(self.connection.sender.send(Notification::new(N::METHOD.to_owned(), params).into())?)
    }
}

fn read<N: Notice>(notification: &Notification) -> Option<N::Params> {
    (notification.method == N::METHOD).then(|| serde_json::from_value(notification.params.clone()).ok())?
}

fn answer<Q: Question>(request: Request, handle: impl FnOnce(Q::Params) -> Q::Result) -> Response {
    match serde_json::from_value(request.params) {
        Ok(params) => Response::new_ok(request.id, handle(params)),
        Err(error) => Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}
