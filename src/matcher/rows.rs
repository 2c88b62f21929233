//! The rules as rows for a range join on sort keys.

use super::Matcher;
use crate::set::{Cut, Side, Track};

pub(crate) const COLUMNS: [&str; 6] = ["package", "id", "is_prerelease", "low_key", "high_key", "distro"];

impl Matcher {
    /// An interval a row, which holds its low key and not its high one.
    pub(crate) fn rows(&self) -> Vec<[String; 6]> {
        let mut rows = Vec::new();
        for (package, shelf) in &self.shelves {
            for (entry, track) in shelf
                .rest
                .entries
                .iter()
                .filter(|entry| !entry.is_binary)
                .flat_map(|entry| Track::BOTH.map(|track| (entry, track)))
            {
                // No key lies between a key and the same with a 0 added, nor outside "0" and "zz".
                let key = |cut: Cut| match cut {
                    _ if cut == track.start() => "0".to_owned(),
                    _ if cut == track.end() => "zz".to_owned(),
                    _ => {
                        let (version, side) = cut.place();
                        version.sort_key() + if side == Side::After { "0" } else { "" }
                    }
                };
                rows.extend(entry.set.intervals(track).map(|(low, high)| {
                    let (package, flag) =
                        (String::from_utf8_lossy(package).into_owned(), u8::from(track == Track::Prerelease));
                    [
                        package,
                        entry.rule.id.to_string(),
                        flag.to_string(),
                        key(low),
                        key(high),
                        entry.distribution.label(),
                    ]
                }));
            }
        }
        rows.sort();
        rows
    }
}
