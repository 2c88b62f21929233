//! The next version.

use std::str::FromStr;

use super::Version;
use super::spelling::Spelling;
use crate::error::{Error, ErrorKind};
use crate::order::bytes::raised;
use crate::text::quote;

/// A step to the next version, as node-semver's `inc` takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// 1.2.3 gives 2.0.0, and so does 2.0.0-rc.1.
    Major,
    /// 1.2.3 gives 1.3.0.
    Minor,
    /// 1.2.3 gives 1.2.4.
    Patch,
    /// 1.2.3 gives 2.0.0-0.
    Premajor,
    /// 1.2.3 gives 1.3.0-0.
    Preminor,
    /// 1.2.3 gives 1.2.4-0.
    Prepatch,
    /// 1.2.3-rc.1 gives 1.2.3-rc.2, and a release takes `Prepatch`.
    Prerelease,
    /// 1.2.3-rc.1 gives 1.2.3.
    Release,
}

impl Step {
    pub(crate) const NAMES: [(&str, Step); 8] = [
        ("major", Step::Major),
        ("minor", Step::Minor),
        ("patch", Step::Patch),
        ("premajor", Step::Premajor),
        ("preminor", Step::Preminor),
        ("prepatch", Step::Prepatch),
        ("prerelease", Step::Prerelease),
        ("release", Step::Release),
    ];
}

impl FromStr for Step {
    type Err = Error;

    fn from_str(text: &str) -> Result<Step, Error> {
        Step::NAMES.iter().find(|(name, _)| *name == text).map(|(_, step)| *step).ok_or_else(|| {
            let names = Step::NAMES.map(|(name, _)| name).join(", ");
            Error::new(ErrorKind::Syntax, format!("{} is none of {names}", quote(text)), text, 0..text.len())
        })
    }
}

impl Version {
    /// The next version, in this one's spelling. `preid` names the phase of a prerelease, such as `rc`.
    ///
    /// SemVer and PyPI have every step. In another order only a version of plain numbers can be raised.
    ///
    /// ```
    /// use semvm::{Step, Version};
    ///
    /// assert_eq!(Version::parse("1.2.3")?.bump(Step::Preminor, Some("rc"))?.as_str(), "1.3.0-rc.0");
    /// assert_eq!(semvm::Dialect::Universal.parse_version("v97")?.bump(Step::Major, None)?.as_str(), "v98");
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn bump(&self, step: Step, preid: Option<&str>) -> Result<Version, Error> {
        let (order, [head, numbers, ending]) = (self.order(), self.pieces());
        let refuse = |message: String| {
            Error::new(ErrorKind::Unrepresentable, message, self.as_str(), 0..self.bytes().len())
        };
        if numbers.is_empty() {
            return Err(refuse(format!("{} has no number to raise", quote(self.as_str()))));
        }
        let spelling = if self.is_semver() { Spelling::ANY } else { Spelling::of(order) };
        let release = Version::spelled(&format!("{head}{numbers}"), &spelling)?;
        let (ending, next) = match order.encoding() {
            None => (self.prerelease(), Some(next_prerelease as _)),
            Some(own) => (ending, own.next_prerelease),
        };
        if next.is_none() && !ending.is_empty() {
            return Err(refuse(format!(
                "{} has no rule for what comes after {}",
                order.name(),
                quote(ending)
            )));
        }
        let (is_early, mut numbers) =
            (*self < release, numbers.split('.').map(str::to_owned).collect::<Vec<String>>());
        let (place, opens) = match step {
            Step::Release if !is_early => return Err(refuse(format!("{self} is no prerelease"))),
            Step::Release => (None, false),
            Step::Prerelease => ((!is_early).then_some(2), true),
            Step::Major => (Some(0), false),
            Step::Minor => (Some(1), false),
            Step::Patch => (Some(2), false),
            Step::Premajor => (Some(0), true),
            Step::Preminor => (Some(1), true),
            Step::Prepatch => (Some(2), true),
        };
        let is_due =
            |place: &usize| is_early && !opens && self.numbers().skip(place + 1).all(|number| number == 0);
        if let Some(place) = place.filter(|place| !is_due(place)) {
            numbers.resize(numbers.len().max(place + 1), "0".into());
            numbers[place] = format!("{:0>1$}", raised(&numbers[place]), numbers[place].len());
            numbers[place + 1..].fill("0".into());
        }
        let mut label = String::new();
        if opens {
            let next =
                next.ok_or_else(|| refuse(format!("{} has no one way to write a prerelease", order.name())))?;
            label = next(if place.is_some() { "" } else { ending }, preid.filter(|name| !name.is_empty()))
                .ok_or_else(|| {
                    refuse(format!(
                        "{} has no prerelease called {}",
                        order.name(),
                        quote(preid.unwrap_or(""))
                    ))
                })?;
            numbers.resize(numbers.len().max(if self.is_semver() { 3 } else { 0 }), "0".into());
        }
        let text = format!("{head}{}{label}", numbers.join("."));
        Version::spelled(&text, &spelling)
            .map_err(|error| refuse(format!("the next would be {text}: {}", error.message())))
    }

    /// The first one to three numbers in any text, as node-semver's `coerce` finds them.
    ///
    /// ```
    /// assert_eq!(semvm::Version::coerce("Python 3.12 (main)").unwrap().as_str(), "3.12.0");
    /// ```
    pub fn coerce(text: &str) -> Option<Version> {
        let fits = |digits: &&str| (1..=16).contains(&digits.len());
        let first = text.split(|c: char| !c.is_ascii_digit()).find(fits)?;
        let (mut rest, mut numbers) = (&text[first.as_ptr().addr() - text.as_ptr().addr()..], Vec::new());
        while let Some(digits) =
            rest.split(|c: char| !c.is_ascii_digit()).next().filter(fits).filter(|_| numbers.len() < 3)
        {
            numbers.push(digits);
            rest = rest[digits.len()..].strip_prefix('.').unwrap_or("");
        }
        numbers.resize(3, "0");
        Version::spelled(&numbers.join("."), &Spelling { max_number: (1 << 53) - 1, ..Spelling::STRICT }).ok()
    }

    /// All that follows the numbers, in any order, without the sign before it: `rc1` of PyPI's `1.0rc1`.
    /// For the Python module, and no part of the library's API.
    #[doc(hidden)]
    pub fn ending(&self) -> &str {
        self.pieces()[2].trim_start_matches(['-', '.', '_'])
    }

    /// What stands before the numbers, the numbers, and the rest.
    fn pieces(&self) -> [&str; 3] {
        let text = self.as_str();
        let rest = self.order().split_epoch(text).1.trim_start_matches(|c: char| !c.is_ascii_digit());
        let mut end = rest.bytes().take_while(u8::is_ascii_digit).count();
        while let [b'.', b'0'..=b'9', ..] = rest.as_bytes()[end..] {
            end += 1 + rest[end + 1..].bytes().take_while(u8::is_ascii_digit).count();
        }
        [&text[..text.len() - rest.len()], &rest[..end], &rest[end..]]
    }
}

/// SemVer's: the last number rises, unless the prerelease is not yet of the phase that is named.
fn next_prerelease(prerelease: &str, name: Option<&str>) -> Option<String> {
    let is_number = |label: &str| label.bytes().all(|byte| byte.is_ascii_digit());
    let mut labels: Vec<String> = prerelease.split_terminator('.').map(str::to_owned).collect();
    match labels.iter_mut().rfind(|label| is_number(label)) {
        Some(last) => *last = raised(last),
        None => labels.push("0".into()),
    }
    let next = labels.join(".");
    let Some(name) = name else { return Some(format!("-{next}")) };
    Version::new(0, 0, 0).with_prerelease(name).ok()?;
    let rest = next.strip_prefix(name).and_then(|rest| rest.strip_prefix('.'));
    Some(if rest.and_then(|rest| rest.split('.').next()).is_some_and(is_number) {
        format!("-{next}")
    } else {
        format!("-{name}.0")
    })
}
