//! The form that each order other than SemVer fills in.

use super::bytes::Bytes;
use super::cause::{Clash, Rule};
use super::error::ScanError;

pub(crate) type NextPrerelease = fn(&str, Option<&str>) -> Option<String>;

/// Users store the name, the letter and the bytes.
pub(crate) struct Encoding {
    /// That of its dialect.
    pub(crate) name: &'static str,
    /// It follows the `z` that starts each text key.
    pub(crate) letter: char,
    /// Writes a version's bytes, and says whether it is a prerelease. No version's bytes are the
    /// start of another's.
    pub(crate) encode: fn(&[u8], &mut Bytes) -> Result<bool, ScanError>,
    /// The endings that lead from a version to its nearest neighbours: a head, a part that may be
    /// repeated to come ever nearer, and a tail.
    pub(crate) steps: &'static [[&'static str; 3]],
    /// States the rule by which one token is below another.
    pub(super) rule: fn(&Clash<'_>) -> Rule,
    /// The marks that start a word, which a zero byte ends.
    pub(super) word_marks: &'static [u8],
    /// The mark that one letter follows.
    pub(super) letter_mark: Option<u8>,
    /// The normal form of a version, where the order has one.
    pub(crate) normal: Option<fn(&str) -> String>,
    /// The ending of the next prerelease, from the present one's, which may be empty, and the name of a phase.
    pub(crate) next_prerelease: Option<NextPrerelease>,
    /// Whether 1.0 is 1.0.0.
    pub(crate) pads: bool,
    /// The sign that ends an epoch.
    pub(crate) epoch: Option<char>,
    /// Whether an ending can raise a version, as a revision or a post-release does.
    pub(crate) has_later: bool,
    /// Whether white space may stand around a version.
    pub(crate) padding: bool,
    /// The limits of a plain release.
    pub(crate) most_numbers: usize,
    pub(crate) max_number: u64,
    pub(crate) max_major: u64,
}

impl Encoding {
    /// Each order states how it differs from this.
    pub(super) const BASIC: Encoding = Encoding {
        name: "",
        letter: ' ',
        encode: |_, _| Ok(false),
        steps: &[],
        rule: |_| Rule::AS_TEXT,
        word_marks: &[],
        letter_mark: None,
        normal: None,
        next_prerelease: None,
        pads: true,
        epoch: None,
        has_later: true,
        padding: false,
        most_numbers: usize::MAX,
        max_number: u64::MAX,
        max_major: u64::MAX,
    };
}
