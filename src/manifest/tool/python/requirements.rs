//! pip's requirements and constraints files.

use super::{requirement, split};
use crate::manifest::format::{Document, Value};
use crate::manifest::tool::conda;
use crate::manifest::{Manifest, Site, name_of};

pub(super) fn sites(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let text = manifest.text;
    let without = |line: &'_ str, mark: &str| line.find(mark).unwrap_or(line.len());
    let lines = text.split(['\n', '\r']).map(|line| {
        let end = [" #", "\t#", " --", "\t--"].iter().map(|mark| without(line, mark)).min().unwrap_or(0);
        line[..end].trim_matches(crate::text::is_blank)
    });
    let mut lines: Vec<&str> =
        lines.filter(|line| !line.is_empty() && !line.starts_with(['#', '-', '.', '/'])).collect();
    // A line may go on in the next. Most often only hashes follow.
    lines.iter_mut().for_each(|line| *line = line.trim_end_matches(['\\', ' ', '\t']));
    lines.retain(|line| {
        !line.contains("://")
            && !line.ends_with([',', '='])
            && !line.ends_with(" and")
            && !line.ends_with(" or")
    });
    let values = lines.iter().map(|line| Value::within(text, line));
    if is_condas(manifest, &lines) {
        return values.filter_map(|value| conda::specification(&value)).collect();
    }
    // A file of this name may be prose, or a list for another tool.
    let is_pips = 2 * lines
        .iter()
        .filter(|line| split(line).is_some_and(|(_, rest)| !rest.starts_with(char::is_numeric)))
        .count()
        >= lines.len();
    values.filter(|_| is_pips).flat_map(|value| requirement(&value)).collect()
}

/// `conda install --file` reads lists of the same name. One slip of `=` for `==` does not make it one.
fn is_condas(manifest: &Manifest<'_>, lines: &[&str]) -> bool {
    let single = |line: &&&str| {
        split(line).is_some_and(|(_, rest)| {
            rest.starts_with('=') && !rest.starts_with("==") && !rest.starts_with("=>")
        })
    };
    let is_marked = |line: &&str| {
        line.contains("::")
            || split(line).is_some_and(|(name, _)| ["python", "conda", "conda-build"].contains(&name))
    };
    let is_named = manifest.path.ancestors().take(2).any(|path| name_of(path).contains("conda"));
    is_named
        || manifest.text.contains("conda create")
        || manifest.text.contains("conda install --file")
        || lines.iter().any(is_marked)
        || lines.iter().filter(single).count() > 2
}
