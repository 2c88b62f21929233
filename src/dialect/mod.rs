//! Dialects: which syntax each tool's library accepts, and what it means.
//!
//! A dialect is one file that fills in [`Rules`], and one row in the table below. gem.rs, for one, lists
//! RubyGems' operators and says that `~> 1.2` reaches from 1.2 to below 2. Parsing, errors, linting and
//! translation all follow from those tables, by the code in src/lower/.

mod aqua_semver;
mod aqua_version;
mod blang;
mod cargo;
mod comparisons;
mod composer;
mod conda;
mod gem;
mod gradle;
mod hashicorp;
mod masterminds;
mod masterminds_v1;
mod maven;
mod maven_resolver;
mod npm;
mod nuget;
mod package_operator;
mod poetry;
mod pypi;
mod relaxed;
mod rpm_requires;
mod terraform_provider;
mod universal;

use std::fmt;
use std::str::FromStr;

use crate::Options;
use crate::error::{Error, ErrorKind};
use crate::lower::rules::Rules;
use crate::order::Order;
use crate::set::Universe;
use crate::text::{nearest, quote};
use crate::version::Version;
use crate::version::spelling::Spelling;

macro_rules! dialects {
    ($($(#[$attribute:meta])* $variant:ident => $rules:path,)*) => {
        /// The language of one tool's version constraints: its syntax, how it spells versions, and
        /// when prereleases match.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Dialect {
            $($(#[$attribute])* $variant,)*
        }

        impl Dialect {
            /// Every dialect. Later releases may add more.
            pub const ALL: &'static [Dialect] = &[$(Dialect::$variant,)*];

            #[inline]
            pub(crate) fn rules(self) -> &'static Rules {
                match self {
                    $(Dialect::$variant => &$rules,)*
                }
            }
        }
    };
}

dialects! {
    /// The syntax of all the others, for people with no particular tool in mind.
    #[default]
    Universal => universal::RULES,
    /// Masterminds/semver 3.4.0: Helm, Flux, Argo CD and OLM v1.
    Masterminds => masterminds::RULES,
    /// Masterminds/semver 1.5.0: Helm 2 and Glide.
    MastermindsV1 => masterminds_v1::RULES,
    /// blang/semver 4.0.0: OLM.
    Blang => blang::RULES,
    /// bugst/relaxed-semver 0.15.0: Arduino.
    Relaxed => relaxed::RULES,
    /// package-operator/semver 1.0.0: Package Operator.
    PackageOperator => package_operator::RULES,
    /// `pkg/semver` of aquasecurity/go-version: Trivy, on Cargo.toml.
    AquaSemver => aqua_semver::RULES,
    /// `pkg/version` of aquasecurity/go-version: Trivy's generic comparer.
    AquaVersion => aqua_version::RULES,
    /// hashicorp/go-version 1.9.0: Terraform's `required_version` and modules.
    Hashicorp => hashicorp::RULES,
    /// apparentlymart/go-versions 1.0.3 in Ruby style: Terraform's providers.
    TerraformProvider => terraform_provider::RULES,
    /// node-semver 7.8.6: package.json.
    Npm => npm::RULES,
    /// The semver crate 1.0.28: Cargo.toml.
    Cargo => cargo::RULES,
    /// packaging 26.4: PEP 440, as pip reads it.
    Pypi => pypi::RULES,
    /// maven-artifact 3.8.7.
    Maven => maven::RULES,
    /// RubyGems 3.3.
    Gem => gem::RULES,
    /// composer/semver 3.3.2.
    Composer => composer::RULES,
    /// Comparisons in dpkg's order.
    Deb => comparisons::DEB,
    /// Comparisons in rpm's order.
    Rpm => comparisons::RPM,
    /// Comparisons in apk-tools' order.
    Apk => comparisons::APK,
    /// poetry-core 2.5.0: Poetry's tables in pyproject.toml.
    Poetry => poetry::RULES,
    /// conda 26.7.
    Conda => conda::RULES,
    /// Gradle's version selectors.
    Gradle => gradle::RULES,
    /// NuGet.Versioning 6.13.
    NuGet => nuget::RULES,
    /// Comparisons of the versions of Go and its modules.
    Go => comparisons::GO,
    /// maven-resolver 1.6.3, with which Maven resolves dependencies.
    MavenResolver => maven_resolver::RULES,
    /// Dependencies as rpm 4.18 tests them.
    RpmRequires => rpm_requires::RULES,
}

impl Dialect {
    /// The name that `FromStr`, the command and case files use.
    pub fn name(self) -> &'static str {
        self.rules().name
    }

    /// Reads a version as this dialect spells it.
    #[inline]
    pub fn parse_version(self, text: &str) -> Result<Version, Error> {
        Version::spelled(text, self.spelling())
    }

    #[inline]
    pub(crate) fn spelling(self) -> &'static Spelling {
        &self.rules().versions
    }

    pub(crate) fn spelling_with(self, options: Options) -> &'static Spelling {
        let loose = self.rules().meaning.loose.filter(|_| options.loose).map(|(_, spelling)| spelling);
        loose.or(self.rules().library.versions.filter(|_| options.bug_compatible)).unwrap_or(self.spelling())
    }

    #[inline]
    pub(crate) fn order(self) -> Order {
        self.spelling().order
    }

    /// The dialects in SemVer's order.
    #[cfg(test)]
    pub(crate) fn of_semver() -> impl Iterator<Item = Dialect> {
        Dialect::ALL.iter().copied().filter(|dialect| dialect.order() == Order::SemVer)
    }

    /// A hint that names up to three other dialects of the same order.
    pub(crate) fn accepted_by(self, accepts: impl Fn(Dialect) -> bool) -> Option<String> {
        let kin = Dialect::ALL
            .iter()
            .filter(|&&other| other != self && other.order() == self.order() && accepts(other));
        let names: Vec<&str> = kin.take(3).map(|other| other.name()).collect();
        (!names.is_empty()).then(|| format!("accepted by {}; choose one with -d", names.join(", ")))
    }

    /// The ecosystem that it belongs to, such as "Python", for grouping dialects in a list.
    pub fn family(self) -> &'static str {
        self.rules().family
    }

    /// For the page, and no part of the library's API: the tools that read it, as in "Helm, Flux, Argo CD".
    #[doc(hidden)]
    pub fn tools(self) -> &'static str {
        self.rules().tools
    }

    /// The other names that it goes by, which are mostly those of tools.
    pub fn aliases(self) -> &'static [&'static str] {
        self.rules().aliases
    }

    /// Every dialect, by ecosystem.
    pub(crate) fn families() -> Vec<(&'static str, Vec<Dialect>)> {
        let mut families: Vec<(&str, Vec<Dialect>)> = Vec::new();
        for &dialect in Dialect::ALL {
            match families.iter_mut().find(|(name, _)| *name == dialect.rules().family) {
                Some((_, members)) => members.push(dialect),
                None => families.push((dialect.rules().family, vec![dialect])),
            }
        }
        families
    }

    fn names(self) -> impl Iterator<Item = &'static str> {
        [self.name()].into_iter().chain(self.rules().aliases.iter().copied())
    }

    pub(crate) fn universe(self) -> Universe {
        Universe::of(self.spelling())
    }
}

/// Reads a dialect's name or alias, such as `helm` or `pip`, in any letter case.
impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Dialect, Error> {
        let mut all = Dialect::ALL.iter().copied();
        all.find(|dialect| dialect.names().any(|known| known.eq_ignore_ascii_case(name))).ok_or_else(|| {
            let names = nearest(name, Dialect::ALL.iter().flat_map(|dialect| dialect.names()));
            let message = format!("{} is no dialect; the nearest are {}", quote(name), names.join(", "));
            Error::new(ErrorKind::Syntax, message, name, 0..name.len())
        })
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
