//! `semvm match` on SBOMs and on a zip of advisories, all made up here.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::commands::{semvm, usage};
use crate::common::{Contender, Job};
use crate::outside::scratch;
use crate::{figure, heading, measure, row};

const ADVISORIES: usize = 100_000;

/// Records of the size and shape of GitHub's, five to a package.
fn archive() -> PathBuf {
    let mut zip = zip::ZipWriter::new(BufWriter::new(File::create(scratch("all.zip")).expect("room")));
    let mut rng = fastrand::Rng::with_seed(3);
    let words: Vec<String> =
        (0..2000).map(|_| (0..rng.usize(2..10)).map(|_| rng.lowercase()).collect()).collect();
    for number in 0..ADVISORIES {
        let mut prose = |count: usize| {
            (0..count).map(|_| &*words[rng.usize(..words.len())]).collect::<Vec<&str>>().join(" ")
        };
        let events = json!([{"introduced": "0"}, {"fixed": format!("{}.{}.0", number % 7, number % 20)}]);
        let record = json!({
            "id": format!("TEST-{number}"),
            "summary": prose(8),
            "details": prose(150),
            "aliases": [format!("CVE-2020-{number}")],
            "references": (0..5).map(|_| json!({"type": "WEB", "url": format!("https://example.org/{}", prose(1))})).collect::<Vec<_>>(),
            "affected": [{"package": {"ecosystem": "npm", "name": format!("p{}", number / 5)}, "ranges": [{"type": "SEMVER", "events": events}]}],
        });
        zip.start_file(format!("TEST-{number}.json"), zip::write::SimpleFileOptions::default())
            .expect("a member");
        write!(zip, "{record:#}").expect("room");
    }
    zip.finish().expect("a zip");
    scratch("all.zip")
}

fn sbom(components: usize) -> PathBuf {
    let path = scratch(&format!("{components}.cdx.json"));
    let component = |n: usize| {
        json!({"type": "library", "name": format!("p{}", n % 20_000), "purl": format!("pkg:npm/p{}@3.{}.0", n % 20_000, n / 20_000)}).to_string()
    };
    let all: Vec<String> = (0..components).map(component).collect();
    std::fs::write(&path, format!(r#"{{"bomFormat": "CycloneDX", "components": [{}]}}"#, all.join(",")))
        .expect("room");
    path
}

pub(crate) fn measure_all() {
    let (rules, small) = (archive(), sbom(300));
    let ours = |inventory: &PathBuf| semvm(&["match", "--rules", &rules.to_string_lossy()], inventory);
    let mut unzip = Command::new("unzip");
    unzip.arg("-p").arg(&rules);
    let silent = |command: Command| Contender {
        name: String::new(),
        run: Box::new(move || (usage(&command, Stdio::null()).0, None)),
    };
    let times = measure(&Job { items: 1_000_000, contenders: vec![silent(ours(&small)), silent(unzip)] });
    let peaks =
        [small, sbom(100_000), sbom(1_000_000)].map(|inventory| usage(&ours(&inventory), Stdio::null()).1);
    heading(
        "An SBOM against a zip of 100,000 advisories",
        &[
            "ms for 300 components",
            "`unzip -p`",
            "semvm ÷ unzip",
            "peak MB",
            "for 100,000 components",
            "for a million",
        ],
    );
    row([times[0], times[1], times[0] / times[1]].into_iter().chain(peaks).map(figure));
}
