//! Reading the rules of `semvm match`.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{ECOSYSTEM, PACKAGE, Unread, package};
use crate::cli::Reading;
use crate::cli::input::{self, Table, name_of};
use crate::cli::output::{self, Failure, counted};
use crate::text::{printable, quote};
use crate::{Constraint, Matcher, MatcherBuilder, Omission};

const CONSTRAINT: [&str; 3] = ["constraint", "range", "vers"];
/// What is taken from a folder.
const EXTENSIONS: [&str; 7] = ["json", "jsonl", "ndjson", "yaml", "yml", "csv", "tsv"];

#[derive(Default)]
struct Rules {
    builder: MatcherBuilder,
    unread: Unread,
    /// What has no order here, by its name.
    unordered: BTreeMap<String, usize>,
    listed: (usize, Option<String>),
}

/// An answer of OSV's API.
#[derive(Deserialize)]
struct Answer<'j> {
    #[serde(borrow)]
    vulns: Vec<&'j RawValue>,
}

pub(super) fn read(paths: &[PathBuf], reading: Reading, is_strict: bool) -> Result<Matcher, Failure> {
    let mut rules = Rules::default();
    for path in paths {
        if !path.is_dir() {
            rules.file(path, reading).map_err(|error| Failure::in_file(path, error))?;
            continue;
        }
        let mut walk = ignore::WalkBuilder::new(path);
        for entry in
            walk.standard_filters(false).hidden(true).follow_links(true).sort_by_file_name(Ord::cmp).build()
        {
            let file = entry.map_err(Failure::new)?.into_path();
            let is_known = file
                .extension()
                .is_some_and(|ours| EXTENSIONS.iter().any(|known| ours.eq_ignore_ascii_case(known)));
            if is_known
                && file.is_file()
                && let Err(error) = rules.file(&file, reading)
            {
                rules.unread.add(|| format!("{}: {error}", name_of(&file)));
            }
        }
    }
    if is_strict && let Some(first) = rules.unread.first.first() {
        return Err(Failure::new(first));
    }
    rules.warn();
    Some(rules.builder.build())
        .filter(|matcher| !matcher.is_empty())
        .ok_or_else(|| Failure::new("--rules holds no rule that can be used"))
}

impl Rules {
    fn file(&mut self, path: &Path, reading: Reading) -> std::io::Result<()> {
        let mut bytes = Vec::new();
        input::open(path)?.read_to_end(&mut bytes)?;
        let text = String::from_utf8_lossy(&bytes);
        if path.extension().is_some_and(|extension| extension == "yaml" || extension == "yml") {
            let records = crate::manifest::yaml_as_json(&text).map_err(std::io::Error::other)?;
            records.iter().for_each(|json| self.record(json, |_| name_of(path)));
        } else if text.trim_start().starts_with(['{', '[']) {
            self.json(&text, &name_of(path));
        } else if !text.trim().is_empty() {
            self.table(bytes, &name_of(path), reading)?;
        }
        Ok(())
    }

    /// Records, arrays of them and answers of the API, one after another.
    fn json(&mut self, text: &str, file: &str) {
        let place = |part: &str, offset: usize| {
            let before = &text.as_bytes()[..part.as_ptr().addr() - text.as_ptr().addr() + offset];
            format!("{file}, line {}", memchr::memchr_iter(b'\n', before).count() + 1)
        };
        let mut rest = text.trim_start();
        while let Some(value) = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>().next() {
            let end = match value.map(RawValue::get) {
                Ok(json) => {
                    let several = serde_json::from_str(json)
                        .or_else(|_| serde_json::from_str(json).map(|Answer { vulns }| vulns));
                    let records = several.map_or(vec![json], |records: Vec<&RawValue>| {
                        records.into_iter().map(RawValue::get).collect()
                    });
                    records.into_iter().for_each(|json| self.record(json, |offset| place(json, offset)));
                    json.len()
                }
                Err(_) => {
                    // In JSON Lines, the next line is a new start.
                    let end = rest.find("\n{").unwrap_or(rest.len());
                    self.record(&rest[..end], |offset| place(rest, offset));
                    end
                }
            };
            rest = rest[end..].trim_start();
        }
    }

    fn record(&mut self, json: &str, place: impl Fn(usize) -> String) {
        let omissions = self.builder.add_osv(json).unwrap_or_else(|error| {
            self.unread.add(|| format!("{}: no OSV record: {}", place(error.span().start), error.message()));
            Vec::new()
        });
        for omission in omissions {
            match omission {
                Omission::GitRange => *self.unordered.entry("GIT".to_owned()).or_default() += 1,
                Omission::Ecosystem(name) => *self.unordered.entry(name).or_default() += 1,
                Omission::Range(cause) => self.unread.add(|| format!("{}: {cause}", place(0))),
                Omission::Listed(text) => {
                    self.listed = (self.listed.0 + 1, self.listed.1.take().or(Some(text)))
                }
            }
        }
    }

    fn table(&mut self, bytes: Vec<u8>, file: &str, reading: Reading) -> std::io::Result<()> {
        let reader = Box::new(std::io::Cursor::new(bytes));
        let (table, mut source) =
            Table::open(reader, &CONSTRAINT, [&["id"], &PACKAGE, &CONSTRAINT, &ECOSYSTEM])?;
        if table.is_plain() || (0..3).any(|column| table.lacks(column)) {
            return Err(std::io::Error::other(
                "expected OSV records, or a table whose header has id, package and constraint",
            ));
        }
        let (mut buffer, mut passed) = (Vec::new(), table.shape.top_lines);
        while let chunk @ [_, ..] = source.next_chunk(&mut buffer)? {
            passed += table.each_record(chunk, |line, record| {
                let [id, name, constraint, ecosystem] = table.cells(record);
                if let Err(cause) = self.row([&id, &name, &constraint, &ecosystem], reading) {
                    self.unread.add(|| format!("{file}, line {}: {cause}", passed + line + 1));
                }
            });
        }
        Ok(())
    }

    fn row(&mut self, [id, name, text, ecosystem]: [&str; 4], reading: Reading) -> Result<(), String> {
        if [id, name, text].contains(&"") {
            return Err("a rule needs an id, a package and a constraint".to_owned());
        }
        let package = package(name, ecosystem).map_err(|error| format!("{}, {error}", quote(name)))?;
        let asked =
            reading.dialect.filter(|asked| package.dialect().is_none_or(|own| own.order() == asked.order()));
        let dialect = asked.or(package.dialect()).filter(|_| !crate::vers::is_vers(text)).unwrap_or_default();
        Constraint::with_options(text, dialect, reading.options())
            .and_then(|constraint| self.builder.add(&printable(id), &package, &constraint))
            .map_err(|error| format!("{}: {}, {error}", printable(id), quote(text)))
    }

    fn warn(&self) {
        if !self.unordered.is_empty() {
            let kinds: Vec<String> =
                self.unordered.iter().map(|(name, count)| format!("{count} {}", printable(name))).collect();
            output::warn(format_args!(
                "left out the ranges that have no order of versions here: {}",
                kinds.join(", ")
            ));
        }
        if let (count, Some(first)) = &self.listed {
            output::warn(format_args!(
                "{} cannot be read, and only the same text matches, such as {}",
                counted(*count, "listed version"),
                quote(first)
            ));
        }
        self.unread.warn("rule");
    }
}
