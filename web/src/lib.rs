//! The playground's border to the library: one function from JSON to JSON.
//!
//! The page writes a request where `room` says, calls `answer`, and reads `length` bytes from the place
//! that it returns. Both lie in a buffer that this side owns, so no pointer is ever read here.

// SAFETY: `no_mangle` needs names that nothing else in the module has. All three start with `semvm_`.
#![allow(unsafe_code)]

mod constraint;
mod findings;

use std::cell::RefCell;

use semvm::Dialect;
use serde_json::{Value, json};

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a request of `length` bytes.
#[unsafe(no_mangle)]
pub extern "C" fn semvm_room(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = vec![0; length];
        buffer.as_mut_ptr()
    })
}

/// Replaces the request with its answer.
#[unsafe(no_mangle)]
pub extern "C" fn semvm_answer() -> *const u8 {
    BUFFER.with_borrow_mut(|buffer| {
        let answer = serde_json::from_slice(buffer)
            .map_or_else(|error| json!({ "failure": error.to_string() }), |request| answer(&request));
        *buffer = answer.to_string().into_bytes();
        buffer.as_ptr()
    })
}

/// The length of the answer.
#[unsafe(no_mangle)]
pub extern "C" fn semvm_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}

fn answer(request: &Value) -> Value {
    let field = |name: &str| request[name].as_str().unwrap_or("");
    let tool = |dialect: &Dialect| json!({ "name": dialect.name(), "aliases": dialect.aliases(), "family": dialect.family() });
    match field("ask") {
        "tools" => Dialect::ALL.iter().map(tool).collect(),
        "manifest" => findings::of_manifest(field("name"), field("text")),
        _ => match field("dialect").parse() {
            Ok(dialect) => {
                constraint::answer(field("constraint"), dialect, field("versions"), field("target"))
            }
            Err(error) => json!({ "failure": error.message() }),
        },
    }
}
