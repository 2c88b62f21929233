//! Notes on an answer that is right, and yet may not be what was meant.

use super::output;
use crate::Version;
use crate::order::Order;
use crate::order::semver::Parts;

/// A prerelease such as `rc10` or `beta.x2`, as the text before its last number and that number.
fn numbered(version: &[u8]) -> Option<(&[u8], u64)> {
    let label = Parts::of(version).prerelease;
    let (stem, digits) = label.split_at(label.iter().rposition(|byte| !byte.is_ascii_digit())? + 1);
    let word = stem.rsplit(|&byte| byte == b'.').next()?;
    let is_word = word.first().is_some_and(u8::is_ascii_alphabetic) && !word.iter().any(u8::is_ascii_digit);
    // A longer number is most likely part of a hash.
    Some((stem, str::from_utf8(digits).ok()?.parse().ok()?)).filter(|_| is_word && digits.len() <= 4)
}

/// The note for two prereleases of one release, if the `higher` has the lower number.
pub(super) fn text_order(higher: &Version, lower: &Version) -> Option<String> {
    let ((stem, small), (other_stem, large)) = (numbered(higher.bytes())?, numbered(lower.bytes())?);
    (higher.order() == Order::SemVer
        && higher.key() == lower.key()
        && higher > lower
        && stem == other_stem
        && small < large)
        .then(|| {
            format!("{higher} outranks {lower}, since a number within an identifier is compared as text")
        })
}

/// Whether a prerelease has a number that [`text_order`] could be about.
pub(super) fn is_numbered(version: &[u8]) -> bool {
    numbered(version).is_some()
}

/// The note for a greatest version that is one number, such as 20240101.
pub(super) fn date_wins(greatest: &Version) -> Option<String> {
    let is_date = greatest.numbers().count() == 1 && greatest.major() >= 19_700_101;
    is_date.then(|| format!("{greatest} looks like a date, and outranks the dotted versions; a constraint such as `<10000` leaves it out"))
}

/// The versions for which `--bug-compatible` cannot vouch.
#[derive(Default)]
pub(super) struct Doubted {
    count: usize,
    first: Vec<(Version, &'static str)>,
}

impl Doubted {
    const SHOWN: usize = 5;

    pub(super) fn add(&mut self, bug: Option<&'static str>, version: Version) {
        if let Some(bug) = bug {
            self.absorb(Doubted { count: 1, first: vec![(version, bug)] });
        }
    }

    pub(super) fn absorb(&mut self, later: Doubted) {
        self.count += later.count;
        self.first.extend(later.first.into_iter().take(Doubted::SHOWN - self.first.len()));
    }

    pub(super) fn warn(&self) {
        for (version, bug) in &self.first {
            output::warn(format_args!("the library's answer may differ for {version}: {bug}"));
        }
        if self.count > self.first.len() {
            output::warn(format_args!("and for {} more", self.count - self.first.len()));
        }
    }
}
