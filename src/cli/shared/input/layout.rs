//! The flags that say where the version is in a record, and what they pick.

use std::num::NonZeroUsize;

use regex::bytes::{Regex, RegexBuilder};

/// The most memory for a compiled `--extract`.
const MAX_REGEX: usize = 1 << 20;

#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "Finding the version")]
pub(crate) struct Layout {
    /// Take this field of each record: a number from 1, a column's name, or a JSON key
    #[arg(long, value_name = "N|NAME", value_parser = field)]
    pub(super) field: Option<Field>,
    /// Read CSV with this separator [default: white space, or for a name what the header has]
    #[arg(long, value_name = "CHAR", requires = "field", value_parser = delimiter)]
    pub(super) delimiter: Option<u8>,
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
    pub(super) oci: bool,
    /// Print the version as written, not the whole record
    #[arg(short, long)]
    pub(crate) only_version: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Field {
    Number(NonZeroUsize),
    Name(String),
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

impl Layout {
    /// Whether some records are meant to be passed over.
    pub(super) fn selects(&self) -> bool {
        self.prefix.is_some() || self.suffix.is_some() || self.extract.is_some() || self.oci
    }

    pub(crate) fn is_set(&self) -> bool {
        self.selects() || self.field.is_some()
    }

    pub(super) fn has_regex(&self) -> bool {
        self.extract.is_some()
    }

    /// The version within a name, unless the name is to be passed over.
    #[inline]
    pub(super) fn version<'n>(&self, mut name: &'n [u8]) -> Option<&'n [u8]> {
        // Git lists an annotated tag a second time, with the commit that it points to.
        let tag = name.strip_prefix(b"refs/tags/");
        if name.ends_with(b"^{}") {
            return None;
        }
        if let Some(prefix) = &self.prefix {
            name =
                after(name, prefix).or_else(|| after(tag?, prefix)).filter(|rest| !is_longer_name(rest))?;
        } else if self.extract.is_none() {
            name = tag.unwrap_or(name);
        }
        if let Some(suffix) = &self.suffix {
            name = name.strip_suffix(suffix.as_bytes())?;
        }
        match &self.extract {
            Some(regex) => Some(regex.captures(name)?.get(1)?.as_bytes()),
            None => Some(name),
        }
    }
}

/// Comparing in place is faster than a call for texts this short.
#[inline]
fn after<'n>(name: &'n [u8], prefix: &str) -> Option<&'n [u8]> {
    let (head, rest) = name.split_at_checked(prefix.len())?;
    head.iter().zip(prefix.bytes()).all(|(a, b)| *a == b).then_some(rest)
}

/// As `util-0.7.0` after the prefix `tokio-`.
#[inline]
fn is_longer_name(rest: &[u8]) -> bool {
    !rest.first().is_some_and(u8::is_ascii_digit) && prefix_of(rest).is_some()
}

/// What stands before the version in a name such as `web-2.0.0` or `cli/v1.2`.
pub(super) fn prefix_of(name: &[u8]) -> Option<&[u8]> {
    let starts_version = |rest: &[u8]| {
        let rest = rest.strip_prefix(b"v").unwrap_or(rest);
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        digits > 0 && matches!(rest.get(digits), None | Some(b'.'))
    };
    let at = (0..name.len())
        .find(|&at| (at == 0 || b"-_/@:=".contains(&name[at - 1])) && starts_version(&name[at..]));
    at.filter(|&at| at > 0).map(|at| &name[..at])
}
