//! An adapter for the semver crate.

use std::io::stdin;

use semver::{Version, VersionReq};
use serde_json::{Value, json};

fn answer(request: &Value) -> Value {
    let options = request["options"].as_array().map_or(&[][..], Vec::as_slice);
    if request["dialect"] != "cargo" || options.iter().any(|option| option != "bug-compatible") {
        return json!({ "unsupported": true });
    }
    let requirement = match VersionReq::parse(request["constraint"].as_str().unwrap_or_default()) {
        Ok(requirement) => requirement,
        Err(error) => return json!({ "valid": false, "error": error.to_string() }),
    };
    let mark = |text: &Value| match Version::parse(text.as_str().unwrap_or_default()) {
        Ok(version) if requirement.matches(&version) => '1',
        Ok(_) => '0',
        Err(_) => '-',
    };
    let matches: String = request["versions"].as_array().into_iter().flatten().map(mark).collect();
    json!({ "valid": true, "matches": matches })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for line in stdin().lines() {
        println!("{}", answer(&serde_json::from_str(&line?)?));
    }
    Ok(())
}
