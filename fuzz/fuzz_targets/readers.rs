//! The readers that do without pest, against the grammar, in every dialect.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    semvm::assert_readers_agree(text);
});
