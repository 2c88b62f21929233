//! Many rules, such as security advisories, against many packages.
//!
//! Rules go in, each with an id, a package and a set of versions, as in "ADV-1 affects acme-web below 2.4". A
//! [`Matcher`] comes out, which gives the rules that affect `pkg:pypi/Acme_Web@2.1`.
//!
//! purl.rs reads a package URL. ecosystem.rs knows how each ecosystem spells names and versions, and
//! distribution.rs which Linux release a rule or a package is for. build.rs and osv.rs collect the rules, and
//! keep those of one package together on a *shelf*, which shelf.rs arranges for searching. hit.rs is the result,
//! rows.rs exports the rules for a database, and files/ reads rules and inventories from files.

mod build;
mod distribution;
mod ecosystem;
#[cfg(feature = "inventories")]
pub(crate) mod files;
mod hit;
#[cfg(feature = "osv")]
mod osv;
mod purl;
#[cfg(feature = "inventories")]
pub(crate) mod rows;
mod shelf;

use std::collections::HashMap;

use smallvec::SmallVec;

pub use self::build::MatcherBuilder;
pub use self::hit::Hit;
#[cfg(feature = "osv")]
pub use self::osv::Omission;
pub use self::purl::Package;
use self::shelf::{Columns, Entry, Shelf};
use crate::list::hash::KeyHasher;
pub(crate) use crate::text::is_purl;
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
    /// Each ecosystem and distribution that some rule is for.
    covered: Vec<(&'static str, std::sync::Arc<distribution::Distribution>)>,
    rules: usize,
    /// The packages of which a rule was left out, each with the first such rule.
    left_out: HashMap<Vec<u8>, std::sync::Arc<str>, KeyHasher>,
}

/// All that a matcher has to say of one package.
#[derive(Default)]
pub(crate) struct Judgement<'m> {
    pub(crate) hits: Vec<Hit<'m>>,
    /// There may be hits as well, where a rule lists text that is no version.
    pub(crate) error: Option<Error>,
    pub(crate) has_rules: bool,
    /// The ecosystem that a bare name was taken to be of.
    pub(crate) assumed: Option<&'static str>,
    /// What else had to be assumed, in words.
    pub(crate) assumption: Option<&'static str>,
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
        let Judgement { hits, error, .. } = self.judge(package);
        error.map_or(Ok(hits), Err)
    }

    pub(crate) fn judge(&self, package: &Package) -> Judgement<'_> {
        let mut judgement = Judgement::default();
        let module = self.go_module(package, &mut judgement);
        let package = module.as_ref().unwrap_or(package);
        let other_name = package.other_name.clone().map(|(name, version)| Package {
            key: package.ecosystem.key(&name),
            name,
            version,
            ..package.clone()
        });
        let mut named_itself = Vec::new();
        for (is_other_name, package) in
            [(false, package)].into_iter().chain(other_name.iter().map(|other_name| (true, other_name)))
        {
            let (before, shelves) = (judgement.hits.len(), self.shelves_of(package));
            let judged = shelves.clone().and_then(|shelves| {
                shelves
                    .iter()
                    .try_for_each(|shelf| self.judge_on(shelf, package, is_other_name, &mut judgement))
            });
            judgement.error = judgement.error.take().or(judged.err());
            // A rule that names a binary RPM has said all about it, whatever it says of its source's namesake.
            let found = judgement.hits.split_off(before);
            judgement
                .hits
                .extend(found.into_iter().filter(|hit| !named_itself.contains(&hit.entry.rule.number)));
            if other_name.is_some() && package.ecosystem.dialect == crate::Dialect::Rpm {
                let entries = shelves.iter().flatten().flat_map(|shelf| &shelf.rest.entries);
                named_itself.extend(
                    entries.filter(|entry| fit(entry, package).is_some()).map(|entry| entry.rule.number),
                );
            }
        }
        judgement.hits.sort_by_key(|hit| hit.entry.rule.number);
        judgement.hits.dedup_by_key(|hit| hit.entry.rule.number);
        judgement
    }

    /// The module that a Go URL with a subpath stands for. syft writes the tail of a module's path there, and
    /// others a package within the module. So it is the longest such path that has rules, and one that ends in
    /// a major version such as `v5` is a module in any case.
    fn go_module(&self, package: &Package, judgement: &mut Judgement<'_>) -> Option<Package> {
        let whole = format!("{}/{}", package.name, package.subpath.as_ref()?);
        let ends = whole
            .match_indices('/')
            .map(|(at, _)| at)
            .chain([whole.len()])
            .filter(|&end| end >= package.name.len());
        let named = |end: usize| Package {
            key: package.ecosystem.key(&whole[..end]),
            name: whole[..end].to_owned(),
            ..package.clone()
        };
        let is_module = |candidate: &Package| {
            let major = candidate
                .name
                .rsplit('/')
                .next()
                .and_then(|last| last.strip_prefix('v')?.parse::<u64>().ok());
            major.is_some_and(|major| {
                package.version().is_ok_and(|version| version.major() == major && major > 1)
            }) || self.shelves_of(candidate).is_ok_and(|shelves| !shelves.is_empty())
        };
        let module = ends.rev().map(named).find(is_module)?;
        if module.name != whole {
            judgement.assumption =
                Some("the subpath of a Go URL was taken for a package within the module that has rules");
        }
        Some(module)
    }

    fn judge_on<'m>(
        &'m self,
        shelf: &'m Shelf,
        package: &Package,
        is_source: bool,
        judgement: &mut Judgement<'m>,
    ) -> Result<(), Error> {
        let (entries, ecosystem) = (&shelf.rest.entries, shelf.rest.ecosystem);
        let fit = |entry: &Entry| fit(entry, package);
        if !entries.iter().any(|entry| fit(entry).is_some()) {
            return Ok(());
        }
        judgement.has_rules = true;
        judgement.assumed = judgement
            .assumed
            .or(Some(ecosystem.kind).filter(|kind| !kind.is_empty() && !package.has_ecosystem()));
        let applies = |entry: &&Entry| {
            let own =
                entries[entries.partition_point(|other| other.rule.number < entry.rule.number)..].iter();
            fit(entry).is_some()
                && own.take_while(|other| other.rule.number == entry.rule.number).filter_map(fit).min()
                    == fit(entry)
        };
        let text = package.version_text()?;
        let version = ecosystem.version(shelf.dialect, &text);
        let hit = |entry| Hit { shelf, entry, version: version.as_ref().ok().cloned() };
        match &version {
            Ok(_) if is_source && package.lacks_source_epoch => {
                judgement.assumption = Some(
                    "the file name of a source RPM has no epoch, so it was taken to have that of the rule",
                );
                for entry in entries.iter().filter(applies) {
                    let epoch =
                        entry.ends.iter().find_map(|ends| Some(ends.split(' ').next()?.split_once(':')?.0));
                    let version =
                        ecosystem.version(shelf.dialect, &format!("{}:{text}", epoch.unwrap_or("0")))?;
                    judgement.hits.extend(entry.set.contains(&version).then_some(Hit {
                        shelf,
                        entry,
                        version: Some(version),
                    }));
                }
            }
            Ok(version) => {
                let strict = crate::Version::parse(&text).ok();
                let holding = shelf
                    .holding(&self.columns, version.key(), version.bytes())
                    .map(|interval| &entries[interval.entry as usize]);
                let usual = holding.filter(|entry| entry.by_semver.is_none() || strict.is_none());
                let by_semver = entries.iter().filter(|entry| match (entry.by_semver.as_deref(), &strict) {
                    (Some([own, semver]), Some(strict)) => own.contains(version) || semver.contains(strict),
                    _ => false,
                });
                judgement.hits.extend(usual.chain(by_semver).filter(applies).map(hit));
            }
            Err(_) => {
                let lists = |entry: &&Entry| entry.texts.iter().any(|listed| *listed == text);
                judgement.hits.extend(entries.iter().filter(applies).filter(lists).map(hit));
            }
        }
        version.map(drop)
    }

    /// A rule for the package that could not be used, so that no hit does not mean that it is unaffected.
    #[cfg(feature = "inventories")]
    pub(crate) fn left_out_for(&self, package: &Package) -> Option<&str> {
        let bare =
            || ecosystem::ALL.iter().find_map(|ecosystem| self.left_out.get(&ecosystem.key(&package.name)));
        let left_out = self
            .left_out
            .get(&package.key)
            .or_else(|| (!package.has_ecosystem() && !self.left_out.is_empty()).then(bare)?);
        left_out.map(|id| &**id)
    }

    /// Whether any rule is for the package's ecosystem and release, so that having no rules says something.
    #[cfg(feature = "inventories")]
    pub(crate) fn covers(&self, package: &Package) -> bool {
        let is_its =
            |kind: &str| kind.is_empty() || !package.has_ecosystem() || kind == package.ecosystem.kind;
        self.covered.iter().any(|(kind, distribution)| {
            is_its(kind) && distribution.fit(&package.distribution, "module").is_some()
        })
    }

    /// Whether there are rules of a distribution, which name source packages.
    #[cfg(feature = "inventories")]
    pub(crate) fn names_sources(&self) -> bool {
        self.shelves.values().any(|shelf| shelf.rest.ecosystem.is_distribution())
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
    /// spells it, and a version with nothing after it. It says whether the package has rules.
    /// For any other URL it is `None`, and visits none.
    #[cfg(feature = "inventories")]
    #[inline]
    pub(crate) fn visit_plain(&self, url: &[u8], mut visit: impl FnMut(&[u8])) -> Option<bool> {
        let at =
            memchr::memrchr3(b'@', b'?', b'#', url).filter(|&at| url[at] == b'@' && !self.has_bare_names)?;
        let (name, text) = (&url[..at], &url[at + 1..]);
        let Some(shelf) = self.shelves.get(name) else {
            return (ecosystem::is_key(name)
                && !self.lowered.contains_key(name)
                && !self.left_out.contains_key(name))
            .then_some(false);
        };
        // Only Maven takes a `%` for a part of a version, and a gem's hyphen may start its platform.
        let is_unusual = |dialect: crate::Dialect, sign: u8| shelf.dialect == dialect && text.contains(&sign);
        if shelf.needs_whole_url
            || is_unusual(crate::Dialect::Maven, b'%')
            || is_unusual(crate::Dialect::Gem, b'-')
            || is_unusual(crate::Dialect::Go, b'g')
        {
            return None;
        }
        let key = crate::version::scan::key_of(text, shelf.dialect.spelling())?;
        shelf.holding(&self.columns, key, text).for_each(|interval| visit(self.columns.id(interval)));
        Some(true)
    }
}

/// How well an entry fits a package, if it applies at all.
fn fit(entry: &Entry, package: &Package) -> Option<u8> {
    let fit = entry.distribution.fit(&package.distribution, package.written_version().unwrap_or_default());
    fit.filter(|_| !(entry.is_binary && package.has_source))
}
