//! Arduino's library.properties: `depends=Name (constraint), Other`.

use super::{Site, UnparsableFile, Value};
use crate::Dialect;

pub(super) fn sites(text: &str) -> Result<Vec<Site>, UnparsableFile> {
    let mut sites = Vec::new();
    let mut end = 0;
    for line in text.split_inclusive(['\n', '\r']) {
        end += line.len();
        if let Some((_, list)) = line.split_once('=').filter(|(key, _)| key.trim() == "depends") {
            dependencies(list.trim_end(), end - list.len(), &mut sites)?;
        }
    }
    Ok(sites)
}

/// A constraint runs from a dependency's first `(` to its last `)`.
fn dependencies(list: &str, offset: usize, sites: &mut Vec<Site>) -> Result<(), UnparsableFile> {
    let (mut depth, mut start) = (0, 0);
    for (at, byte) in list.bytes().chain([b',']).enumerate() {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        if byte != b',' || depth > 0 && at < list.len() {
            continue;
        }
        let item = &list[start..at];
        if let Some(open) = item.find('(') {
            let unclosed = || {
                UnparsableFile::new("library.properties", offset + start + open, "this `(` is never closed")
            };
            let close = item.rfind(')').filter(|&close| close > open).ok_or_else(unclosed)?;
            sites.push(Site::new(
                Value::new(&item[open + 1..close], offset + start + open + 1..offset + start + close),
                Dialect::Relaxed,
            ));
        }
        (depth, start) = (0, at + 1);
    }
    Ok(())
}
