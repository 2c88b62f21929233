//! One parser for each file format. None knows a tool.
//!
//! Text goes in, and a [`Document`] comes out, in which each string knows its place in the file. So a tool asks
//! for `dependencies/*/version` in the same way whether its file is YAML, JSON, TOML, HCL or XML. Programs, such
//! as setup.py, a Gemfile or a Go template, are not run: their parsers give only what is written literally.

mod document;
mod go_mod;
mod hcl;
mod indented;
mod ini;
mod json;
pub(super) mod python;
pub(super) mod ruby;
pub(super) mod template;
mod toml;
mod value;
mod xml;
mod yaml;

pub(super) use self::document::{Document, Node};
pub(crate) use self::value::Value;
use crate::text::printable;

/// Why a file does not parse.
#[derive(Clone, Debug)]
pub(crate) struct UnparsableFile {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

impl UnparsableFile {
    fn new(format: &str, offset: usize, cause: impl std::fmt::Display) -> UnparsableFile {
        UnparsableFile {
            offset,
            message: format!("not valid {format}: {}", printable(cause.to_string().trim())),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Yaml,
    Json,
    /// Values one after another, as in an OLM catalog.
    JsonStream,
    Toml,
    Hcl,
    Xml,
    /// As Python's configparser reads it.
    Ini,
    GoMod,
    /// The nested lines of yarn.lock and Gemfile.lock.
    Indented,
    /// YAML with conda-build's Jinja in it.
    Recipe,
    /// The tool reads the text itself.
    Text,
}

impl Format {
    pub(super) const COUNT: usize = Format::Text as usize + 1;

    pub(super) fn parse(self, text: &str) -> Result<Document, UnparsableFile> {
        let body = text.strip_prefix('\u{feff}').unwrap_or(text);
        let skipped = text.len() - body.len();
        let parsed = match self {
            Format::Yaml => yaml::parse(body).or_else(|error| match body.contains("{{") {
                true => yaml::parse(&template::masked(body)),
                false => Err(error),
            }),
            Format::Json => json::parse(body),
            Format::JsonStream => json::parse_stream(body),
            Format::Toml => toml::parse(body),
            Format::Hcl => hcl::parse(body),
            Format::Xml => xml::parse(body),
            Format::Ini => ini::parse(body),
            Format::GoMod => go_mod::parse(body),
            Format::Indented => indented::parse(body),
            Format::Recipe => yaml::parse(&template::without_jinja(body)),
            Format::Text => Ok(Document::default()),
        };
        parsed
            .map(|document| document.moved_by(skipped))
            .map_err(|error| UnparsableFile { offset: error.offset + skipped, ..error })
    }
}

/// Whether something fills the text in before a tool reads it, so that it need not parse yet.
pub(super) fn is_template(text: &str) -> bool {
    ["{{", "<%", "{%"].iter().any(|opening| text.contains(opening))
        || text.lines().any(|line| line.trim_start().starts_with('$'))
        || has_placeholder(text)
}

/// As `<CLUSTER_NAME>`, `@VERSION@`, `%TAG%` or `__NAME__`.
fn has_placeholder(text: &str) -> bool {
    [("<", ">"), ("@", "@"), ("%", "%"), ("__", "__")].iter().any(|(opening, closing)| {
        text.split(opening).skip(1).zip(text.match_indices(opening)).any(|(rest, (at, _))| {
            let is_name = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c);
            let name = &rest[..rest.find(|c| !is_name(c)).unwrap_or(rest.len())];
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && text[at + opening.len() + name.len()..].starts_with(closing)
        })
    })
}

/// The `token` of a host's `credentials` block in Terraform's settings.
#[cfg(feature = "registries")]
pub(crate) fn terraform_token(text: &str, host: &str) -> Option<String> {
    let document = Format::Json.parse(text).or_else(|_| Format::Hcl.parse(text)).ok()?;
    document
        .roots()
        .flat_map(|root| root.attributes(&format!("credentials/{host}/token")))
        .next()
        .map(|token| token.text.clone())
}

/// Each document of a YAML file as JSON, with every scalar a string.
#[cfg(any(feature = "inventories", feature = "registries"))]
pub(crate) fn yaml_as_json(text: &str) -> Result<Vec<String>, String> {
    let line = |offset: usize| text.as_bytes()[..offset.min(text.len())].split(|&byte| byte == b'\n').count();
    let document =
        yaml::parse(text).map_err(|error| format!("line {}: {}", line(error.offset), error.message))?;
    let mut room = 16 * text.len() + 16;
    let json: Option<Vec<String>> =
        document.roots().map(|root| Some(root.to_json(64, &mut room)?.to_string())).collect();
    json.ok_or_else(|| "its aliases make it too large or too deep".to_owned())
}
