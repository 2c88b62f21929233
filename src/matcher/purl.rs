//! Package URLs, as `pkg:deb/debian/curl@7.88.1-10?distro=debian-12`.

use std::borrow::Cow;

use super::distribution::Distribution;
use super::ecosystem::{self, Ecosystem};
use crate::error::{Error, ErrorKind};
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
    pub(super) twin: Option<(String, Option<String>)>,
    /// Whether its source is known, even if that has the same name.
    pub(super) has_source: bool,
    /// The release that it names, if that is none that is known.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(super) unknown_release: Option<String>,
}

pub(crate) fn is_purl(text: &[u8]) -> bool {
    text.first_chunk::<4>().is_some_and(|scheme| scheme.eq_ignore_ascii_case(b"pkg:"))
}

impl Package {
    /// Reads a package URL. Of its qualifiers, these count: `distro`, `epoch`, and the source package in
    /// `upstream`, `source` with `sourceversion`, `origin` or `sourcerpm`.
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
        let rest = url[4..].trim_start_matches('/').split('#').next().unwrap_or_default();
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
            return Ok(Package { version, is_url: true, ..Package::of(ecosystem, &name) });
        }
        let release = qualifier("distro")?.or(qualifier("distro_name")?).unwrap_or_default();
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
        let mut source = None;
        for key in ["upstream", "source", "origin", "sourcerpm"] {
            source = source.or(qualifier(key)?);
        }
        let (has_source, its_version) = (source.is_some(), qualifier("sourceversion")?);
        let mut twin = source.map(|source| match source_rpm(&source) {
            Some((name, its_version)) => (name.to_owned(), Some(with_epoch(its_version.to_owned()))),
            None => {
                let (source, attached) = source.split_once('@').unwrap_or((&source, ""));
                let attached = Some(attached.to_owned()).filter(|version| !version.is_empty());
                (source.to_owned(), attached.or(its_version).or(version.clone()))
            }
        });
        // Debian and Alpine issue advisories for source packages.
        if let Some((source, its_version)) = twin.as_mut().filter(|_| ecosystem.dialect != Dialect::Rpm) {
            std::mem::swap(source, &mut name);
            std::mem::swap(its_version, &mut version);
        }
        // A vendor alone names no release.
        let is_named = !release.is_empty() && distribution != Distribution::parse(&release);
        Ok(Package {
            twin: twin.filter(|(other, _)| *other != name),
            unknown_release: (!distribution.has_release() && (is_named || release.contains('-')))
                .then_some(release),
            distribution,
            version,
            has_source,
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
            twin: None,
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
        Ok(is_toolchain.then(|| go_release(text)).flatten().map_or(text.into(), Cow::Owned))
    }
}

#[cfg(feature = "cli")]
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

/// Go's own `go1.21rc2` as its advisories write it, 1.21.0-rc.2.
fn go_release(text: &str) -> Option<String> {
    let text = text.strip_prefix("go").unwrap_or(text).split(' ').next()?;
    let (numbers, label) =
        text.split_at(text.find(|c: char| c != '.' && !c.is_ascii_digit()).unwrap_or(text.len()));
    let numbers = numbers.to_owned() + &".0".repeat(2usize.checked_sub(numbers.matches('.').count())?);
    let labelled = |phase: &str| Some(format!("{numbers}-{phase}.{}", label.strip_prefix(phase)?));
    labelled("rc").or_else(|| labelled("beta")).or(label.is_empty().then_some(numbers))
}
