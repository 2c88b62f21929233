//! Finding the constraints in the files that people edit.

mod document;
mod fields;
mod hcl;
mod json;
mod lint;
mod properties;
mod template;
mod toml;
mod value;
mod yaml;

use std::path::Path;

pub(crate) use self::value::Value;
use crate::Dialect;

/// A constraint in a file.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub(crate) value: Value,
    pub(crate) dialect: Dialect,
    /// It is tested against the version of a Kubernetes cluster.
    pub(crate) kubernetes: bool,
}

impl Site {
    fn new(value: Value, dialect: Dialect) -> Site {
        Site { value, dialect, kubernetes: false }
    }
}

/// Why a file does not parse.
#[derive(Clone, Debug)]
pub(crate) struct UnparsableFile {
    offset: usize,
    message: String,
}

impl UnparsableFile {
    fn new(format: &str, offset: usize, cause: impl std::fmt::Display) -> UnparsableFile {
        UnparsableFile {
            offset,
            message: format!("not valid {format}: {}", crate::text::printable(cause.to_string().trim())),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Chart,
    Requirements,
    /// Kubernetes objects, OLM catalogs and Helm templates.
    Yaml,
    Template,
    PackageJson,
    /// An OLM catalog, or nothing of interest.
    Json,
    Cargo,
    Terraform,
    Properties,
}

impl Format {
    pub(crate) fn of(path: &Path) -> Option<Format> {
        let name = path.file_name()?.to_string_lossy();
        Some(match (&*name, name.rsplit_once('.')?.1) {
            ("Chart.yaml", _) => Format::Chart,
            ("requirements.yaml", _) => Format::Requirements,
            ("package.json", _) => Format::PackageJson,
            ("Cargo.toml", _) => Format::Cargo,
            ("library.properties", _) => Format::Properties,
            ("NOTES.txt", _) | (_, "tpl" | "gotmpl") => Format::Template,
            (_, "yaml" | "yml") => Format::Yaml,
            (_, "json") => Format::Json,
            (_, "tf") => Format::Terraform,
            _ => return None,
        })
    }

    /// The constraints in a file of this format, from the top down.
    pub(crate) fn sites(self, text: &str) -> Result<Vec<Site>, UnparsableFile> {
        let body = text.strip_prefix('\u{feff}').unwrap_or(text);
        let skipped = text.len() - body.len();
        let mut sites = self
            .sites_in(body)
            .map_err(|invalid| UnparsableFile { offset: invalid.offset + skipped, ..invalid })?;
        sites.retain(|site| !site.value.is_templated());
        sites.sort_by_key(|site| site.value.span.start);
        sites.dedup_by_key(|site| (site.value.span.start, site.dialect));
        for site in &mut sites {
            site.value.span = site.value.span.start + skipped..site.value.span.end + skipped;
        }
        Ok(sites)
    }

    fn sites_in(self, text: &str) -> Result<Vec<Site>, UnparsableFile> {
        Ok(match self {
            Format::Chart => fields::chart(&yaml::parse(text)?, Dialect::Masterminds),
            Format::Requirements => fields::chart(&yaml::parse(text)?, Dialect::MastermindsV1),
            // A template need not be YAML until it is rendered.
            Format::Yaml if text.contains("{{") => [
                template::sites(text),
                yaml::parse(text).map(|document| fields::objects(&document)).unwrap_or_default(),
            ]
            .concat(),
            Format::Yaml => fields::objects(&yaml::parse(text)?),
            Format::Template => template::sites(text),
            Format::PackageJson => fields::package(&json::parse(text)?),
            Format::Json if text.contains("\"olm.") => fields::objects(&json::parse_stream(text)?),
            Format::Json => Vec::new(),
            Format::Cargo => fields::cargo(&toml::parse(text)?),
            Format::Terraform => hcl::sites(text)?,
            Format::Properties => properties::sites(text)?,
        })
    }
}
