//! setup.cfg: a key's value goes on in the lines that are indented below it.

use super::{interpreter, requirement};
use crate::Dialect;
use crate::manifest::format::{Document, Value};
use crate::manifest::{Manifest, Site};

pub(super) fn sites(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let (mut section, mut key, mut sites) = ("", String::new(), Vec::new());
    for line in manifest.text.trim_start_matches('\u{feff}').split(['\n', '\r']) {
        let content = line.split(" #").next().unwrap_or(line).trim();
        let value = match content.split_once(['=', ':']) {
            _ if content.is_empty() || content.starts_with(['#', ';']) => continue,
            _ if line.starts_with([' ', '\t']) => content,
            Some((name, value)) if !content.starts_with('[') => {
                key = name.trim().replace('-', "_");
                // On the key's own line, a `;` parts requirements.
                value.split(';').next().unwrap_or(value).trim()
            }
            _ => {
                section = content;
                continue;
            }
        };
        let value = Value::within(manifest.text, value);
        match (section, &*key) {
            _ if value.text.is_empty() || value.text.contains('%') => {}
            ("[options]", "python_requires") => sites.push(interpreter(&value, Dialect::Pypi)),
            ("[options]", "install_requires" | "setup_requires" | "tests_require")
            | ("[options.extras_require]", _) => sites.extend(requirement(&value)),
            _ => {}
        }
    }
    sites
}
