//! One file for each tool: which files it reads, where their constraints are, and what it does to
//! them before and after its library. A new tool is one file, and one row in [`TOOLS`].

mod arduino;
mod argo_cd;
mod cargo;
mod composer;
mod conda;
mod flux;
mod helm;
mod helmfile;
mod kustomize;
mod local;
mod npm;
mod numbers;
mod olm;
mod package_operator;
mod packer;
mod pins;
mod python;
mod rancher;
mod terraform;
mod terragrunt;

use std::path::Path;

use super::format::{Document, Format, Node, Value};
use super::workspace::tidy;
use super::{Manifest, Site, name_of};

pub(super) const TOOLS: &[&[FileKind]] = &[
    argo_cd::FILES,
    arduino::FILES,
    cargo::FILES,
    composer::FILES,
    conda::FILES,
    flux::FILES,
    helm::FILES,
    helmfile::FILES,
    kustomize::FILES,
    npm::FILES,
    olm::FILES,
    package_operator::FILES,
    packer::FILES,
    python::FILES,
    rancher::FILES,
    terraform::FILES,
    terraform::LOCKS,
    terragrunt::FILES,
];

const YAML: &[&str] = &["*.yaml", "*.yml"];

/// A kind of file that a tool reads.
pub(super) struct FileKind {
    /// Names, perhaps after that of their folder. A `*` stands for any text.
    names: &'static [&'static str],
    /// A file with none of these words has no field of the tool's. Without any, its name is enough.
    words: &'static [&'static str],
    pub(super) format: Format,
    /// The tool's name, if it refuses UTF-16.
    pub(super) needs_utf8: Option<&'static str>,
    pub(super) sites: fn(&Document, &Manifest<'_>) -> Vec<Site>,
}

impl FileKind {
    const fn new(
        names: &'static [&'static str],
        words: &'static [&'static str],
        format: Format,
        sites: fn(&Document, &Manifest<'_>) -> Vec<Site>,
    ) -> FileKind {
        FileKind { names, words, format, needs_utf8: None, sites }
    }

    const fn in_utf8(self, tool: &'static str) -> FileKind {
        FileKind { needs_utf8: Some(tool), ..self }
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

    pub(super) fn may_be_in(&self, text: &str) -> bool {
        let has = |word: &&str| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some();
        self.words.is_empty() || self.words.iter().any(has)
    }
}

/// Whether a name fits a pattern in which `*` stands for any text.
fn fits(name: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return name == pattern };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    name.strip_suffix(end).and_then(|name| name.strip_prefix(start)).is_some_and(|name| name.contains(middle))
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
