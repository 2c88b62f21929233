//! The ecosystems that have an order, and how each compares names.

use crate::Dialect;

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

const fn ecosystem(
    kind: &'static str,
    dialect: Dialect,
    fold: fn(u8) -> u8,
    osv: &'static [(&'static str, &'static str)],
) -> Ecosystem {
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

pub(super) static NONE: Ecosystem = ecosystem("", Dialect::Universal, exact, &[]);

#[rustfmt::skip]
pub(super) static ALL: [Ecosystem; 10] = [
    ecosystem("pypi", Dialect::Pypi, hyphenated, &[("PyPI", "")]),
    ecosystem("npm", Dialect::Npm, exact, &[("npm", "")]),
    ecosystem("golang", Dialect::Npm, exact, &[("Go", "")]),
    ecosystem("cargo", Dialect::Cargo, hyphenated, &[("crates.io", "")]),
    ecosystem("maven", Dialect::Maven, |byte| if byte == b':' { b'/' } else { byte }, &[("Maven", "")]),
    ecosystem("gem", Dialect::Gem, exact, &[("RubyGems", "")]),
    ecosystem("composer", Dialect::Composer, lower, &[("Packagist", "")]),
    ecosystem("deb", Dialect::Deb, lower, &[("Debian", "debian"), ("Ubuntu", "ubuntu")]),
    ecosystem("rpm", Dialect::Rpm, exact, &[
        ("Red Hat", "redhat"), ("AlmaLinux", "almalinux"), ("Rocky Linux", "rocky"), ("SUSE", "suse"),
        ("openSUSE", "opensuse"), ("Mageia", "mageia"), ("openEuler", "openeuler"), ("Photon OS", "photon"),
        ("Azure Linux", "azurelinux"),
    ]),
    ecosystem("apk", Dialect::Apk, lower, &[
        ("Alpine", "alpine"), ("Wolfi", "wolfi"), ("Chainguard", "chainguard"), ("Alpaquita", "alpaquita"),
        ("MinimOS", "minimos"),
    ]),
];

#[rustfmt::skip]
const CODE_NAMES: [(&str, &str); 13] = [
    ("jessie", "8"), ("stretch", "9"), ("buster", "10"), ("bullseye", "11"), ("bookworm", "12"), ("trixie", "13"),
    ("forky", "14"), ("trusty", "14.04"), ("xenial", "16.04"), ("bionic", "18.04"), ("focal", "20.04"),
    ("jammy", "22.04"), ("noble", "24.04"),
];

impl Ecosystem {
    /// By its type in a package URL, or by its name in OSV such as `Debian:12`.
    pub(super) fn named(name: &str) -> Option<(&'static Ecosystem, Distribution)> {
        let (name, release) = name.split_once(':').unwrap_or((name, ""));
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
        ALL.iter().find(|ecosystem| ecosystem.dialect == dialect).unwrap_or(&NONE)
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
        key.extend(name.bytes().map(self.fold));
        if self.dialect == Dialect::Pypi {
            key.dedup_by(|next, last| *next == b'-' && *last == b'-');
        }
        key
    }
}

/// Whether a package URL without a version is sure to be spelled as its key is.
#[cfg(feature = "cli")]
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
                && name.last().is_some_and(|&last| last != b'/')
                && name.iter().all(is_kept)
                && !name.windows(2).any(|pair| pair == b"--"),
        )
    };
    ALL.iter().find_map(is_spelled) == Some(true)
}

/// Whose build of a package is meant. What is empty is not known.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distribution {
    vendor: String,
    release: String,
}

impl Distribution {
    /// `release` may be as in `v3.18`, `debian-12.4`, `Pro:22.04:LTS` or `bookworm`.
    pub(super) fn new(vendor: &str, release: &str) -> Distribution {
        let named = CODE_NAMES.iter().find(|(name, _)| release.ends_with(name)).map(|&(_, number)| number);
        let number =
            || release.split(|c: char| !c.is_ascii_digit() && c != '.').find(|part| !part.is_empty());
        let vendor = match vendor.to_ascii_lowercase().as_str() {
            "rhel" => "redhat".to_owned(),
            "alma" => "almalinux".to_owned(),
            "rocky-linux" => "rocky".to_owned(),
            "sles" => "suse".to_owned(),
            name if name.starts_with("opensuse") => "opensuse".to_owned(),
            name => name.to_owned(),
        };
        Distribution { vendor, release: named.or_else(number).unwrap_or_default().to_owned() }
    }

    /// Whether the two may be the same, as 3.18 and 3.18.4 are.
    #[inline]
    pub(super) fn meets(&self, other: &Distribution) -> bool {
        let releases = || self.release.split_terminator('.').zip(other.release.split_terminator('.'));
        self.vendor.is_empty()
            || other.vendor.is_empty()
            || self.vendor == other.vendor && releases().all(|(ours, theirs)| ours == theirs)
    }

    /// As `debian-12`.
    #[cfg(feature = "cli")]
    pub(super) fn label(&self) -> String {
        format!("{}-{}", self.vendor, self.release).trim_matches('-').to_owned()
    }
}
