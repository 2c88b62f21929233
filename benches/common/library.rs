//! semvm and its peers behind one trait, one version at a time.

pub trait Library: 'static {
    const NAME: &'static str;
    type Version: Ord + Clone + ToString;
    type Constraint;

    fn version(text: &str) -> Self::Version;
    /// npm's syntax in this library's own.
    fn respell(constraint: &str) -> String {
        constraint.to_owned()
    }
    fn constraint(text: &str) -> Self::Constraint;
    fn matches(constraint: &Self::Constraint, version: &Self::Version) -> bool;
}

pub struct Semvm;

impl Library for Semvm {
    const NAME: &'static str = "semvm";
    type Version = semvm::Version;
    type Constraint = semvm::Constraint;

    #[inline]
    fn version(text: &str) -> semvm::Version {
        semvm::Dialect::Npm.parse_version(text).expect("a version")
    }

    fn constraint(text: &str) -> semvm::Constraint {
        semvm::Constraint::new(text, semvm::Dialect::Npm).expect("a constraint")
    }

    #[inline]
    fn matches(constraint: &semvm::Constraint, version: &semvm::Version) -> bool {
        constraint.matches(version)
    }
}

/// It has neither a `v` prefix nor `||`, so its user strips the one and splits on the other.
pub struct SemverCrate;

impl Library for SemverCrate {
    const NAME: &'static str = "semver";
    type Version = semver::Version;
    type Constraint = (semver::VersionReq, Vec<semver::VersionReq>);

    #[inline]
    fn version(text: &str) -> semver::Version {
        semver::Version::parse(text.strip_prefix('v').unwrap_or(text)).expect("a version")
    }

    fn respell(constraint: &str) -> String {
        constraint.replace(" <", ", <").replace(" || ", ";")
    }

    fn constraint(text: &str) -> Self::Constraint {
        split(text, |branch| semver::VersionReq::parse(branch).expect("a constraint"))
    }

    #[inline]
    fn matches((first, rest): &Self::Constraint, version: &semver::Version) -> bool {
        first.matches(version) || rest.iter().any(|branch| branch.matches(version))
    }
}

/// It refuses a range of over 256 bytes, so its user splits a long one.
pub struct JsSemver;

impl Library for JsSemver {
    const NAME: &'static str = "js-semver";
    type Version = js_semver::Version;
    type Constraint = (js_semver::Range, Vec<js_semver::Range>);

    #[inline]
    fn version(text: &str) -> js_semver::Version {
        js_semver::Version::parse(text).expect("a version")
    }

    fn respell(constraint: &str) -> String {
        let branches: Vec<&str> = constraint.split(" || ").collect();
        branches.chunks(10).map(|chunk| chunk.join(" || ")).collect::<Vec<String>>().join(";")
    }

    fn constraint(text: &str) -> Self::Constraint {
        split(text, |part| js_semver::Range::parse(part).expect("a constraint"))
    }

    #[inline]
    fn matches((first, rest): &Self::Constraint, version: &js_semver::Version) -> bool {
        first.satisfies(version) || rest.iter().any(|part| part.satisfies(version))
    }
}

pub struct NodejsSemver;

impl Library for NodejsSemver {
    const NAME: &'static str = "nodejs-semver";
    type Version = nodejs_semver::Version;
    type Constraint = nodejs_semver::Range;

    #[inline]
    fn version(text: &str) -> nodejs_semver::Version {
        nodejs_semver::Version::parse(text).expect("a version")
    }

    fn constraint(text: &str) -> nodejs_semver::Range {
        nodejs_semver::Range::parse(text).expect("a constraint")
    }

    #[inline]
    fn matches(constraint: &nodejs_semver::Range, version: &nodejs_semver::Version) -> bool {
        constraint.satisfies(version)
    }
}

/// The first part is kept apart, so that a constraint of one part pays nothing for the list.
fn split<T>(text: &str, parse: impl Fn(&str) -> T) -> (T, Vec<T>) {
    let mut parts = text.split(';').map(parse);
    (parts.next().expect("a part"), parts.collect())
}
