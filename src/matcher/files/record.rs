//! From one record to its package and its hits.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::format::Format;
use super::inventory;
use crate::input::Table;

use crate::matcher::is_purl;
use crate::text::quote;
use crate::{ErrorKind, Matcher, Package};

/// The names that a column may have, the likeliest first.
pub(crate) const PACKAGE: [&str; 4] = ["purl", "package", "name", "module"];
pub(crate) const ECOSYSTEM: [&str; 1] = ["ecosystem"];

/// No more than this many different remarks are kept.
const MOST_REMARKS: usize = 10;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Remark {
    Warning(String),
    Note(String),
}

pub(crate) struct Judge<'j> {
    pub(crate) matcher: &'j Matcher,
    pub(crate) table: Table<'j, 4>,
    /// The format that the lines were made of, if they were.
    pub(crate) converted: Option<&'static inventory::Format>,
    /// Those of a package that has none.
    pub(crate) ecosystem: &'j str,
    pub(crate) release: Option<&'j str>,
    /// `None` only counts.
    pub(crate) format: Option<Format>,
    pub(crate) names_sources: bool,
    /// Whether some record so far is of an ecosystem and a release that has rules.
    pub(crate) is_covered: &'j AtomicBool,
    pub(crate) remarks: &'j Mutex<BTreeSet<Remark>>,
}

pub(crate) fn package(name: &str, ecosystem: &str) -> Result<Package, crate::Error> {
    if is_purl(name.as_bytes()) { Package::parse(name) } else { Ok(Package::named(ecosystem, name)) }
}

impl Judge<'_> {
    /// Where a converted line says that its record was, the record as it is shown, and what is to be read.
    pub(crate) fn cells<'r>(&self, line: &'r [u8]) -> (Option<usize>, &'r [u8], &'r [u8]) {
        let mut cells = line.splitn(3, |&byte| byte == b'\t');
        match self.converted.map(|_| [(); 3].map(|()| cells.next().unwrap_or_default())) {
            Some([place, shown, url]) => (String::from_utf8_lossy(place).parse().ok(), shown, url),
            None => (None, line, line),
        }
    }

    /// Writes a record's hits and adds to their count. It says whether the package has rules, or else why
    /// the record is not judged.
    #[inline]
    pub(crate) fn record(&self, line: &[u8], hits: &mut usize, out: &mut Vec<u8>) -> Result<bool, String> {
        let (_, shown, record) = self.cells(line);
        let print = |id: &[u8]| {
            *hits += 1;
            if self.format.is_some() {
                out.extend_from_slice(shown);
                out.push(b'\t');
                out.extend_from_slice(id);
                out.push(b'\n');
            }
        };
        let is_plain = self.format.is_none_or(|format| format == Format::Text)
            && self.table.is_plain()
            && self.is_covered.load(Relaxed);
        match is_plain.then(|| self.matcher.visit_plain(record, print)).flatten() {
            Some(has_rules) => Ok(has_rules),
            None => self.unusual(shown, record, hits, out),
        }
    }

    fn unusual(
        &self,
        shown: &[u8],
        record: &[u8],
        hits: &mut usize,
        out: &mut Vec<u8>,
    ) -> Result<bool, String> {
        let package = self.release.into_iter().fold(self.package(record)?, Package::in_release);
        let judgement = self.matcher.judge(&package);
        *hits += judgement.hits.len();
        if !self.is_covered.load(Relaxed) && self.matcher.covers(&package) {
            self.is_covered.store(true, Relaxed);
        }
        judgement.assumption.into_iter().for_each(|words| self.remark(Remark::Note(words.to_owned())));
        if let Some(format) = self.format {
            judgement.hits.iter().for_each(|hit| format.write(shown, &package, hit, out));
        }
        if let Some(release) = package.unknown_release() {
            self.remark(Remark::Warning(format!(
                "{} is no release that semvm knows, so the rules of all apply",
                quote(release)
            )));
        }
        if let Some(kind) = judgement.assumed {
            self.remark(Remark::Note(format!(
                "names with no ecosystem were taken for {kind}'s, which has rules for them"
            )));
        }
        let has_only_names = self
            .converted
            .map_or(!self.table.is_plain() && !shown.windows(4).any(is_purl), |format| format.lacks_sources);
        let is_of_system = |kind: &str| ["deb", "rpm", "apk"].contains(&kind);
        if self.names_sources
            && has_only_names
            && (is_of_system(package.kind()) || judgement.assumed.is_some_and(is_of_system))
        {
            self.remark(Remark::Warning("the rules name source packages and this list does not, so hits may be missing; an SBOM has them".to_owned()));
        }
        match (judgement.error, package.written_version(), self.matcher.left_out_for(&package)) {
            (Some(error), Some(version), _) if error.kind() != ErrorKind::Order => {
                Err(format!("{} is no version: {}", quote(version), error.message()))
            }
            (Some(error), ..) => Err(error.message().to_owned()),
            (None, _, Some(id)) => Err(format!("its rule {id} could not be used")),
            (None, _, None) => Ok(judgement.has_rules),
        }
    }

    fn remark(&self, remark: Remark) {
        let mut remarks = self.remarks.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if remarks.len() < MOST_REMARKS {
            remarks.insert(remark);
        }
    }

    fn package(&self, record: &[u8]) -> Result<Package, String> {
        match package_in(&self.table, record, self.ecosystem)? {
            (package, Some(unknown)) if !self.matcher.judge(&package).has_rules => {
                Err(format!("semvm knows no ecosystem {}", quote(&unknown)))
            }
            (package, _) => Ok(package),
        }
    }
}

/// The package that a record names, which is of the `usual` ecosystem if it says none. With it comes the name of
/// the record's own ecosystem, if that is none that semvm knows.
pub(crate) fn package_in(
    table: &Table<'_, 4>,
    record: &[u8],
    usual: &str,
) -> Result<(Package, Option<String>), String> {
    if table.is_plain() {
        let url = str::from_utf8(record).map_err(|_| "it is not in UTF-8")?;
        // The reader of an SBOM writes this mark and the cause in place of a URL that it lacks.
        return match url.strip_prefix('!') {
            Some(cause) => Err(cause.to_owned()),
            None => Package::parse(url).map(|package| (package, None)).map_err(|error| error.to_string()),
        };
    }
    let [name, version, ecosystem, kind] = table.cells(record);
    if name.is_empty() || name.contains(char::is_control) {
        return Err("the name of its package is empty, or has a control character".to_owned());
    }
    // A column `type` may say anything, such as `library`.
    let kind = if Package::named(&kind, "").kind().is_empty() { usual } else { &kind };
    let package = package(&name, if ecosystem.is_empty() { kind } else { &ecosystem })
        .map_err(|error| error.to_string())?;
    let is_unknown = !ecosystem.is_empty() && package.kind().is_empty() && !is_purl(name.as_bytes());
    let has_version = version.is_empty() || package.written_version().is_some();
    Ok((if has_version { package } else { package.at(&version) }, is_unknown.then(|| ecosystem.into_owned())))
}
