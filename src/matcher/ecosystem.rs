//! The ecosystems that have an order, and how each compares names.

use super::distribution::Distribution;
use crate::order::Order;
use crate::version::spelling::Spelling;
use crate::{Dialect, Error, Version};

#[derive(Debug)]
pub(super) struct Ecosystem {
    /// Its type in a package URL. Packages of no ecosystem have the empty one.
    pub(super) kind: &'static str,
    /// Its names in OSV. Those of a distribution come with its namespace in a package URL.
    osv: &'static [(&'static str, &'static str)],
    pub(super) dialect: Dialect,
    /// What a byte of a name counts as.
    fold: fn(u8) -> u8,
}

/// Its dialect is that of the `vers` type with the same name.
const fn ecosystem(
    kind: &'static str,
    fold: fn(u8) -> u8,
    osv: &'static [(&'static str, &'static str)],
) -> Ecosystem {
    let dialect = match crate::vers::named_type(kind) {
        Some((_, dialect)) => dialect,
        None => Dialect::Universal,
    };
    Ecosystem { kind, osv, dialect, fold }
}

fn exact(byte: u8) -> u8 {
    byte
}

fn lower(byte: u8) -> u8 {
    byte.to_ascii_lowercase()
}

fn hyphenated(byte: u8) -> u8 {
    if matches!(byte, b'_' | b'.') { b'-' } else { lower(byte) }
}

pub(super) static NONE: Ecosystem = ecosystem("", exact, &[]);

#[rustfmt::skip]
pub(super) static ALL: [Ecosystem; 12] = [
    ecosystem("pypi", hyphenated, &[("PyPI", "")]),
    ecosystem("npm", exact, &[("npm", "")]),
    ecosystem("golang", exact, &[("Go", "")]),
    ecosystem("cargo", hyphenated, &[("crates.io", "")]),
    ecosystem("maven", |byte| if byte == b':' { b'/' } else { byte }, &[("Maven", "")]),
    ecosystem("gem", exact, &[("RubyGems", "")]),
    ecosystem("composer", lower, &[("Packagist", "")]),
    ecosystem("deb", lower, &[("Debian", "debian"), ("Ubuntu", "ubuntu")]),
    ecosystem("rpm", exact, &[
        ("Red Hat", "redhat"), ("AlmaLinux", "almalinux"), ("Rocky Linux", "rocky"), ("SUSE", "suse"),
        ("openSUSE", "opensuse"), ("Mageia", "mageia"), ("openEuler", "openeuler"), ("Photon OS", "photon"),
        ("Azure Linux", "azurelinux"),
    ]),
    ecosystem("apk", lower, &[
        ("Alpine", "alpine"), ("Wolfi", "wolfi"), ("Chainguard", "chainguard"), ("Alpaquita", "alpaquita"),
        ("MinimOS", "minimos"),
    ]),
    ecosystem("nuget", lower, &[("NuGet", "")]),
    ecosystem(BITNAMI, lower, &[("Bitnami", "")]),
];

const BITNAMI: &str = "bitnami";

/// The names that Dependabot, syft, Trivy and others give ecosystems.
#[rustfmt::skip]
const OTHER_NAMES: [(&str, &str); 10] = [
    ("pypi", "pip python python-pkg poetry pipenv uv"),
    ("npm", "node node-pkg javascript yarn pnpm"),
    ("golang", "go-module gomod gobinary"),
    ("cargo", "rust rust-crate rustbinary crates"),
    ("maven", "java java-archive jar pom gradle jenkins-plugin"),
    ("gem", "ruby bundler gemspec"),
    ("composer", "php php-composer"),
    ("nuget", "dotnet dotnet-core"),
    ("deb", "dpkg"),
    ("rpm", "yum dnf"),
];

impl Ecosystem {
    /// By its type in a package URL, or by its name in OSV such as `Debian:12`.
    pub(super) fn named(name: &str) -> Option<(&'static Ecosystem, Distribution)> {
        let (name, release) = name.split_once(':').unwrap_or((name, ""));
        let other = OTHER_NAMES
            .iter()
            .find(|(_, others)| others.split(' ').any(|other| other.eq_ignore_ascii_case(name)));
        let name = other.map_or(name, |(kind, _)| kind);
        ALL.iter().find_map(|ecosystem| {
            let mut names = ecosystem.osv.iter().copied().chain([(ecosystem.kind, "")]);
            let (_, vendor) = names.find(|(known, _)| known.eq_ignore_ascii_case(name))?;
            Some((
                ecosystem,
                if vendor.is_empty() { Distribution::default() } else { Distribution::new(vendor, release) },
            ))
        })
    }

    pub(super) fn of(dialect: Dialect) -> &'static Ecosystem {
        if dialect == Dialect::Universal {
            return &NONE;
        }
        // A tool's own dialect belongs to the ecosystem that has its order.
        let is_its = |ecosystem: &&Ecosystem| {
            ecosystem.dialect == dialect
                || dialect.order() != Order::SemVer && ecosystem.dialect.order() == dialect.order()
        };
        ALL.iter().find(is_its).unwrap_or(&NONE)
    }

    /// Reads a version as advisories and inventories write it. In SemVer's order, a loose one such as
    /// 19.03.11 or 0.1 goes by its numbers. Bitnami's `-2` is a revision, and so a fourth number.
    pub(super) fn version(&self, dialect: Dialect, text: &str) -> Result<Version, Error> {
        let revised = self.revision(text).and_then(|(release, revision)| {
            Dialect::Universal.parse_version(&format!("{}.{revision}", release.normalized())).ok()
        });
        revised.map_or_else(|| dialect.parse_version(text), Ok).or_else(|error| {
            let is_loose = dialect.order() == Order::SemVer && !self.kind.is_empty() && !text.is_empty();
            Version::spelled(text, &Spelling::ANY)
                .ok()
                .filter(|loose| is_loose && (!loose.is_prerelease() || text.contains('-')))
                .ok_or(error)
        })
    }

    /// As [`version`](Self::version), for the last that is affected. One with no revision stands for all.
    #[cfg(feature = "osv")]
    pub(super) fn last_version(&self, text: &str) -> Result<Version, Error> {
        let all = format!("{text}-{}", u32::MAX);
        self.version(self.dialect, if self.revision(&all).is_some() { &all } else { text })
    }

    fn revision(&self, text: &str) -> Option<(Version, u32)> {
        let (release, revision) = text.split_once('-').filter(|_| self.kind == BITNAMI)?;
        Some((self.dialect.parse_version(release).ok()?, revision.trim_start_matches('r').parse().ok()?))
    }

    /// Whether a plain URL's version can be read without a look at the ecosystem.
    pub(super) fn is_plainly_spelled(&self) -> bool {
        self.kind != BITNAMI
    }

    pub(super) fn is_distribution(&self) -> bool {
        self.osv.len() > 1
    }

    /// The one spelling of a package: its URL without escapes, or a bare name.
    pub(super) fn key(&self, name: &str) -> Vec<u8> {
        let mut key = Vec::with_capacity(name.len() + 16);
        if !self.kind.is_empty() {
            ["pkg:", self.kind, "/"].iter().for_each(|part| key.extend_from_slice(part.as_bytes()));
        }
        let name = if self.kind == "golang" && name == "std" { "stdlib" } else { name };
        key.extend(name.bytes().map(self.fold));
        if self.dialect == Dialect::Pypi {
            key.dedup_by(|next, last| *next == b'-' && *last == b'-');
        }
        key
    }
}

/// Whether a package URL without a version is sure to be spelled as its key is.
#[inline]
pub(super) fn is_key(url: &[u8]) -> bool {
    let is_spelled = |ecosystem: &Ecosystem| {
        let name = url.strip_prefix(b"pkg:")?.strip_prefix(ecosystem.kind.as_bytes())?.strip_prefix(b"/")?;
        let is_kept = |&byte: &u8| {
            byte.is_ascii_lowercase()
                || byte.is_ascii_graphic() && !b"%?#".contains(&byte) && (ecosystem.fold)(byte) == byte
        };
        Some(
            !ecosystem.is_distribution()
                && name != b"std"
                && name.last().is_some_and(|&last| last != b'/')
                && name.iter().all(is_kept)
                && !name.windows(2).any(|pair| pair == b"--"),
        )
    };
    ALL.iter().find_map(is_spelled) == Some(true)
}
