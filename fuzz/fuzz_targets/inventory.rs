//! Any bytes as an inventory, and each package URL that comes of them.
#![no_main]

use semvm::Package;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let lines = String::from_utf8(semvm::shell::converted(data).unwrap_or_default()).unwrap();
    let urls = lines.lines().map(|line| {
        assert_eq!(line.split('\t').count(), 3, "{line:?}");
        line.rsplit('\t').next().unwrap()
    });
    for url in urls.chain(str::from_utf8(data).ok()) {
        match Package::parse(url) {
            Ok(package) => drop((package.name(), package.version())),
            Err(error) => assert!(url.get(error.span()).is_some(), "{url:?}"),
        }
    }
});
