//! The linter on an npm monorepo with a large lock, beside only parsing its files.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use crate::commands::{peer, semvm, silent};
use crate::common::Job;
use crate::outside::project;
use crate::{figure, heading, measure, row};

/// With this many locked packages for each manifest, 1,000 manifests have a lock of 10 MB.
const LOCKED_FOR_EACH: usize = 23;

fn dependencies(number: usize) -> Value {
    (0..10)
        .map(|step| (format!("d{}", number * LOCKED_FOR_EACH + step), json!("^1.2.0")))
        .collect::<Map<_, _>>()
        .into()
}

fn fields(number: usize) -> Value {
    json!({"name": format!("p{number}"), "version": "1.4.0", "dependencies": dependencies(number)})
}

pub(crate) fn manifest(number: usize) -> String {
    format!("{:#}", fields(number))
}

/// A sound workspace of so many packages, with its package-lock.json.
pub(crate) fn of(packages: usize) -> PathBuf {
    let top = json!({"name": "top", "workspaces": ["packages/*"], "engines": {"node": ">=20"}});
    let mut locked = Map::from_iter([(String::new(), top.clone())]);
    for number in 0..packages {
        locked.insert(format!("packages/p{number}"), fields(number));
        locked.insert(
            format!("node_modules/p{number}"),
            json!({"resolved": format!("packages/p{number}"), "link": true}),
        );
    }
    let count = packages * LOCKED_FOR_EACH;
    for number in 0..count {
        let version = format!("1.{}.{}", 2 + number % 7, number % 13);
        let needs: Map<_, _> =
            (1..=3).map(|step| (format!("d{}", (number + step) % count), json!("^1.0.0"))).collect();
        let entry = json!({
            "version": version,
            "resolved": format!("https://registry.example/d{number}/-/d{number}-{version}.tgz"),
            "integrity": format!("sha512-{number:086}=="),
            "license": "MIT",
            "dependencies": needs,
            "engines": {"node": format!(">={}", 4 + number % 15)},
        });
        locked.insert(format!("node_modules/d{number}"), entry);
    }
    let lock = json!({"name": "top", "lockfileVersion": 3, "packages": locked});
    let members = (0..packages).map(|number| (format!("packages/p{number}/package.json"), manifest(number)));
    let own = [("package.json", top), ("package-lock.json", lock)]
        .map(|(name, json)| (name.to_owned(), format!("{json:#}")));
    project(&format!("monorepo-{packages}"), members.chain(own))
}

/// Reads each file of such a monorepo with serde_json, and does nothing more.
pub(crate) fn parse_only(root: &Path) {
    let members = root
        .join("packages")
        .read_dir()
        .expect("a folder")
        .map(|entry| entry.expect("a package").path().join("package.json"));
    for path in members.chain(["package.json", "package-lock.json"].map(|name| root.join(name))) {
        let parsed: Value = serde_json::from_slice(&std::fs::read(path).expect("a file")).expect("JSON");
        std::hint::black_box(parsed);
    }
}

pub(crate) fn measure_all() {
    heading("Lint a monorepo", &["ms", "lock, MB", "`lint`", "serde_json alone", "`lint` ÷ serde_json"]);
    for packages in [1000, 10_000] {
        let root = of(packages);
        let size = root.join("package-lock.json").metadata().expect("a lock").len() as f64 / 1e6;
        let contenders = [semvm(&["lint"], &root), peer("json", &[&root])].map(silent).into();
        let times = measure(&Job { items: 1_000_000, contenders });
        row([format!("{packages} manifests")]
            .into_iter()
            .chain([size, times[0], times[1], times[0] / times[1]].map(figure)));
    }
}
