//! Any bytes as a list, read whole and in small pieces. The first byte picks the flags and the pieces.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [first, list @ ..] = data else { return };
    let read = |piece: usize| semvm::shell::transcript(usize::from(first & 7), list, piece).ok();
    assert_eq!(read(usize::MAX), read(1 + usize::from(first >> 3)));
});
