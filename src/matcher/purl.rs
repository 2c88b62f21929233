//! Package URLs, as `pkg:deb/debian/curl@7.88.1-10?distro=debian-12`.

use std::borrow::Cow;

use super::ecosystem::{self, Distribution, Ecosystem};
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
}

pub(crate) fn is_purl(text: &[u8]) -> bool {
    text.first_chunk::<4>().is_some_and(|scheme| scheme.eq_ignore_ascii_case(b"pkg:"))
}

impl Package {
    /// Reads a package URL. Of its qualifiers, `distro`, `epoch` and `upstream` count.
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
        let Some(ecosystem) =
            ecosystem::ALL.iter().find(|ecosystem| ecosystem.kind.eq_ignore_ascii_case(kind))
        else {
            let key = format!("pkg:{}/{name}", kind.to_ascii_lowercase()).into_bytes();
            return Ok(Package { key, version, is_url: true, ..Package::of(&ecosystem::NONE, &name) });
        };
        let mut distribution = Distribution::default();
        if ecosystem.is_distribution() {
            if let Some((vendor, own)) = name.split_once('/') {
                distribution = Distribution::new(vendor, &qualifier("distro")?.unwrap_or_default());
                name = own.to_owned();
            }
            // Debian and Alpine issue advisories for source packages.
            if let Some(source) = qualifier("upstream")?.filter(|_| ecosystem.dialect != Dialect::Rpm) {
                let (source, its_version) = source.split_once('@').unwrap_or((&source, ""));
                name = source.to_owned();
                version = Some(its_version.to_owned()).filter(|version| !version.is_empty()).or(version);
            }
            if let (Some(epoch), Some(version)) =
                (qualifier("epoch")?, version.as_mut().filter(|version| !version.contains(':')))
            {
                version.insert_str(0, &(epoch + ":"));
            }
        }
        Ok(Package { distribution, version, is_url: true, ..Package::of(ecosystem, &name) })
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
        self.ecosystem.dialect.parse_version(&self.version_text()?)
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

    pub(crate) fn dialect(&self) -> Option<Dialect> {
        (!self.ecosystem.kind.is_empty()).then_some(self.ecosystem.dialect)
    }
}

/// Go's own `go1.21rc2` as its advisories write it, 1.21.0-rc.2.
fn go_release(text: &str) -> Option<String> {
    let text = text.strip_prefix("go").unwrap_or(text);
    let (numbers, label) =
        text.split_at(text.find(|c: char| c != '.' && !c.is_ascii_digit()).unwrap_or(text.len()));
    let numbers = numbers.to_owned() + &".0".repeat(2usize.checked_sub(numbers.matches('.').count())?);
    let labelled = |phase: &str| Some(format!("{numbers}-{phase}.{}", label.strip_prefix(phase)?));
    labelled("rc").or_else(|| labelled("beta")).or(label.is_empty().then_some(numbers))
}
