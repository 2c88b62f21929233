//! Terragrunt: its constraints on Terraform and on itself, in any file that a unit may include.

use super::FileKind;
use crate::Dialect;
use crate::manifest::format::{Document, Format};
use crate::manifest::{Manifest, Site};

const KEYS: &[&str] = &["terraform_version_constraint", "terragrunt_version_constraint"];

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["*.hcl"], KEYS, Format::Hcl, sites).in_utf8("Terragrunt"),
    FileKind::new(&["*.hcl.json"], KEYS, Format::Json, sites).in_utf8("Terragrunt"),
];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let values = KEYS.iter().flat_map(|key| document.values(key));
    values.filter(|value| !value.text.is_empty()).map(|value| Site::new(value, Dialect::Hashicorp)).collect()
}
