//! Reading the rules of `semvm match`.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::value::RawValue;

use super::account::Unread;
use super::archive;
use super::record::{ECOSYSTEM, PACKAGE, Remark, package};

use crate::input::{self, Table, name_of};
use crate::text::{counted, printable, quote};
use crate::{Constraint, Matcher, MatcherBuilder, Omission};

/// The dialect that was asked for, if any, and the options for the constraints of a table.
type Reading = (Option<crate::Dialect>, crate::Options);

const CONSTRAINT: [&str; 3] = ["constraint", "range", "vers"];
/// What is taken from a folder.
const EXTENSIONS: [&str; 9] = ["zip", "gz", "json", "jsonl", "ndjson", "yaml", "yml", "csv", "tsv"];

#[derive(Default)]
struct Rules {
    builder: MatcherBuilder,
    unread: Unread,
    /// What has no order here, by its name.
    unordered: BTreeMap<String, usize>,
    listed: (usize, Option<String>),
    /// The files of a folder or a zip that have another extension.
    passed_over: Unread,
    /// Whether to keep `omissions`, for a caller that shows them itself.
    omissions: Option<Vec<Omission>>,
}

/// The most bytes in a file of rules, which is held in memory whole.
const MOST_BYTES: u64 = 1 << 30;

/// A file that is too large, or that is no text, is refused before it takes up memory.
fn whole_text(path: &Path) -> std::io::Result<Vec<u8>> {
    let too_large = || {
        std::io::Error::other("the rules are over the limit of 1 GiB for one file; split them, or give a zip")
    };
    if path.metadata().is_ok_and(|file| file.len() > MOST_BYTES) {
        return Err(too_large());
    }
    let (mut reader, mut bytes) = (input::open(path)?, Vec::new());
    reader.by_ref().take(4096).read_to_end(&mut bytes)?;
    if bytes.contains(&0) {
        return Err(std::io::Error::other(
            "this is no text; rules are OSV records or a table, of at most 1 GiB a file",
        ));
    }
    reader.take(MOST_BYTES).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MOST_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn is_known(name: &Path) -> bool {
    name.extension().is_some_and(|ours| EXTENSIONS.iter().any(|known| ours.eq_ignore_ascii_case(known)))
}

impl MatcherBuilder {
    /// Adds the rules in a file, a zip or a folder, as `semvm match --rules` reads them, and says what it
    /// had to leave out. This needs the feature `inventories`, which `cli` turns on.
    pub fn add_path(&mut self, path: impl AsRef<Path>) -> std::io::Result<Vec<Omission>> {
        let mut rules =
            Rules { builder: std::mem::take(self), omissions: Some(Vec::new()), ..Rules::default() };
        let read = rules.path(path.as_ref(), Reading::default());
        *self = rules.builder;
        read.map(|()| rules.omissions.unwrap_or_default())
    }
}

/// An answer of OSV's API.
#[derive(Deserialize)]
struct Answer<'j> {
    #[serde(borrow)]
    vulns: Vec<&'j RawValue>,
}

/// The rules under `paths`, and what there is to say of those that could not be used.
pub(crate) fn read(
    paths: &[PathBuf],
    reading: Reading,
    is_strict: bool,
) -> (Result<Matcher, String>, Vec<Remark>) {
    let mut rules = Rules::default();
    let failure = paths
        .iter()
        .find_map(|path| Some(format!("{}: {}", name_of(path), rules.path(path, reading).err()?)));
    if let Some(failure) = failure.or(rules.unread.first.first().filter(|_| is_strict).cloned()) {
        return (Err(failure), Vec::new());
    }
    let (remarks, matcher) = (rules.remarks(), rules.builder.build());
    (
        if matcher.is_empty() {
            Err("--rules holds no rule that can be used".to_owned())
        } else {
            Ok(matcher)
        },
        remarks,
    )
}

impl Rules {
    fn path(&mut self, path: &Path, reading: Reading) -> std::io::Result<()> {
        if !path.is_dir() {
            return self.file(path, reading);
        }
        let mut walk = ignore::WalkBuilder::new(path);
        for entry in
            walk.standard_filters(false).hidden(true).follow_links(true).sort_by_file_name(Ord::cmp).build()
        {
            let file = entry.map_err(std::io::Error::other)?.into_path();
            match file.is_file().then(|| is_known(&file).then(|| self.file(&file, reading))) {
                // A zip that is cut off would take thousands of rules with it.
                Some(Some(Err(error))) if archive::is_zip(&file) => {
                    return Err(std::io::Error::other(format!("{}: {error}", name_of(&file))));
                }
                Some(Some(Err(error))) => self.refuse(format!("{}: {error}", name_of(&file))),
                Some(None) => self.passed_over.add(|| name_of(&file)),
                _ => {}
            }
        }
        Ok(())
    }

    fn refuse(&mut self, cause: String) {
        self.omissions.iter_mut().for_each(|omissions| omissions.push(Omission::Range(cause.clone())));
        self.unread.add(|| cause);
    }

    fn file(&mut self, path: &Path, reading: Reading) -> std::io::Result<()> {
        if !archive::is_zip(path) {
            return self.text(whole_text(path)?, name_of(path).trim_end_matches(".gz"), reading);
        }
        let zip = name_of(path);
        archive::each_member(path, |name, bytes| {
            let place = format!("{zip}, {}", printable(name));
            if !is_known(Path::new(name))
                || name.ends_with(".zip")
                || name.ends_with(".gz")
                || name.starts_with("__MACOSX/")
            {
                self.passed_over.add(|| place);
            } else if let Err(error) = self.text(bytes, &place, reading) {
                self.refuse(format!("{place}: {error}"));
            }
        })
    }

    fn text(&mut self, bytes: Vec<u8>, name: &str, reading: Reading) -> std::io::Result<()> {
        let (text, _) = input::Encoding::detect(&bytes)?.decode(&bytes);
        if name.ends_with(".yaml") || name.ends_with(".yml") {
            let records = crate::manifest::yaml_as_json(&text).map_err(std::io::Error::other)?;
            records.iter().for_each(|json| self.record(json, |_| name.to_owned()));
        } else if text.trim_start().starts_with(['{', '[']) {
            self.json(&text, name);
        } else if !text.trim().is_empty() {
            self.table(text.into_owned().into_bytes(), name, reading)?;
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
        // Most files are one record, and are then parsed once.
        if let Some(omissions) =
            (!rest.contains("\"vulns\"")).then(|| self.builder.add_osv(rest).ok()).flatten()
        {
            return self.omit(omissions, || place(rest, 0));
        }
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
                Err(error)
                    if rest.starts_with('[')
                        || rest.lines().next().is_some_and(|first| first.trim_end() == "{") =>
                {
                    let line = memchr::memchr_iter(b'\n', &text.as_bytes()[..text.len() - rest.len()])
                        .count()
                        + error.line();
                    let cause = error.to_string();
                    self.refuse(format!(
                        "{file}, line {line}: not valid JSON: {}",
                        cause.split(" at line ").next().unwrap_or_default()
                    ));
                    rest.find("\n{").filter(|_| !rest.starts_with('[')).unwrap_or(rest.len())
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
        match self.builder.add_osv(json) {
            Ok(omissions) => self.omit(omissions, || place(0)),
            Err(error) => {
                self.refuse(format!("{}: no OSV record: {}", place(error.span().start), error.message()))
            }
        }
    }

    fn omit(&mut self, omissions: Vec<Omission>, place: impl Fn() -> String) {
        self.omissions.iter_mut().for_each(|all| all.extend(omissions.iter().cloned()));
        for omission in omissions {
            match omission {
                Omission::GitRange => *self.unordered.entry("GIT".to_owned()).or_default() += 1,
                Omission::Ecosystem(name) => *self.unordered.entry(name).or_default() += 1,
                Omission::Range(cause) => self.unread.add(|| format!("{}: {}", place(), printable(&cause))),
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
                    self.refuse(format!("{file}, line {}: {cause}", passed + line + 1));
                }
            });
        }
        Ok(())
    }

    fn row(
        &mut self,
        [id, name, text, ecosystem]: [&str; 4],
        (asked, options): Reading,
    ) -> Result<(), String> {
        if [id, name, text].contains(&"") {
            return Err("a rule needs an id, a package and a constraint".to_owned());
        }
        let package = package(name, ecosystem).map_err(|error| format!("{}, {error}", quote(name)))?;
        let asked = asked.filter(|asked| package.dialect().is_none_or(|own| own.order() == asked.order()));
        let dialect = asked.or(package.dialect()).filter(|_| !crate::vers::is_vers(text)).unwrap_or_default();
        // Go has no notation for ranges, so tables also borrow npm's.
        let borrowed =
            || Constraint::with_options(text, crate::Dialect::Npm, options.include_prerelease(true));
        Constraint::with_options(text, dialect, options)
            .or_else(
                |error| {
                    if dialect == crate::Dialect::Go { borrowed().map_err(|_| error) } else { Err(error) }
                },
            )
            .and_then(|constraint| self.builder.add(&printable(id), &package, &constraint))
            .map_err(|error| format!("{}: {}, {error}", printable(id), quote(text)))
    }

    fn remarks(&self) -> Vec<Remark> {
        let kinds: Vec<String> =
            self.unordered.iter().map(|(name, count)| format!("{count} {}", printable(name))).collect();
        let unordered = (!kinds.is_empty()).then(|| {
            format!("left out the ranges that have no order of versions here: {}", kinds.join(", "))
        });
        let listed = self.listed.1.as_ref().map(|first| {
            format!(
                "{} cannot be read, and only the same text matches, such as {}",
                counted(self.listed.0, "listed version"),
                quote(first)
            )
        });
        let (Unread { count, first }, known) = (&self.passed_over, EXTENSIONS.join(", "));
        let more = if *count > first.len() { ", ..." } else { "" };
        let passed_over = (*count > 0).then(|| {
            format!(
                "passed over {} with another extension than {known}: {}{more}",
                counted(*count, "file"),
                first.join(", ")
            )
        });
        let warnings = unordered.into_iter().chain(listed).map(Remark::Warning);
        warnings
            .chain(self.unread.warning("rule", "cannot be read"))
            .chain(passed_over.map(Remark::Note))
            .collect()
    }
}
