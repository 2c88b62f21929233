//! Versions made from other versions: setters and bumps.

use super::scan;
use super::spelling::Spelling;
use super::{Version, dotted};
use crate::error::{Error, ErrorKind};
use crate::order::Order;
use crate::order::error::{ScanError, ScanErrorKind};

impl Version {
    /// The same version without a prefix or leading zeros, and with at least three numbers.
    /// PyPI's get PEP 440's normal form, and those of other orders stay as they are.
    #[must_use]
    pub fn normalized(&self) -> Version {
        if let Some(own) = self.order().encoding() {
            let normal = own.normal.and_then(|normal| {
                Version::spelled(&normal(self.as_str()), &Spelling::of(self.order())).ok()
            });
            return normal.unwrap_or_else(|| self.clone());
        }
        let plain = self.relabelled(self.prerelease());
        match self.build() {
            "" => plain,
            build => Version::scanned(plain.key, format!("{plain}+{build}").as_bytes()),
        }
    }

    /// This version with another major number. The other parts stay.
    pub fn with_major(&self, major: u64) -> Result<Version, Error> {
        self.with_number(0, major)
    }

    /// This version with another minor number. The other parts stay.
    pub fn with_minor(&self, minor: u64) -> Result<Version, Error> {
        self.with_number(1, minor)
    }

    /// This version with another patch number. The other parts stay.
    pub fn with_patch(&self, patch: u64) -> Result<Version, Error> {
        self.with_number(2, patch)
    }

    /// This version with another prerelease, which must be valid SemVer. An empty one removes it.
    ///
    /// ```
    /// let version = semvm::Version::new(1, 2, 3);
    /// assert_eq!(version.with_prerelease("rc.1")?.as_str(), "1.2.3-rc.1");
    /// assert_eq!(version.with_prerelease("rc.01").unwrap_err().column(), 4);
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn with_prerelease(&self, prerelease: &str) -> Result<Version, Error> {
        check_label('-', prerelease)?;
        self.rewritten(&self.parts().numbers(), prerelease, self.build())
    }

    /// This version with other build metadata, which must be valid SemVer. Empty removes it.
    pub fn with_build(&self, build: &str) -> Result<Version, Error> {
        check_label('+', build)?;
        self.rewritten(&self.parts().numbers(), self.prerelease(), build)
    }

    /// The next major release: 1.2.3 gives 2.0.0. It is an error if the number would overflow.
    pub fn bump_major(&self) -> Result<Version, Error> {
        self.raised(0)
    }

    /// The next minor release: 1.2.3 gives 1.3.0. It is an error if the number would overflow.
    pub fn bump_minor(&self) -> Result<Version, Error> {
        self.raised(1)
    }

    /// The next release: 1.2.3 gives 1.2.4, and 1.2.3-rc.1 gives 1.2.3. It is an error if the
    /// number would overflow.
    pub fn bump_patch(&self) -> Result<Version, Error> {
        if self.is_prerelease() {
            return self.rewritten(&self.parts().numbers(), "", "");
        }
        self.raised(2)
    }

    fn raised(&self, index: usize) -> Result<Version, Error> {
        let mut numbers = self.parts().numbers();
        numbers.truncate(index + 1);
        let overflow = || {
            let at = dotted(&numbers[..index]).len() + usize::from(index > 0);
            let text = format!("{}{}", &dotted(&numbers)[..at], u128::from(u64::MAX) + 1);
            ScanError::new(ScanErrorKind::Overflow(u64::MAX), at).error(&text)
        };
        numbers[index] = numbers[index].checked_add(1).ok_or_else(overflow)?;
        numbers.resize(3, 0);
        self.rewritten(&numbers, "", "")
    }

    fn with_number(&self, index: usize, number: u64) -> Result<Version, Error> {
        let mut numbers = self.parts().numbers();
        numbers[index] = number;
        self.rewritten(&numbers, self.prerelease(), self.build())
    }

    /// A version of these parts that keeps this one's prefix.
    fn rewritten(&self, numbers: &[u64], prerelease: &str, build: &str) -> Result<Version, Error> {
        if self.order() != Order::SemVer {
            let message =
                format!("only SemVer's versions can be changed, and this is one of {}", self.order().name());
            return Err(Error::new(ErrorKind::Order, message, self.as_str(), 0..self.bytes().len()));
        }
        let prefix = if self.bytes().starts_with(b"v") { "v" } else { "" };
        let mut text = format!("{prefix}{}", dotted(numbers));
        for (mark, label) in [('-', prerelease), ('+', build)] {
            if !label.is_empty() {
                text.push(mark);
                text.push_str(label);
            }
        }
        Version::spelled(&text, &Spelling::ANY)
    }
}

/// Checks a prerelease or build label on its own, so that positions count from its start.
fn check_label(mark: char, label: &str) -> Result<(), Error> {
    if let Some(plus) = label.find('+') {
        return Err(ScanError::new(ScanErrorKind::Unexpected, plus).error(label));
    }
    if label.is_empty() {
        return Ok(());
    }
    let marked = format!("{mark}{label}");
    scan::scan_labels(marked.as_bytes(), &Spelling::STRICT).map_err(|flaw| {
        let error = flaw.error(&marked);
        let span = error.span().start - 1..error.span().end - 1;
        Error::new(error.kind(), error.message(), label, span)
    })
}
