//! A set in words and as a picture.

use std::fmt;
use std::ops::Bound;

use crate::set::Track;
use crate::{Constraint, Error, Version, VersionSet, vers};

/// More intervals than this are counted, not described.
const MOST_DESCRIBED: usize = 6;

/// A constraint's meaning in bounds, in words and as a picture. It displays as `semvm explain` prints it.
#[derive(Clone, Debug)]
pub struct Explanation {
    releases: Vec<String>,
    prereleases: Vec<String>,
    sentence: String,
    /// How prereleases fare, and by which rule.
    prerelease_note: String,
    asides: Vec<&'static str>,
    /// Two lines: the releases as marks, and the versions under them.
    number_line: String,
}

impl Constraint {
    /// Whether it matches text, although it has a set. The set then stands for the usual spellings only.
    pub(crate) fn compares_text(&self) -> bool {
        self.as_ref().intervals().is_none() && self.cuts().is_ok()
    }

    /// What it means. It is an error where [`to_set`](Constraint::to_set) is.
    pub fn explain(&self) -> Result<Explanation, Error> {
        Ok(Explanation::new(self, &self.to_set()?))
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}\n{}\n\n{}", self.bounds("  "), self.sentences().join("\n"), self.number_line)
    }
}

impl Explanation {
    pub(super) fn new(constraint: &Constraint, set: &VersionSet) -> Explanation {
        let fate = match set.prereleases().example() {
            None => "No prerelease matches.".to_owned(),
            Some(_) if set.complement().prereleases().is_empty() => "Every prerelease matches.".to_owned(),
            Some(example) => format!("Some prereleases match, such as {example}."),
        };
        let lifted = constraint.options().include_prerelease;
        let rule = if vers::is_vers(constraint.as_str()) {
            "A vers range has no rule for prereleases."
        } else if lifted {
            "The dialect's rule for prereleases is lifted."
        } else {
            constraint.dialect().rules().meaning.prereleases
        };
        let has_limit = set
            .cuts()
            .as_slice()
            .iter()
            .filter_map(|cut| cut.held())
            .any(|bound| bound.0.as_str().ends_with('*'));
        Explanation {
            releases: set.comparisons(Track::Release),
            prereleases: set.comparisons(Track::Prerelease),
            sentence: match constraint.clash().filter(|_| set.is_empty()) {
                Some(clash) => format!("Matches nothing: {clash}."),
                None if is_wish(constraint) => WISH.to_owned(),
                None => sentence(set),
            },
            prerelease_note: format!("{fate} {rule}"),
            asides: constraint
                .dialect()
                .rules()
                .library
                .picks
                .into_iter()
                .chain(has_limit.then_some(LIMITS))
                .chain(constraint.compares_text().then_some(COMPARES_TEXT))
                .collect(),
            number_line: number_line(set),
        }
    }

    /// The bounds of each stretch of releases, such as `>=1.2.0 <2.0.0`.
    pub fn releases(&self) -> &[String] {
        &self.releases
    }

    /// The same for prereleases.
    pub fn prereleases(&self) -> &[String] {
        &self.prereleases
    }

    /// Which releases match, how prereleases fare, and then whatever else a reader needs to know.
    pub fn sentences(&self) -> Vec<&str> {
        [&[&*self.sentence, &self.prerelease_note], &self.asides[..]].concat()
    }

    /// A line for the releases, and one for the prereleases.
    pub(crate) fn bounds(&self, indent: &str) -> String {
        let joined = |all: &[String]| if all.is_empty() { "none".to_owned() } else { all.join(" || ") };
        format!(
            "{indent}releases     {}\n{indent}prereleases  {}\n",
            joined(&self.releases),
            joined(&self.prereleases)
        )
    }
}

const LIMITS: &str = "A bound that ends in `*` is no version: it lies beyond all that go on from there, as `1.0+*` lies above 1.0's local versions.";

pub(crate) const COMPARES_TEXT: &str = "Gradle compares this as text, so it may answer otherwise than these bounds for a version that is spelled in another way, as 1-0 is for 1.0.";
const WISH: &str =
    "A bare version is only a wish to Maven, and matches every version. Square brackets require one.";

fn is_wish(constraint: &Constraint) -> bool {
    let dialect = constraint.dialect();
    dialect.rules().syntax.intervals
        && constraint.to_set().is_ok_and(|set| set.complement().is_empty())
        && !constraint.as_str().contains(['*', '+'])
        && dialect.tree(constraint.as_str()).is_ok_and(|tree| !tree.comparisons().is_empty())
}

fn sentence(set: &VersionSet) -> String {
    let phrase = |(low, high): (Bound<Version>, Bound<Version>)| {
        if let Some(only) = set.sole_member(&low, &high) {
            return only.to_string();
        }
        let start = match &low {
            Bound::Included(version) if *version != Version::new(0, 0, 0) => format!(" from {version}"),
            Bound::Excluded(version) => format!(" above {version}"),
            _ => String::new(),
        };
        match high {
            Bound::Unbounded if start.starts_with(" from") => format!("every release{start} on"),
            Bound::Unbounded => format!("every release{start}"),
            Bound::Included(end) => format!("every release{start} up to and including {end}"),
            Bound::Excluded(end) if start.is_empty() => format!("every release below {end}"),
            Bound::Excluded(end) => format!("every release{start} up to but not including {end}"),
        }
    };
    let mut phrases: Vec<String> = set.release_bounds().take(MOST_DESCRIBED).map(phrase).collect();
    let more = set.release_bounds().count() - phrases.len();
    phrases.extend((more > 0).then(|| format!("{more} more ranges")));
    match phrases.as_slice() {
        [] if set.is_empty() => "Matches nothing.".to_owned(),
        [] => "Matches no release.".to_owned(),
        [only] => format!("Matches {only}."),
        [most @ .., last] => format!("Matches {}, and {last}.", most.join(", ")),
    }
}

fn number_line(set: &VersionSet) -> String {
    let is_open = set.release_bounds().next().is_some_and(|(low, _)| low == Bound::Unbounded);
    let (mut marks, mut labels) = (if is_open { "==" } else { "--" }.to_owned(), "  ".to_owned());
    let mut tick = |mark: char, version: &Version, fill: &str| {
        let width = version.as_str().len() + 3;
        marks.extend([mark.to_string(), fill.repeat(width - 1)]);
        labels.push_str(&format!("{version:width$}"));
    };
    for (low, high) in set.release_bounds().take(MOST_DESCRIBED) {
        if let Some(only) = set.sole_member(&low, &high) {
            tick('*', &only, "-");
            continue;
        }
        for (bound, [included, excluded], fill) in [(low, ['[', '('], "="), (high, [']', ')'], "-")] {
            match bound {
                Bound::Included(version) => tick(included, &version, fill),
                Bound::Excluded(version) => tick(excluded, &version, fill),
                Bound::Unbounded => {}
            }
        }
    }
    let end = if set.release_bounds().count() > MOST_DESCRIBED { " ..." } else { ">" };
    format!("{marks}{end}\n{}", labels.trim_end()).trim_end().to_owned()
}
