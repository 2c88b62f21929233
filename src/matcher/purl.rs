//! Package URLs, as `pkg:deb/debian/curl@7.88.1-10?distro=debian-12`.

use std::borrow::Cow;

use super::distribution::Distribution;
use super::ecosystem::{self, Ecosystem};
use crate::error::{Error, ErrorKind};
use crate::text::is_purl;
use crate::vers::decoded;
use crate::{Dialect, Version};

/// A package and perhaps its version, from a package URL or from a name.
#[derive(Clone, Debug)]
pub struct Package {
    pub(super) ecosystem: &'static Ecosystem,
    /// See [`Ecosystem::key`].
    pub(super) key: Vec<u8>,
    /// Without the ecosystem, and as it was written.
    pub(super) name: String,
    pub(super) distribution: Distribution,
    pub(super) version: Option<String>,
    pub(super) is_url: bool,
    /// The name and version of its source, or of itself where the others are its source's.
    pub(super) other_name: Option<(String, Option<String>)>,
    /// The other name is that of a source RPM whose epoch is not known.
    pub(super) lacks_source_epoch: bool,
    /// The subpath of a Go module's URL. Some writers put the tail of the module's own path there.
    pub(super) subpath: Option<String>,
    /// Whether its source is known, even if that has the same name.
    pub(super) has_source: bool,
    /// The release that it names, if that is none that is known.
    pub(super) unknown_release: Option<String>,
}

impl Package {
    /// Reads a package URL. Of its qualifiers, these count: `distro` or `os_version`, `epoch`, `rpmmod`, and the
    /// source package in `upstream`, `source` with `sourceversion`, `origin` or `sourcerpm`.
    pub fn parse(url: &str) -> Result<Package, Error> {
        let refuse = |message: &str, part: &str| {
            let start = part.as_ptr().addr() - url.as_ptr().addr();
            Error::new(ErrorKind::Syntax, message, url, start..start + part.len())
        };
        let decode = |part: &str| {
            decoded(part).ok_or_else(|| refuse("a `%` needs two hexadecimal digits after it", part))
        };
        if !is_purl(url.as_bytes()) {
            return Err(refuse("a package URL starts with `pkg:`", url));
        }
        let rest = url[4..].trim_start_matches('/');
        let (rest, subpath) = rest.split_once('#').unwrap_or((rest, ""));
        let (rest, qualifiers) = rest.split_once('?').unwrap_or((rest, ""));
        let qualifier = |key: &str| {
            let mut pairs = qualifiers.split('&').filter_map(|pair| pair.split_once('='));
            pairs
                .find(|(known, value)| known.eq_ignore_ascii_case(key) && !value.is_empty())
                .map(|(_, value)| decode(value))
                .transpose()
        };
        // The `@` of an npm scope is often left without its escape.
        let (path, mut version) = match rest.rsplit_once('@') {
            Some((path, version)) if !path.ends_with('/') => {
                (path, Some(decode(version)?).filter(|version| !version.is_empty()))
            }
            _ => (rest, None),
        };
        let (kind, name) = path
            .trim_end_matches('/')
            .split_once('/')
            .ok_or_else(|| refuse("expected a type, a `/` and a name", path))?;
        let mut name = decode(name)?;
        let Some((ecosystem, implied)) = Ecosystem::named(kind) else {
            let key = format!("pkg:{}/{name}", kind.to_ascii_lowercase()).into_bytes();
            return Ok(Package { key, version, is_url: true, ..Package::of(&ecosystem::NONE, &name) });
        };
        if !ecosystem.is_distribution() {
            let subpath = Some(subpath.trim_matches('/'))
                .filter(|subpath| !subpath.is_empty() && ecosystem.dialect == Dialect::Go);
            return Ok(Package {
                version,
                subpath: subpath.map(decode).transpose()?,
                is_url: true,
                ..Package::of(ecosystem, &name)
            });
        }
        let system = qualifier("os_name")?.map_or(String::new(), |system| system + "-");
        let scouted = qualifier("os_version")?.or(qualifier("os_distro")?).map(|release| system + &release);
        let release = qualifier("distro")?.or(qualifier("distro_name")?).or(scouted).unwrap_or_default();
        let distribution = match name.split_once('/').map(|(vendor, own)| (vendor.to_owned(), own.to_owned()))
        {
            Some((vendor, own)) => {
                name = own;
                Distribution::new(&vendor, &release)
            }
            None if implied != Distribution::default() => Distribution::new(kind, &release),
            None => Distribution::parse(&release),
        };
        let epoch = qualifier("epoch")?;
        let with_epoch = |version: String| match &epoch {
            Some(epoch) if !version.contains(':') => format!("{epoch}:{version}"),
            _ => version,
        };
        version = version.map(with_epoch);
        let bare = |version: &str| version.rsplit(':').next().unwrap_or_default().to_owned();
        let mut source = None;
        for key in ["upstream", "source", "origin", "sourcerpm"] {
            source = source.or(qualifier(key)?);
        }
        let (has_source, its_version) = (source.is_some(), qualifier("sourceversion")?);
        let mut lacks_source_epoch = false;
        let mut other_name = source.map(|source| match source_rpm(&source) {
            // The name of the file has no epoch. A subpackage with a version of its own may have an epoch of its own.
            Some((name, in_name)) => {
                let is_own = version.as_deref().is_some_and(|version| bare(version) == in_name);
                let stated =
                    its_version.filter(|stated| stated.contains(':')).or(version.clone().filter(|_| is_own));
                lacks_source_epoch = stated.is_none();
                (name.to_owned(), stated.or(Some(in_name.to_owned())))
            }
            None => {
                let (source, attached) = source.split_once('@').unwrap_or((&source, ""));
                let attached = Some(attached.to_owned()).filter(|version| !version.is_empty());
                (source.to_owned(), attached.or(its_version).or(version.clone()))
            }
        });
        // Debian and Alpine issue advisories for source packages.
        if let Some((source, its_version)) = other_name.as_mut().filter(|_| ecosystem.dialect != Dialect::Rpm)
        {
            std::mem::swap(source, &mut name);
            std::mem::swap(its_version, &mut version);
        }
        // A vendor alone names no release.
        let is_named = !release.is_empty() && distribution != Distribution::parse(&release);
        Ok(Package {
            other_name: other_name.filter(|(other, _)| *other != name),
            unknown_release: (!distribution.has_release() && (is_named || release.contains('-')))
                .then_some(release),
            distribution: distribution
                .in_stream(&qualifier("rpmmod")?.or(qualifier("modularitylabel")?).unwrap_or_default()),
            version,
            has_source,
            lacks_source_epoch,
            is_url: true,
            ..Package::of(ecosystem, &name)
        })
    }

    /// The same package in a release such as `debian-12`, `jammy` or `Ubuntu:Pro:FIPS:22.04:LTS`, unless it
    /// names a release or another vendor itself, or belongs to no distribution.
    pub fn in_release(self, release: &str) -> Package {
        if !self.ecosystem.is_distribution() && self.has_ecosystem() {
            return self;
        }
        Package { distribution: self.distribution.or(&Distribution::parse(release)), ..self }
    }

    /// A package by its name. `ecosystem` is the type of a package URL such as `pypi`, a name in OSV
    /// such as `Debian:12`, or empty if it is not known.
    pub fn named(ecosystem: &str, name: &str) -> Package {
        match Ecosystem::named(ecosystem) {
            Some((ecosystem, distribution)) => Package { distribution, ..Package::of(ecosystem, name) },
            None if ecosystem.is_empty() => Package::of(&ecosystem::NONE, name),
            None => Package {
                key: format!("pkg:{}/{name}", ecosystem.to_ascii_lowercase()).into_bytes(),
                ..Package::of(&ecosystem::NONE, name)
            },
        }
    }

    pub(super) fn of(ecosystem: &'static Ecosystem, name: &str) -> Package {
        Package {
            ecosystem,
            key: ecosystem.key(name),
            name: name.to_owned(),
            distribution: Distribution::default(),
            version: None,
            is_url: false,
            other_name: None,
            lacks_source_epoch: false,
            subpath: None,
            has_source: false,
            unknown_release: None,
        }
    }

    /// The same package at `version`.
    pub fn at(self, version: &str) -> Package {
        Package { version: Some(version.to_owned()), ..self }
    }

    /// The one spelling of all that its ecosystem takes for the same name, as `pkg:pypi/zope-app`.
    pub fn name(&self) -> &str {
        str::from_utf8(&self.key).unwrap_or_default()
    }

    /// Its version as text, without escapes.
    pub fn written_version(&self) -> Option<&str> {
        self.version.as_deref()
    }

    /// Its version, in the order of its ecosystem.
    pub fn version(&self) -> Result<Version, Error> {
        self.ecosystem.version(self.ecosystem.dialect, &self.version_text()?)
    }

    pub(super) fn has_ecosystem(&self) -> bool {
        is_purl(&self.key)
    }

    pub(super) fn version_text(&self) -> Result<Cow<'_, str>, Error> {
        let text = self
            .version
            .as_deref()
            .ok_or_else(|| Error::new(ErrorKind::Syntax, "it has no version", "", 0..0))?;
        let is_toolchain = matches!(self.name(), "pkg:golang/stdlib" | "pkg:golang/toolchain");
        Ok(match self.ecosystem.dialect {
            Dialect::Gem => without_platform(text).into(),
            _ if is_toolchain => toolchain(text).into(),
            _ => text.into(),
        })
    }
}

impl Package {
    pub(crate) fn ecosystem_of(dialect: Dialect) -> &'static str {
        Ecosystem::of(dialect).kind
    }

    /// Whether `release` names one that is known.
    pub(crate) fn is_release(release: &str) -> bool {
        Distribution::parse(release).has_release()
            || Ecosystem::named(release).is_some_and(|(own, _)| own.is_distribution())
    }

    /// The type of its ecosystem, which is empty if that has no order here.
    pub(crate) fn kind(&self) -> &'static str {
        self.ecosystem.kind
    }

    pub(crate) fn unknown_release(&self) -> Option<&str> {
        self.unknown_release.as_deref()
    }

    pub(crate) fn dialect(&self) -> Option<Dialect> {
        (!self.ecosystem.kind.is_empty()).then_some(self.ecosystem.dialect)
    }
}

/// The name and version in `name-version-release.src.rpm`.
fn source_rpm(file: &str) -> Option<(&str, &str)> {
    let stem = file.strip_suffix(".src.rpm").or(file.strip_suffix(".nosrc.rpm"))?;
    let (at, _) = stem.rmatch_indices('-').nth(1)?;
    Some((&stem[..at], &stem[at + 1..]))
}

/// A release of Go itself as the `go` dialect spells it. Inventories write `1.21rc2` too, or add experiments
/// after a space. To them `1.21` is the first release, and not the language that comes before it.
fn toolchain(text: &str) -> String {
    let release = text.trim_start_matches("go").split(' ').next().unwrap_or_default();
    let has_phase = release.contains(char::is_alphabetic) && !release.contains(['-', 'v']);
    if has_phase { format!("go{release}") } else { release.to_owned() }
}

/// A gem's version without the platform that follows it, as in `1.15.4-x86_64-linux`.
fn without_platform(text: &str) -> &str {
    const STARTS: &str = "x86 x64 i386 i486 i586 i686 arm aarch64 powerpc ppc s390 riscv sparc mips loongarch universal java jruby mswin mingw dalvik dotnet wasm";
    let is_platform = |rest: &str| rest == "ruby" || STARTS.split(' ').any(|start| rest.starts_with(start));
    text.match_indices('-').find(|&(at, _)| is_platform(&text[at + 1..])).map_or(text, |(at, _)| &text[..at])
}
