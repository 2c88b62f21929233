//! Where the version is in a record: in which field, and after which prefix.

use std::num::NonZeroUsize;
use std::sync::Arc;

/// Finds the version within a name, or passes the name over.
pub(crate) type Extractor = Arc<dyn Fn(&[u8]) -> Option<&[u8]> + Send + Sync>;

/// The command's flags of the same names say what each field does.
#[derive(Clone, Default)]
pub(crate) struct Layout {
    pub(crate) field: Option<Field>,
    pub(crate) delimiter: Option<u8>,
    pub(crate) prefix: Option<String>,
    pub(crate) suffix: Option<String>,
    pub(crate) extract: Option<Extractor>,
    pub(crate) oci: bool,
    pub(crate) only_version: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Field {
    Number(NonZeroUsize),
    Name(String),
}

impl Layout {
    /// Whether some records are meant to be passed over.
    pub(super) fn selects(&self) -> bool {
        self.prefix.is_some() || self.suffix.is_some() || self.extract.is_some() || self.oci
    }

    pub(crate) fn is_set(&self) -> bool {
        self.selects() || self.field.is_some()
    }

    pub(super) fn has_regex(&self) -> bool {
        self.extract.is_some()
    }

    /// The version within a name, unless the name is to be passed over.
    #[inline]
    pub(super) fn version<'n>(&self, mut name: &'n [u8]) -> Option<&'n [u8]> {
        // Git lists an annotated tag a second time, with the commit that it points to.
        let tag = name.strip_prefix(b"refs/tags/");
        if name.ends_with(b"^{}") {
            return None;
        }
        if let Some(prefix) = &self.prefix {
            name =
                after(name, prefix).or_else(|| after(tag?, prefix)).filter(|rest| !is_longer_name(rest))?;
        } else if self.extract.is_none() {
            name = tag.unwrap_or(name);
        }
        if let Some(suffix) = &self.suffix {
            name = name.strip_suffix(suffix.as_bytes())?;
        }
        match &self.extract {
            Some(extract) => extract(name),
            None => Some(name),
        }
    }
}

/// Comparing in place is faster than a call for texts this short.
#[inline]
fn after<'n>(name: &'n [u8], prefix: &str) -> Option<&'n [u8]> {
    let (head, rest) = name.split_at_checked(prefix.len())?;
    head.iter().zip(prefix.bytes()).all(|(a, b)| *a == b).then_some(rest)
}

/// As `util-0.7.0` after the prefix `tokio-`.
#[inline]
fn is_longer_name(rest: &[u8]) -> bool {
    !rest.first().is_some_and(u8::is_ascii_digit) && prefix_of(rest).is_some()
}

/// What stands before the version in a name such as `web-2.0.0` or `cli/v1.2`.
pub(super) fn prefix_of(name: &[u8]) -> Option<&[u8]> {
    let starts_version = |rest: &[u8]| {
        let rest = rest.strip_prefix(b"v").unwrap_or(rest);
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        digits > 0 && matches!(rest.get(digits), None | Some(b'.'))
    };
    let at = (0..name.len())
        .find(|&at| (at == 0 || b"-_/@:=".contains(&name[at - 1])) && starts_version(&name[at..]));
    at.filter(|&at| at > 0).map(|at| &name[..at])
}
