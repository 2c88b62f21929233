//! Many rules against many packages.

mod build;
mod ecosystem;
mod hit;
#[cfg(feature = "osv")]
mod osv;
mod purl;
#[cfg(feature = "cli")]
pub(crate) mod rows;
mod shelf;

use std::collections::HashMap;

use smallvec::SmallVec;

pub use self::build::MatcherBuilder;
pub use self::hit::Hit;
#[cfg(feature = "osv")]
pub use self::osv::Omission;
pub use self::purl::Package;
pub(crate) use self::purl::is_purl;
use self::shelf::{Columns, Entry, Shelf};
use crate::list::hash::KeyHasher;
use crate::{Error, ErrorKind};

/// Rules about the versions of packages, such as advisories, arranged once for many questions.
///
/// ```
/// use semvm::{Matcher, Package};
///
/// let mut rules = Matcher::builder();
/// rules.add("ADV-1", &Package::parse("pkg:pypi/zope.app")?, &"vers:pypi/>=1.0|<1.4".parse()?)?;
/// let matcher = rules.build();
/// let hits = matcher.matches(&Package::parse("pkg:pypi/Zope_App@1.2")?)?;
/// assert_eq!((hits[0].id(), hits[0].fixed().unwrap().as_str()), ("ADV-1", "1.4"));
/// # Ok::<(), semvm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matcher {
    shelves: HashMap<Box<[u8]>, Shelf, KeyHasher>,
    columns: Columns,
    /// Go's names have case, which many writers of package URLs drop.
    lowered: HashMap<Vec<u8>, Vec<u8>>,
    has_bare_names: bool,
    rules: usize,
}

impl Matcher {
    /// Starts with no rules.
    pub fn builder() -> MatcherBuilder {
        MatcherBuilder::default()
    }

    /// How many rules there are.
    pub fn len(&self) -> usize {
        self.rules
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.rules == 0
    }

    /// The rules that affect a package at its version, each once and in the order they were added.
    ///
    /// If a rule names the package, it is an error that its version cannot be read, or that it has
    /// no ecosystem and the rules of several name it.
    pub fn matches(&self, package: &Package) -> Result<Vec<Hit<'_>>, Error> {
        let (hits, error) = self.judge(package);
        error.map_or(Ok(hits), Err)
    }

    /// There may be both hits and an error, where a rule lists text that is no version.
    pub(crate) fn judge(&self, package: &Package) -> (Vec<Hit<'_>>, Option<Error>) {
        let (mut hits, mut failure) = (Vec::new(), None);
        let found = self.shelves_of(package).and_then(|shelves| match shelves.is_empty() {
            true => Ok((shelves, "".into())),
            false => Ok((shelves, package.version_text()?)),
        });
        let (shelves, text) = match found {
            Ok(found) => found,
            Err(error) => return (hits, Some(error)),
        };
        for shelf in shelves {
            let applies = |entry: &&Entry| entry.distribution.meets(&package.distribution);
            let version = shelf.dialect.parse_version(&text);
            let hit = |entry| Hit { shelf, entry, version: version.as_ref().ok().cloned() };
            match &version {
                Ok(version) => hits.extend(
                    shelf
                        .holding(&self.columns, version.key(), version.bytes())
                        .map(|interval| &shelf.rest.entries[interval.entry as usize])
                        .filter(applies)
                        .map(hit),
                ),
                Err(error) => {
                    let lists = |entry: &&Entry| entry.texts.iter().any(|listed| *listed == text);
                    hits.extend(shelf.rest.entries.iter().filter(applies).filter(lists).map(hit));
                    failure = Some(error.clone());
                }
            }
        }
        hits.sort_by_key(|hit| hit.entry.number);
        hits.dedup_by_key(|hit| hit.entry.number);
        (hits, failure)
    }

    fn shelves_of(&self, package: &Package) -> Result<SmallVec<[&Shelf; 2]>, Error> {
        let get = |key: &[u8]| self.shelves.get(key);
        let mut shelves = SmallVec::<[&Shelf; 2]>::new();
        if package.has_ecosystem() {
            let lowered = || get(self.lowered.get(&package.key).filter(|_| package.is_url)?);
            shelves.extend(get(&package.key).or_else(lowered));
        } else {
            shelves.extend(ecosystem::ALL.iter().filter_map(|ecosystem| get(&ecosystem.key(&package.name))));
        }
        if shelves.len() > 1 {
            return Err(Error::new(
                ErrorKind::Order,
                "several ecosystems have rules for this name",
                "",
                0..0,
            ));
        }
        shelves.extend(self.has_bare_names.then(|| get(package.name.as_bytes())).flatten());
        Ok(shelves)
    }

    /// Visits the ids for the usual package URL without allocating: one with the name as its key
    /// spells it, and a version with nothing after it. For any other it is false, and visits none.
    #[cfg(feature = "cli")]
    #[inline]
    pub(crate) fn visit_plain(&self, url: &[u8], mut visit: impl FnMut(&[u8])) -> bool {
        let Some(at) =
            memchr::memrchr3(b'@', b'?', b'#', url).filter(|&at| url[at] == b'@' && !self.has_bare_names)
        else {
            return false;
        };
        let (name, text) = (&url[..at], &url[at + 1..]);
        let Some(shelf) = self.shelves.get(name) else {
            return ecosystem::is_key(name) && !self.lowered.contains_key(name);
        };
        // Only Maven takes a `%` for a part of a version.
        let is_intricate =
            shelf.has_distributions || shelf.dialect == crate::Dialect::Maven && text.contains(&b'%');
        let Some(key) =
            crate::version::scan::key_of(text, shelf.dialect.spelling()).filter(|_| !is_intricate)
        else {
            return false;
        };
        shelf.holding(&self.columns, key, text).for_each(|interval| visit(self.columns.id(interval)));
        true
    }
}
