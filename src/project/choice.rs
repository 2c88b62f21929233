//! The version that a tool picks from a published list.
//!
//! The tools share their libraries, and differ in which tags they look at. Of `v1.3.0` and `1.2.0` in an OCI
//! registry, `^1` gives Helm 1.2.0, and Flux's OCIRepository v1.3.0.

use super::{Address, Claim, Listing, Resolved};
use crate::{Constraint, Version};

/// The tags that a tool takes for versions.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tags {
    /// Whatever its library reads, such as `v1.2`.
    Any,
    /// SemVer, with or without a `v`.
    Whole,
    /// SemVer alone.
    Strict,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Picker {
    pub(crate) tool: &'static str,
    pub(crate) tags: Tags,
    /// A tag cannot hold a `+`, so it has `_` in its place.
    pub(crate) reads_underscore: bool,
    /// A constraint that is such a version names one tag, and is no range.
    pub(crate) pins: Option<Tags>,
    /// A prerelease is taken only if the constraint is that very version, with no `v` or space before it.
    pub(crate) needs_named_prerelease: bool,
    /// A regular expression that a tag must match, and the template that makes a version of it, if any.
    pub(crate) filter: Option<(String, String)>,
}

impl Picker {
    pub(crate) const fn of(tool: &'static str, tags: Tags) -> Picker {
        Picker {
            tool,
            tags,
            reads_underscore: false,
            pins: None,
            needs_named_prerelease: false,
            filter: None,
        }
    }
}

/// A constraint on something that is published.
#[derive(Clone)]
pub(crate) struct Wanted {
    pub(crate) claim: Claim,
    pub(crate) dialect: crate::Dialect,
    /// The project's other constraints on the same package, which must hold too.
    pub(crate) others: Vec<Constraint>,
    pub(crate) locked: Option<String>,
    pub(crate) address: Resolved,
    pub(crate) picker: Picker,
}

#[derive(Clone)]
pub(crate) struct Release {
    /// As the source has it, and as a constraint would name it.
    pub(crate) tag: String,
    pub(crate) name: String,
    pub(crate) version: Version,
}

#[derive(Clone)]
pub(crate) struct Choice {
    pub(crate) tool: &'static str,
    pub(crate) address: Address,
    pub(crate) exists: bool,
    /// What the tool takes for versions, from the oldest up.
    pub(crate) releases: Vec<Release>,
    pub(crate) pick: Option<Release>,
    /// The newest that the range would match, were it not a prerelease, or a tag that the tool passes over.
    pub(crate) near_miss: Option<(Release, Miss)>,
    pub(crate) is_deprecated: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Miss {
    Prerelease,
    Dropped,
    /// The constraint is the name of one tag to the tool, and no range.
    Pinned,
}

impl Tags {
    fn takes(self, name: &str) -> bool {
        let is_semver = |text: &str| {
            text.starts_with(|c: char| c.is_ascii_digit())
                && crate::Dialect::Cargo.parse_version(text).is_ok()
        };
        match self {
            Tags::Any => true,
            Tags::Whole => is_semver(name.strip_prefix('v').unwrap_or(name)),
            Tags::Strict => is_semver(name),
        }
    }
}

impl Choice {
    /// Whether the tool picks nothing, or something older than the newest.
    pub(crate) fn is_behind(&self) -> bool {
        self.pick
            .as_ref()
            .is_none_or(|pick| self.newest().is_some_and(|newest| pick.version < newest.version))
    }

    /// The newest release, or else the newest prerelease.
    pub(crate) fn newest(&self) -> Option<&Release> {
        self.releases.iter().rfind(|release| !release.version.is_prerelease()).or(self.releases.last())
    }
}

#[cfg(feature = "registries")]
impl Wanted {
    /// Go's classes, such as `\d`, are ASCII too.
    fn filter(&self) -> Result<Option<regex::bytes::Regex>, &'static str> {
        let compile =
            |(pattern, _): &(String, String)| regex::bytes::RegexBuilder::new(pattern).unicode(false).build();
        self.picker
            .filter
            .as_ref()
            .map(compile)
            .transpose()
            .map_err(|_| "its filter of tags is no regular expression that semvm reads")
    }

    fn range(&self) -> Result<&Constraint, &'static str> {
        self.claim.range().ok_or("its constraint is not valid")
    }

    /// Why nothing can be chosen for it, whatever is published.
    pub(crate) fn fault(&self) -> Option<&'static str> {
        self.range().err().or_else(|| self.filter().err())
    }

    pub(crate) fn choose(&self, listing: &Listing) -> Result<Choice, String> {
        let (picker, text) = (&self.picker, self.claim.text.trim());
        let (range, filter) = (self.range()?, self.filter()?);
        let read = |tag: &String| {
            let mut name = Vec::new();
            if let Some((filter, (_, template))) = filter.as_ref().zip(picker.filter.as_ref()) {
                filter.captures(tag.as_bytes())?.expand(template.as_bytes(), &mut name);
            }
            let name = if name.is_empty() { tag.clone() } else { String::from_utf8(name).ok()? };
            let name = if picker.reads_underscore { name.replace('_', "+") } else { name };
            Some(Release { version: range.parse_version(&name).ok()?, tag: tag.clone(), name })
        };
        // Of equal versions the first that is listed wins, so that one comes last.
        let mut all: Vec<Release> = listing.tags.iter().rev().filter_map(read).collect();
        all.sort_by(|a, b| a.version.cmp(&b.version));
        let is_named =
            |release: &Release| text.trim_start_matches('=') == release.name.trim_start_matches('v');
        let matches = |release: &&Release| {
            [range].into_iter().chain(&self.others).all(|range| range.matches(&release.version))
                && !(picker.needs_named_prerelease && release.version.is_prerelease() && !is_named(release))
        };
        let (releases, dropped): (Vec<Release>, Vec<Release>) =
            all.into_iter().partition(|release| picker.tags.takes(&release.name));
        let is_pin = picker.pins.is_some_and(|pins| pins.takes(text)) && range.parse_version(text).is_ok();
        let named =
            releases.iter().chain(dropped.iter().filter(|_| is_pin)).find(|release| release.name == text);
        let pick =
            if is_pin { named } else { named.filter(matches).or_else(|| releases.iter().rfind(matches)) }
                .cloned();
        let is_lifted = |release: &&Release| {
            release.version.is_prerelease() && range.matches(&release.version.stem().relabelled(""))
        };
        let misses = [
            (releases.iter().rfind(matches), Miss::Pinned),
            (dropped.iter().rfind(matches), Miss::Dropped),
            (releases.iter().rfind(is_lifted), Miss::Prerelease),
        ];
        let near_miss = misses.into_iter().find_map(|(release, miss)| Some((release?.clone(), miss)));
        Ok(Choice {
            tool: picker.tool,
            address: self.address.clone()?,
            exists: listing.exists,
            near_miss,
            // A chart is deprecated if its newest version is.
            is_deprecated: releases.last().is_some_and(|newest| listing.deprecated.contains(&newest.tag)),
            releases,
            pick,
        })
    }

    /// The constraint in its author's style, so that the tool picks `target`: `~1.4` becomes `~2.1` for 2.1.3, and
    /// `1.4.x` becomes `2.1.x`. One of several bounds is widened. It is `None` if no such edit does it.
    pub(crate) fn rewritten(&self, target: &Release, listing: &Listing) -> Option<String> {
        let (range, text) = (self.claim.range()?, &self.claim.text);
        let moved = || {
            let tree = range.dialect().tree(text).ok()?;
            let [only] = tree.comparisons()[..] else { return None };
            let (written, is_floor) = (
                only.pattern.text,
                !only.symbol.starts_with(['<', '!']) && only.symbol != ">" && only.upper.is_none(),
            );
            let (bare, mut numbers) = (written.trim_start_matches('v'), target.version.numbers());
            let parts = bare.split(['-', '+']).next()?.split('.');
            let parts = parts.map(|part| {
                numbers
                    .next()
                    .filter(|_| part.parse::<u64>().is_ok())
                    .map_or(part.to_owned(), |number| number.to_string())
            });
            let new = format!(
                "{}{}{}",
                &written[..written.len() - bare.len()],
                parts.collect::<Vec<_>>().join("."),
                if bare.ends_with("-0") { "-0" } else { "" }
            );
            is_floor.then(|| crate::text::apply(text, [crate::text::Edit::new(only.pattern.span(), new)]))
        };
        let pinned = range.parse_version(text.trim()).is_ok().then(|| target.name.clone());
        let picks_target = |new: &String| {
            let versions = Constraint::with_options(new, range.dialect(), range.options())
                .map_or(super::Versions::Unknown, super::Versions::Range);
            let wanted = Wanted {
                claim: Claim { versions, text: new.clone(), ..self.claim.clone() },
                others: Vec::new(),
                ..self.clone()
            };
            wanted.choose(listing).is_ok_and(|choice| choice.pick.is_some_and(|pick| pick.tag == target.tag))
        };
        [moved(), pinned, range.admit(&target.version).ok().map(|wider| wider.to_string())]
            .into_iter()
            .flatten()
            .find(picks_target)
    }

    /// The requirement, and the published list as one more claim.
    pub(crate) fn scope(&self, choice: Choice) -> super::Scope {
        let effect = format!("{} finds nothing to install", self.picker.tool);
        let published = Claim {
            versions: super::Versions::Published(std::sync::Arc::new(choice)),
            ..self.claim.clone().in_role(super::Role::Published)
        };
        super::Scope::new(effect, [self.claim.clone(), published])
    }
}
