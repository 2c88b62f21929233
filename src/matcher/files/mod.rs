//! The files that a [`Matcher`](super::Matcher) works on: those with rules, and inventories of packages.
//!
//! rules.rs reads OSV records and tables from files, folders and, with archive.rs, zips. inventory/ turns an
//! SBOM or a tool's list into one line for each package. record.rs takes such a line, as
//! `pkg:pypi/acme-web@2.3`, to its package and its hits, and format.rs writes those. seen.rs remembers the
//! answers for lines that repeat, and account.rs counts what became of each record.

pub(crate) mod account;
mod archive;
pub(crate) mod format;
pub(crate) mod inventory;
pub(crate) mod record;
pub(crate) mod rules;
pub(crate) mod seen;

use std::io;
use std::path::Path;

use self::record::{ECOSYSTEM, PACKAGE};
use crate::Package;
use crate::input::{self, Source, Table};

/// The names that the columns for the package, the version, the ecosystem and the type may have.
pub(crate) fn columns<'n>(package: Option<&'n str>, version: &'n str) -> [Vec<&'n str>; 4] {
    [package.map_or(PACKAGE.to_vec(), |name| vec![name]), vec![version], ECOSYSTEM.to_vec(), vec!["type"]]
}

/// Opens an inventory as a table, and says which format that was made of, if any.
pub(crate) fn open<'n>(
    path: &Path,
    names: [&'n [&'n str]; 4],
) -> io::Result<(Option<&'static inventory::Format>, Table<'n, 4>, Source)> {
    let (converted, reader) = inventory::convert(input::open(path)?)?;
    let (table, source) = match converted {
        Some(_) => Table::plain(reader, names),
        None => Table::open(reader, &[names[1][0], names[0][0]], names)?,
    };
    if table.lacks(0) {
        return Err(io::Error::other(format!(
            "no column is named {}; --package-column picks one",
            names[0].join(" or ")
        )));
    }
    Ok((converted, table, source))
}

/// The package of each record of an inventory, or why it has none.
pub fn packages(path: &Path) -> io::Result<Vec<Result<Package, String>>> {
    let names = columns(None, "version");
    let (converted, table, mut source) = open(path, names.each_ref().map(Vec::as_slice))?;
    let (mut buffer, mut packages) = (Vec::new(), Vec::new());
    while let chunk @ [_, ..] = source.next_chunk(&mut buffer)? {
        table.each_record(chunk, |_, line| {
            let record = if converted.is_some() {
                line.splitn(3, |&byte| byte == b'\t').last().unwrap_or(line)
            } else {
                line
            };
            packages.push(record::package_in(&table, record, "").map(|(package, _)| package));
        });
    }
    Ok(packages)
}
