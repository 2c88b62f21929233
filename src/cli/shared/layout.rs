//! The flags that say where the version is in each record of a list.

use std::num::NonZeroUsize;
use std::sync::Arc;

use regex::bytes::{Regex, RegexBuilder};

use crate::input::{Extractor, Field, Layout};

/// The most memory for a compiled `--extract`.
const MAX_REGEX: usize = 1 << 20;

#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "Finding the version")]
pub(crate) struct LayoutFlags {
    /// Take this field of each record: a number from 1, a column's name, or a JSON key
    #[arg(long, value_name = "N|NAME", value_parser = field)]
    field: Option<Field>,
    /// Read CSV with this separator [default: white space, or for a name what the header has]
    #[arg(long, value_name = "CHAR", requires = "field", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// Take only what starts with this text, and read the version after it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) prefix: Option<String>,
    /// Take only what ends with this text, and read the version before it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) suffix: Option<String>,
    /// Take only what this regular expression matches, and read its first group
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true, value_parser = regex)]
    extract: Option<Regex>,
    /// Read tags as Helm does from an OCI registry: strict SemVer, with `_` for `+`
    #[arg(long)]
    oci: bool,
    /// Print the version as written, not the whole record
    #[arg(short, long)]
    pub(crate) only_version: bool,
}

fn field(text: &str) -> Result<Field, &'static str> {
    match text.parse::<usize>() {
        Ok(number) => NonZeroUsize::new(number).map(Field::Number).ok_or("fields count from 1"),
        Err(_) if text.trim().is_empty() => Err("expected a number or a name"),
        Err(_) => Ok(Field::Name(text.trim().to_owned())),
    }
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"\\t" => Ok(b'\t'),
        &[byte] if byte != b'\n' && byte != b'\r' => Ok(byte),
        _ => Err("expected one ASCII character"),
    }
}

fn regex(text: &str) -> Result<Regex, String> {
    let built =
        RegexBuilder::new(text).unicode(false).size_limit(MAX_REGEX).dfa_size_limit(MAX_REGEX).build();
    match built.map_err(|error| error.to_string())? {
        regex if regex.captures_len() > 1 => Ok(regex),
        _ => Err("put the version in a group, as in `^web-(.+)$`".to_owned()),
    }
}

impl LayoutFlags {
    pub(crate) fn layout(&self) -> Layout {
        let extractor = |regex: Regex| -> Extractor {
            Arc::new(move |name| Some(regex.captures(name)?.get(1)?.as_bytes()))
        };
        let LayoutFlags { field, delimiter, prefix, suffix, extract, oci, only_version } = self.clone();
        Layout { field, delimiter, prefix, suffix, extract: extract.map(extractor), oci, only_version }
    }
}
