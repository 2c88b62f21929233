//! A hit as JSON, and hits as a table for people.

use std::io::{self, Write};

use serde::Serialize;

use crate::text::printable;
use crate::{Hit, Package};

#[derive(Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Format {
    /// The record, a tab and the id
    #[default]
    Text,
    /// JSON Lines, with each rule's details and its fix
    Json,
    /// Lined up for people
    Table,
}

#[derive(Serialize)]
struct Line<'a> {
    record: &'a str,
    package: &'a str,
    version: Option<&'a str>,
    id: &'a str,
    fixed: Option<String>,
    last_affected: Option<String>,
    aliases: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    upstream: Vec<&'a str>,
    summary: Option<&'a str>,
    severity: Vec<Score<'a>>,
}

#[derive(Serialize)]
struct Score<'a> {
    #[serde(rename = "type")]
    kind: &'a str,
    score: &'a str,
}

impl Format {
    /// For a table, the cells have tabs between them until [`lined_up`] has seen them all.
    pub(crate) fn write(self, record: &[u8], package: &Package, hit: &Hit<'_>, out: &mut Vec<u8>) {
        let text = |version: Option<crate::Version>| Some(version?.to_string());
        match self {
            Format::Text => {
                [record, b"\t", hit.id().as_bytes()].iter().for_each(|part| out.extend_from_slice(part))
            }
            Format::Json => {
                let line = Line {
                    record: &String::from_utf8_lossy(record),
                    package: package.name(),
                    version: package.written_version(),
                    id: hit.id(),
                    fixed: text(hit.fixed()),
                    last_affected: text(hit.last_affected()),
                    aliases: hit.aliases().collect(),
                    upstream: hit.upstream().collect(),
                    summary: hit.summary(),
                    severity: hit.severity().map(|(kind, score)| Score { kind, score }).collect(),
                };
                // Strings in a vector cannot fail.
                let _ = serde_json::to_writer(&mut *out, &line);
            }
            Format::Table => {
                // A word says more to a person than a vector does.
                let severity = hit.severity().map(|(_, score)| score).min_by_key(|score| score.len());
                let (name, fixed) = (package.name().trim_start_matches("pkg:"), text(hit.fixed()));
                let cells = [
                    Some(name),
                    package.written_version(),
                    Some(hit.id()),
                    severity,
                    fixed.as_deref(),
                    hit.summary(),
                ];
                out.extend(cells.map(|cell| printable(cell.unwrap_or("-"))).join("\t").bytes());
            }
        }
        out.push(b'\n');
    }
}

pub(crate) fn lined_up(rows: &[u8], out: &mut impl Write) -> io::Result<()> {
    let rows = String::from_utf8_lossy(rows);
    let rows = || {
        ["PACKAGE\tVERSION\tID\tSEVERITY\tFIX\tSUMMARY"]
            .into_iter()
            .filter(|_| !rows.is_empty())
            .chain(rows.lines())
    };
    let mut widths = [0; 6];
    for (column, cell) in rows().flat_map(|row| row.split('\t').enumerate()) {
        widths[column] = widths[column].max(cell.chars().count().min(60));
    }
    rows().try_for_each(|row| {
        let cells: Vec<String> =
            row.split('\t').zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        writeln!(out, "{}", cells.join("  ").trim_end())
    })
}
