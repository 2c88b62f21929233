//! Any bytes as a list, read whole and in small pieces. The first byte picks the flags and the pieces.
#![no_main]

const FLAGS: [&[&str]; 8] = [
    &[],
    &["--field", "v"],
    &["--field", "v", "--delimiter", ";"],
    &["--field", "2"],
    &["--field", "2", "--delimiter", ","],
    &["--prefix", "a-", "--suffix", "-b"],
    &["--field", "v", "--extract", "a(.*)"],
    &["--oci"],
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [first, list @ ..] = data else { return };
    let read = |piece: usize| semvm::cli::transcript(FLAGS[usize::from(first & 7)], list, piece).ok();
    assert_eq!(read(usize::MAX), read(1 + usize::from(first >> 3)));
});
