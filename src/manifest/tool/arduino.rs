//! Arduino's Library Manager: `depends=Name (constraint), Other` in library.properties.

use super::FileKind;
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site};
use crate::text::quote;

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(&["library.properties"], &["depends", "version"], Format::Text, sites)];

fn sites(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let (mut sites, mut end) = (Vec::new(), 0);
    for line in manifest.text.split_inclusive(['\n', '\r']) {
        end += line.len();
        let Some((key, list)) = line.split_once('=') else { continue };
        match key.trim_matches(crate::text::is_blank) {
            "depends" => {}
            // Other tools have files of this name, without Arduino's `sentence`.
            "version" if manifest.text.contains("sentence") => {
                sites.extend(own_version(&Value::within(manifest.text, list.trim())));
                continue;
            }
            _ => continue,
        }
        // A comma within parentheses is the constraint's mistake.
        let (mut depth, mut start) = (0, end - list.len());
        for item in list.split(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth <= 0
        }) {
            sites.extend(dependency(item.trim(), start + item.len() - item.trim_start().len()));
            start += item.len() + 1;
        }
    }
    sites
}

fn own_version(version: &Value) -> Option<Site> {
    let is_valid = |text: &str| {
        Dialect::Relaxed.parse_version(text).is_ok() && text.starts_with(|c: char| c.is_ascii_digit())
    };
    let message =
        format!("the Library Manager refuses {}, which is no version such as 1.0.2", quote(&version.text));
    let fix =
        Some(version.text.trim_start_matches(['v', 'V'])).filter(|bare| is_valid(bare)).map(str::to_owned);
    let remark = Remark { fix, ..Remark::new(Rule::RefusedByTool, message) };
    (!is_valid(&version.text) && !version.is_templated())
        .then(|| Site::other(version, Dialect::Relaxed, remark))
}

/// A constraint runs from a dependency's first `(` to its last `)`.
fn dependency(item: &str, offset: usize) -> Vec<Site> {
    let Some(at) = item.find(['(', ')', '<', '>', '=', '^', '!']) else { return Vec::new() };
    let (name, rest) = item.split_at(at);
    let inner = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let start = offset + at + 1;
    let constraint = inner.map(|inner| {
        Site::new(&Value::new(inner, start..start + inner.len()), Dialect::Relaxed).named(name.trim())
    });
    if constraint.is_some() && name.ends_with(' ') {
        return Vec::from_iter(constraint);
    }
    let message =
        format!("Arduino needs `Name (constraint)`, with the space and the parentheses, not {}", quote(item));
    let mut remark = Remark::new(Rule::RefusedByTool, message);
    let bounds = inner.or(Some(rest).filter(|rest| !rest.contains(['(', ')'])));
    if let Some(bounds) = bounds.filter(|_| !name.is_empty()) {
        remark = remark.fixed_by(format!("{} ({bounds})", name.trim_end()), true);
    }
    let whole = Site::other(&Value::new(item, offset..offset + item.len()), Dialect::Relaxed, remark);
    [whole].into_iter().chain(constraint).collect()
}
