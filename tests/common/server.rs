//! An HTTP server on loopback, whose answers a test writes itself.
#![allow(dead_code, unreachable_pub)]

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

pub struct Server {
    pub host: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// `answer` gets the head of each request, in lower case.
    pub fn start(answer: impl Fn(&str, &mut TcpStream) + Send + Sync + 'static) -> Server {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Server { host: listener.local_addr().unwrap().to_string(), requests: Arc::default() };
        let (requests, answer) = (Arc::clone(&server.requests), Arc::new(answer));
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let (requests, answer) = (Arc::clone(&requests), Arc::clone(&answer));
                std::thread::spawn(move || {
                    let mut reader = BufReader::new(&stream);
                    // A TLS handshake gets no answer.
                    if reader.fill_buf().is_ok_and(|start| start.starts_with(b"G")) {
                        let head = reader
                            .lines()
                            .map_while(Result::ok)
                            .take_while(|line| !line.is_empty())
                            .collect::<Vec<_>>()
                            .join("\n")
                            .to_lowercase();
                        requests.lock().unwrap().push(head.clone());
                        answer(&head, &mut stream);
                    }
                });
            }
        });
        server
    }

    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

/// Each of `headers` ends with `\r\n`.
pub fn reply(stream: &mut TcpStream, status: u16, headers: &str, body: &str) {
    let _ = write!(
        stream,
        "HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {}\r\n{headers}\r\n{body}",
        body.len()
    );
}

/// A Helm repository's index.
pub fn index(charts: &[(&str, &[&str])]) -> String {
    let entries = |name: &str, versions: &[&str]| {
        let entry = |version: &&str| {
            format!(
                "  - apiVersion: v2\n    deprecated: {}\n    name: {name}\n    version: \"{version}\"\n",
                name == "old"
            )
        };
        versions.iter().map(entry).collect::<String>()
    };
    let charts: String =
        charts.iter().map(|(name, versions)| format!("  {name}:\n{}", entries(name, versions))).collect();
    format!("apiVersion: v1\nentries:\n{charts}generated: \"2026-01-01T00:00:00Z\"\n")
}
