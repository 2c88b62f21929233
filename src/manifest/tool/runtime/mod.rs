//! Runtimes, such as Python and Node.js, in the files that choose one: workflows, Dockerfiles and version files.
//!
//! Each runtime is a row that says what those files call it. The readers state which version is used in which
//! folder, and the row's own tool says which versions the project in that folder supports.

mod commands;
mod docker;
mod matrix;
mod travis;
mod version_files;
mod workflows;

use std::path::Path;

use super::{FileKind, bundler, cargo, composer, go, npm, python, terraform};
use crate::lint::Rule;
use crate::manifest::format::{Format, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Site, Source, Workspace};
use crate::project::{Claim, Role, Scope, Versions};
use crate::version::dotted;
use crate::{Constraint, Dialect};

const VERSION_FILES: &[&str] = &[
    ".python-version",
    ".nvmrc",
    ".node-version",
    ".go-version",
    ".ruby-version",
    ".php-version",
    ".terraform-version",
    "rust-toolchain",
    ".tool-versions",
];

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["workflows/*.yml", "workflows/*.yaml"], &["steps"], Format::Yaml, workflows::sites)
        .with_scopes(workflows::scopes)
        .lenient(),
    FileKind::new(&[".travis.yml"], &[], Format::Yaml, travis::sites).with_scopes(travis::scopes).lenient(),
    FileKind::plain(&["Dockerfile", "Dockerfile.*", "*.Dockerfile", "Containerfile"], Format::Text)
        .with_scopes(docker::scopes),
    FileKind::plain(VERSION_FILES, Format::Text).with_scopes(version_files::plain),
    FileKind::plain(&["rust-toolchain.toml", "mise.toml", ".mise.toml"], Format::Toml)
        .with_scopes(version_files::in_toml),
];

pub(super) struct Runtime {
    name: &'static str,
    dialect: Dialect,
    supported: fn(&Path, &Workspace) -> Vec<Claim>,
    /// Its names in .tool-versions, in the name of a version file, among images, and for Travis CI.
    aliases: &'static [&'static str],
    /// The actions that install it, each with the input that takes its version.
    actions: &'static [(&'static str, &'static str)],
    /// The starts of the names of a project's manifests.
    manifests: &'static [&'static str],
    /// The folder of the project that a command installs or builds, if it does.
    builds: fn(&[&str]) -> Option<String>,
}

pub(super) const PYTHON: Runtime = Runtime {
    name: "Python",
    dialect: Dialect::Pypi,
    supported: python::supported,
    aliases: &["python"],
    actions: &[
        ("actions/setup-python", "python-version"),
        ("astral-sh/setup-uv", "python-version"),
        ("pdm-project/setup-pdm", "python-version"),
    ],
    manifests: &["pyproject.", "setup."],
    builds: commands::python,
};
const NODE: Runtime = Runtime {
    name: "Node.js",
    dialect: Dialect::Npm,
    supported: npm::supported,
    aliases: &["node", "nodejs", "node_js", "nvmrc"],
    actions: &[("actions/setup-node", "node-version")],
    manifests: &["package"],
    builds: commands::node,
};
pub(super) const RUST: Runtime = Runtime {
    name: "Rust",
    dialect: Dialect::Cargo,
    supported: cargo::supported,
    aliases: &["rust"],
    actions: &[
        ("dtolnay/rust-toolchain", "toolchain"),
        ("actions-rs/toolchain", "toolchain"),
        ("actions-rust-lang/setup-rust-toolchain", "toolchain"),
    ],
    manifests: &["Cargo."],
    builds: commands::rust,
};
pub(super) const GO: Runtime = Runtime {
    name: "Go",
    dialect: Dialect::Universal,
    supported: go::supported,
    aliases: &["go", "golang"],
    actions: &[("actions/setup-go", "go-version")],
    manifests: &["go."],
    builds: commands::go,
};
const RUBY: Runtime = Runtime {
    name: "Ruby",
    dialect: Dialect::Gem,
    supported: bundler::supported,
    aliases: &["ruby", "rvm"],
    actions: &[("ruby/setup-ruby", "ruby-version"), ("actions/setup-ruby", "ruby-version")],
    manifests: &["Gemfile"],
    builds: commands::ruby,
};
const PHP: Runtime = Runtime {
    name: "PHP",
    dialect: Dialect::Composer,
    supported: composer::supported,
    aliases: &["php"],
    actions: &[("shivammathur/setup-php", "php-version")],
    manifests: &["composer."],
    builds: commands::php,
};
const TERRAFORM: Runtime = Runtime {
    name: "Terraform",
    dialect: Dialect::Hashicorp,
    supported: terraform::supported,
    aliases: &["terraform"],
    actions: &[("hashicorp/setup-terraform", "terraform_version")],
    manifests: &[],
    builds: commands::terraform,
};

const ALL: [&Runtime; 7] = [&PYTHON, &NODE, &RUST, &GO, &RUBY, &PHP, &TERRAFORM];

fn known_as(alias: &str) -> Option<&'static Runtime> {
    ALL.into_iter().find(|runtime| runtime.aliases.contains(&alias))
}

/// The runtime of an official image such as `python:3.9-slim`, and the version in its tag.
fn of_image(image: &Value) -> Option<(&'static Runtime, Value)> {
    let (name, tag) = image.text.split('@').next()?.rsplit_once(':')?;
    let name = ["docker.io/", "library/", "hashicorp/"]
        .iter()
        .fold(name, |name, prefix| name.trim_start_matches(prefix));
    Some((known_as(name)?, image.part(tag.split('-').next()?)))
}

/// The numbers of `3.9`, `v20.x`, `3.13t`, `pypy-3.9` or `ruby-3.2.2`. A word such as `lts/*` or `jruby-9.4` has none.
fn numbers(text: &str) -> Option<Vec<u64>> {
    let text = ["pypy", "ruby", "-", "v"]
        .iter()
        .fold(text.trim(), |text, prefix| text.strip_prefix(prefix).unwrap_or(text));
    let text = ["-dev", "t", ".x", ".x", ".*"]
        .iter()
        .fold(text, |text, suffix| text.strip_suffix(suffix).unwrap_or(text));
    text.split('.')
        .map(|number| number.parse::<u32>().ok().map(u64::from))
        .collect::<Option<Vec<u64>>>()
        .filter(|numbers| numbers.len() <= 3)
}

impl Runtime {
    fn claim(&self, role: Role, range: &str, written: &Value, source: &Source) -> Option<Claim> {
        let range = Constraint::new(range, self.dialect).ok()?;
        Some(Claim::new(role, self.name, Versions::Range(range), &written.text, source.place(written)))
    }

    /// The claim that a series such as `3.11` is used.
    pub(super) fn used(&self, series: &Value, source: &Source) -> Option<Claim> {
        let first = numbers(&series.text)?;
        let mut next = first.clone();
        *next.last_mut()? += 1;
        let comma = if self.dialect == Dialect::Npm { "" } else { "," };
        self.claim(Role::Uses, &format!(">={}{comma} <{}", dotted(&first), dotted(&next)), series, source)
    }

    /// The claim of a field that names just the oldest version, such as `rust-version`.
    pub(super) fn at_least(&self, role: Role, floor: &Value, source: &Source) -> Option<Claim> {
        self.claim(role, &format!(">={}", dotted(&numbers(&floor.text)?)), floor, source)
    }

    /// The versions that are used for the project in a folder, with those that it supports.
    fn scope(
        &self,
        effect: &str,
        used: &[Value],
        source: &Source,
        folder: &Path,
        workspace: &Workspace,
    ) -> Scope {
        struct Supported(std::sync::OnceLock<Vec<Claim>>);
        let known = workspace.summary(&folder.join(self.name), |_| Supported(Default::default()));
        let supported = known.0.get_or_init(|| (self.supported)(&crate::manifest::tidy(folder), workspace));
        Scope::new(
            effect,
            used.iter().filter_map(|series| self.used(series, source)).chain(supported.iter().cloned()),
        )
    }

    /// The remark on `3.10` without quotes, which YAML reads as 3.1. `3.0` becomes 3, for which Ruby's action takes
    /// the newest 3. That does no harm in a major that has had no later series.
    fn lost_zero(&self, version: &Value) -> Option<Site> {
        let (written, read) = (&version.text, version.as_number()?.to_string());
        let message =
            format!("without quotes `{written}` is a number, so the job asks for {} {read}", self.name);
        let remark = Remark::new(Rule::UnquotedNumber, message).fixed_by(written, false);
        (read != *written && (read.contains('.') || self.name == RUBY.name && ["2", "3"].contains(&&*read)))
            .then(|| Site::other(version, self.dialect, remark).named(self.name))
    }
}
