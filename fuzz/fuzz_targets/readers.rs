//! The direct reader against the grammar, and each fold against the general way, in every dialect.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    semvm::assert_readers_agree(text);
});
