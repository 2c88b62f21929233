//! `semvm parse`

use std::io::Write;

use serde_json::{Value, json};

use super::shared::Reading;
use super::shared::output::{self, Failure, Outcome};
use crate::Version;
use crate::text::{printable, quote};

/// Print a version's normal form, or its parts
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm parse v1.2
  semvm parse --get minor 1.29.4-eks
  semvm parse --coerce 'git version 2.39.5'")]
pub(super) struct Parse {
    version: String,
    /// Print only this part
    #[arg(long, value_name = "PART", value_parser = ["epoch", "major", "minor", "patch", "prerelease", "build", "ending"])]
    get: Option<String>,
    /// Take the first one to three numbers in any text
    #[arg(long)]
    coerce: bool,
    /// How to write the version
    #[arg(long, value_parser = ["text", "json"], default_value = "text", conflicts_with = "get")]
    format: String,
}

impl Parse {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let missing = || Failure::new(format_args!("found no version in {}", quote(&self.version)));
        let found = self.coerce.then(|| Version::coerce(&self.version).ok_or_else(missing)).transpose()?;
        let version = reading.version(found.as_ref().map_or(&self.version, Version::as_str))?.normalized();
        let is_worded = version.is_prerelease() && !version.is_semver();
        let parts = json!({
            "version": version.as_str(),
            "epoch": version.order().split_epoch(version.as_str()).0.parse::<u64>().unwrap_or(0),
            "major": version.major(),
            "minor": version.minor(),
            "patch": version.patch(),
            "numbers": version.numbers().collect::<Value>(),
            "prerelease": if is_worded { version.ending() } else { version.prerelease() },
            "build": version.build(),
            "ending": version.ending(),
            "is_prerelease": version.is_prerelease(),
        });
        output::print(|out| match &parts[self.get.as_deref().unwrap_or("version")] {
            _ if self.format == "json" => writeln!(out, "{parts:#}"),
            Value::String(text) => writeln!(out, "{}", printable(text)),
            number => writeln!(out, "{number}"),
        })?;
        Ok(true)
    }
}
