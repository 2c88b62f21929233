//! `--baseline` and `--write-baseline`

use std::path::{Path, PathBuf};

use super::findings::Linted;
use crate::cli::shared::output::{self, Failure, counted};
use crate::input::{Encoding, name_of};
use crate::lint::baseline::Baseline;
use crate::manifest::tidy;

fn folder_of(path: &Path) -> PathBuf {
    tidy(&path.join(".."))
}

fn failure(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::new(format_args!("{}: {cause}", name_of(path)))
}

pub(super) fn subtract(path: &Path, linted: &mut [Linted]) -> Result<(), Failure> {
    let bytes = std::fs::read(path).map_err(|error| failure(path, error))?;
    let (text, _) = Encoding::detect(&bytes).map_err(|error| failure(path, error))?.decode(&bytes);
    let mut baseline = Baseline::parse(&text, &folder_of(path)).map_err(|error| failure(path, error))?;
    for Linted { path, findings, .. } in linted {
        findings.retain(|finding| !path.as_ref().is_some_and(|path| baseline.take(&tidy(path), finding)));
    }
    Ok(())
}

/// Moves all findings into the baseline.
pub(super) fn write(path: &Path, linted: &mut [Linted]) -> Result<(), Failure> {
    let (mut baseline, count) =
        (Baseline::new(&folder_of(path)), linted.iter().map(|file| file.findings.len()).sum());
    for Linted { path, findings, .. } in linted {
        findings
            .drain(..)
            .zip(path.iter().cycle())
            .for_each(|(finding, path)| baseline.add(&tidy(path), &finding));
    }
    let json = baseline.to_json().map_err(|error| failure(path, error))?;
    let written = if path.is_file() {
        crate::cli::shared::rewrite::replace(path, json.as_bytes())
    } else {
        std::fs::write(path, json)
    };
    written.map_err(|error| failure(path, error))?;
    output::remark(&format!("wrote {} to {}", counted(count, "finding"), name_of(path)));
    Ok(())
}
