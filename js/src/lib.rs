//! The border between JavaScript and the library. lib/border.js is its other side.
//!
//! JavaScript writes its input where `semvm_room` says, calls a function, and reads the output from the place
//! that the function returns. Both lie in buffers that this side owns, so no pointer is ever read here.
//!
//! Most questions are JSON, and api.rs or page/ answers them. Matching has two functions of its own, which take
//! bare text and are much faster.
//!
//! A compiled constraint stays in one of a fixed number of slots, which JavaScript hands out in turn. One that
//! has lost its slot is compiled again when it is next used. So memory is bounded, and nothing has to be freed.

// SAFETY: `no_mangle` needs names that nothing else in the module has. All of them start with `semvm_`.
#![allow(unsafe_code)]

mod api;
mod page;

use std::cell::RefCell;

use semvm::Constraint;
use serde_json::{Value, json};

#[derive(Default)]
struct State {
    input: Vec<u8>,
    output: Vec<u8>,
    slots: Vec<Option<Constraint>>,
}

thread_local! {
    static STATE: RefCell<State> = const { RefCell::new(State { input: Vec::new(), output: Vec::new(), slots: Vec::new() }) };
}

/// Makes room for an input of `length` bytes. It stays in its place until the next call of this function.
#[unsafe(no_mangle)]
pub extern "C" fn semvm_room(length: usize) -> *mut u8 {
    STATE.with_borrow_mut(|state| {
        state.input = Vec::new();
        state.input = vec![0; length];
        state.input.as_mut_ptr()
    })
}

/// Answers the question in JSON that the first `length` bytes of the input hold.
#[unsafe(no_mangle)]
pub extern "C" fn semvm_answer(length: usize) -> *const u8 {
    STATE.with_borrow_mut(|state| {
        let answer = match serde_json::from_slice::<Value>(&state.input[..length]) {
            Ok(request) if request["ask"] == "page" => json!({ "value": page::answer(&request) }),
            Ok(request) => api::answer(&request, &mut state.slots),
            Err(error) => json!({ "error": { "message": error.to_string(), "kind": "syntax", "text": "", "span": [0, 0] } }),
        };
        state.output = answer.to_string().into_bytes();
        state.output.as_ptr()
    })
}

/// The length of the last output.
#[unsafe(no_mangle)]
pub extern "C" fn semvm_length() -> usize {
    STATE.with_borrow(|state| state.output.len())
}

/// 1 if the input matches the constraint in `slot`, 0 if it does not, and -1 if it is no version.
#[unsafe(no_mangle)]
pub extern "C" fn semvm_matches(slot: usize, length: usize) -> i32 {
    STATE.with_borrow(|state| {
        let text = str::from_utf8(&state.input[..length]).ok();
        let constraint = state.slots.get(slot).and_then(Option::as_ref);
        constraint
            .zip(text)
            .and_then(|(constraint, text)| constraint.matches_text(text))
            .map_or(-1, i32::from)
    })
}

/// Matches many versions. The input has `rows + 1` offsets of four bytes, and then the text that they cut up.
/// The output has a bit for each row that matches, in whole words of 64, and then the same for those that are
/// versions.
#[unsafe(no_mangle)]
pub extern "C" fn semvm_mask(slot: usize, rows: usize) -> *const u8 {
    STATE.with_borrow_mut(|state| {
        let (offsets, text) = state.input.split_at(4 * (rows + 1));
        let (offsets, _) = offsets.as_chunks::<4>();
        let offset = |row: usize| u32::from_le_bytes(offsets[row]) as usize;
        let constraint = state.slots.get(slot).and_then(Option::as_ref);
        let masks = constraint.map(|constraint| constraint.mask(text, rows, offset)).unwrap_or_default();
        state.output = masks.iter().flatten().flat_map(|word| word.to_le_bytes()).collect();
        state.output.as_ptr()
    })
}
