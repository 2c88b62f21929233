//! One file or folder for each tool: which files it reads, where their constraints are, what it does to them
//! before and after its library, and which of their claims meet.
//!
//! A new tool is one file with a table of [`FileKind`]s, and one row in [`TOOLS`]. packer.rs is a short example, and
//! composer.rs one with a lock. The files that are no tool's are what several share: marker.rs, match_spec.rs and
//! requirement.rs read Python's and conda's requirements, and numbers.rs and pins.rs find common slips.

mod arduino;
mod argo_cd;
mod bundler;
mod cargo;
mod composer;
mod conda;
mod flux;
mod go;
mod gradle;
mod helm;
mod helmfile;
mod kustomize;
mod marker;
mod match_spec;
mod maven;
mod msbuild;
mod npm;
mod numbers;
mod olm;
mod package_operator;
mod packer;
mod pins;
mod pixi;
mod python;
mod rancher;
mod requirement;
mod runtime;
mod terraform;
mod terragrunt;

use std::path::Path;
use std::sync::Arc;

use super::format::{self, Document, Format, Node, Value};
use super::workspace::{fits, tidy};
use super::{Manifest, Site, Workspace, name_of};
use crate::project::{Picker, Resolved, Role, Scope, Wanted};

pub(super) const TOOLS: &[&[FileKind]] = &[
    argo_cd::FILES,
    arduino::FILES,
    bundler::FILES,
    cargo::FILES,
    composer::FILES,
    conda::FILES,
    flux::FILES,
    go::FILES,
    gradle::FILES,
    helm::FILES,
    helmfile::FILES,
    kustomize::FILES,
    maven::FILES,
    msbuild::FILES,
    npm::FILES,
    olm::FILES,
    package_operator::FILES,
    packer::FILES,
    pixi::FILES,
    python::FILES,
    rancher::FILES,
    runtime::FILES,
    terraform::FILES,
    terraform::LOCKS,
    terragrunt::FILES,
];

const YAML: &[&str] = &["*.yaml", "*.yml"];

type Scopes = Vec<Arc<Scope>>;

/// A kind of file that a tool reads.
pub(super) struct FileKind {
    /// Names, perhaps after that of their folder. A `*` stands for any text.
    names: &'static [&'static str],
    /// A file with none of these words has no field of the tool's. Without any, its name is enough.
    words: &'static [&'static str],
    pub(super) format: Format,
    /// Whether the tool reads a file of such a name, where that depends on other files.
    pub(super) is_read: fn(&Path, &Workspace) -> bool,
    /// The tool's name, if it refuses UTF-16.
    pub(super) needs_utf8: Option<&'static str>,
    /// It refuses a byte order mark too.
    pub(super) refuses_mark: bool,
    /// Of two equal keys, the tool reads the last and says nothing.
    pub(super) last_key_wins: bool,
    /// The parser does not know all that the tool accepts, so a file that it refuses gets no finding.
    is_lenient: bool,
    pub(super) sites: fn(&Document, &Manifest<'_>) -> Vec<Site>,
    pub(super) scopes: fn(&Document, &Manifest<'_>) -> Scopes,
    /// The constraints on what is published. It is called only when the user has asked to go online.
    pub(super) wanted: fn(&Document, &Manifest<'_>) -> Vec<Wanted>,
}

impl FileKind {
    const fn new(
        names: &'static [&'static str],
        words: &'static [&'static str],
        format: Format,
        sites: fn(&Document, &Manifest<'_>) -> Vec<Site>,
    ) -> FileKind {
        FileKind {
            names,
            words,
            format,
            sites,
            is_read: |_, _| true,
            needs_utf8: None,
            refuses_mark: false,
            last_key_wins: false,
            is_lenient: false,
            scopes: |_, _| Vec::new(),
            wanted: |_, _| Vec::new(),
        }
    }

    /// A file that has no constraints, such as a lock, and only has to parse.
    const fn plain(names: &'static [&'static str], format: Format) -> FileKind {
        FileKind::new(names, &[], format, |_, _| Vec::new())
    }

    const fn with_scopes(self, scopes: fn(&Document, &Manifest<'_>) -> Scopes) -> FileKind {
        FileKind { scopes, ..self }
    }

    const fn with_wanted(self, wanted: fn(&Document, &Manifest<'_>) -> Vec<Wanted>) -> FileKind {
        FileKind { wanted, ..self }
    }

    const fn in_utf8(self, tool: &'static str) -> FileKind {
        FileKind { needs_utf8: Some(tool), ..self }
    }

    const fn where_last_key_wins(self) -> FileKind {
        FileKind { last_key_wins: true, ..self }
    }

    const fn lenient(self) -> FileKind {
        FileKind { is_lenient: true, ..self }
    }

    pub(super) fn names(&self) -> &'static [&'static str] {
        self.names
    }

    pub(super) fn takes(&self, path: &Path) -> bool {
        let name = name_of(path);
        self.names.iter().any(|known| match known.split_once('/') {
            Some((folder, file)) => {
                fits(name, file) && tidy(path).parent().is_some_and(|parent| fits(name_of(parent), folder))
            }
            None => fits(name, known),
        })
    }

    /// Whether its files belong to a project, unlike any YAML or JSON that merely might have a field.
    pub(super) fn is_shared(&self) -> bool {
        !self.names.iter().any(|name| YAML.contains(name) || *name == "*.json")
    }

    pub(super) fn may_be_in(&self, text: &str) -> bool {
        let has = |word: &&str| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some();
        self.words.is_empty() || self.words.iter().any(has)
    }

    /// Whether a text that a lenient parser refuses is such a file all the same, and no template for one.
    pub(super) fn is_surely_meant(&self, text: &str) -> bool {
        self.is_lenient && (self.is_shared() || !format::is_template(text))
    }

    /// Whether it is no fault that a text does not parse. Every XML element looks like a placeholder.
    pub(super) fn may_not_parse(&self, text: &str) -> bool {
        let is_merge = text.contains("\n<<<<<<< ") || text.starts_with("<<<<<<< ");
        self.is_lenient
            || !is_merge
                && if self.format == Format::Xml {
                    text.contains("{{") || text.contains("{%")
                } else {
                    format::is_template(text)
                }
    }
}

/// The texts at a path. To a tool that is written in Go, an empty field is an absent one.
fn filled<'d>(node: Node<'d>, path: &str) -> impl Iterator<Item = &'d Value> + use<'d> {
    node.values(path).filter(|value| !value.text.is_empty())
}

/// The Kubernetes objects of a kind, wherever they stand in a file. A patch may name no API group.
fn objects<'d>(document: &'d Document, group: &'d str, kind: &'d str) -> impl Iterator<Item = Node<'d>> {
    let is_of_group = move |api: &str| api.is_empty() || api.contains(group);
    document.maps().filter(move |map| map.text("kind") == kind && is_of_group(map.text("apiVersion")))
}

impl Manifest<'_> {
    fn wants(
        &self,
        name: &str,
        range: &Value,
        dialect: crate::Dialect,
        address: Resolved,
        picker: Picker,
    ) -> Wanted {
        // The pick is the tool's own, so its library's defects count.
        let claim = self.source.range(
            Role::Requires,
            name,
            range,
            dialect,
            crate::Options::new().bug_compatible(true),
        );
        let address =
            if range.is_templated() { Err("its constraint is a template".to_owned()) } else { address };
        Wanted { claim, dialect, others: Vec::new(), locked: None, address, picker }
    }
}

fn shared(scopes: impl IntoIterator<Item = Scope>) -> Scopes {
    scopes.into_iter().map(Arc::new).collect()
}

/// The way from a root to a folder within it, with `/` as locks write it.
fn path_within(root: &Path, folder: &Path) -> String {
    crate::project::relative(root, folder).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pre-commit hook and the extension choose the files to hand over, and the manual lists them.
    #[test]
    fn the_other_lists_of_file_names_follow_the_table() {
        let read =
            |path: &str| std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
        let (hook, extension, manual) =
            (read(".pre-commit-hooks.yaml"), read("editors/vscode/src/extension.ts"), read("docs/tools.md"));
        let hooked =
            regex::Regex::new(hook.split("files: '").nth(1).unwrap().split("'\n").next().unwrap()).unwrap();
        let patterns: Vec<&str> =
            extension.split("\"**/{").nth(1).unwrap().split("}\"").next().unwrap().split(',').collect();
        for name in TOOLS.iter().flat_map(|tool| tool.iter()).flat_map(|kind| kind.names) {
            let example = name.replace('*', "a");
            assert!(hooked.is_match(&example), "the hook lacks {name}");
            assert!(
                patterns.iter().any(|pattern| fits(example.rsplit('/').next().unwrap(), pattern)),
                "the extension lacks {name}"
            );
            assert!(name.contains('*') || manual.contains(name), "the manual lacks {name}");
        }
    }
}
