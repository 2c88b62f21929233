//! The go command: go.mod and go.work.

use std::path::Path;

use super::{FileKind, Scopes, runtime, shared};
use crate::Dialect;
use crate::lint::{Rule, Severity};
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site, Workspace};
use crate::project::{Claim, Role, Scope};
use crate::text::quote;

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["go.mod"], &[], Format::GoMod, sites).with_scopes(module).in_utf8("The go command"),
    FileKind::plain(&["go.work"], Format::GoMod).with_scopes(work).in_utf8("The go command"),
];

/// The words of each directive with this verb.
fn directives<'d>(document: &'d Document, verb: &'d str) -> impl Iterator<Item = Vec<&'d Value>> {
    let entries = document.roots().flat_map(Node::entries).filter(move |(key, _)| key.text == verb);
    entries.map(|(_, words)| words.values("*").collect())
}

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let site = |words: Vec<&Value>| {
        // A branch or a commit may stand there until the go command replaces it.
        let [path, version] = words[..] else { return None };
        version
            .text
            .trim_start_matches('v')
            .split_once('.')
            .filter(|(major, _)| major.parse::<u64>().is_ok())?;
        let site = Site::new(version, Dialect::Go)
            .named(&path.text)
            .exempt_from(Rule::BuildMetadataIgnored)
            .exempt_from(Rule::PrereleaseOrder);
        Some(site.settled_by(wrong_major(&path.text, &version.text)))
    };
    ["require", "exclude"].iter().flat_map(|verb| directives(document, verb)).filter_map(site).collect()
}

/// From v2 on, the major version is the end of a module's path.
fn wrong_major(path: &str, version: &str) -> Option<Remark> {
    let major: u64 = version.strip_prefix('v')?.split('.').next()?.parse().ok()?;
    let suffix = path
        .rsplit_once("/v")
        .and_then(|(_, number)| number.parse::<u64>().ok())
        .filter(|&number| number > 1);
    let message = match suffix {
        _ if path.starts_with("gopkg.in/") => return None,
        Some(number) if number != major => {
            format!("the path ends in /v{number}, so the go command refuses {}", quote(version))
        }
        None if major > 1 && !version.ends_with("+incompatible") => {
            format!("the go command refuses {} for a path that does not end in /v{major}", quote(version))
        }
        _ => return None,
    };
    Some(Remark::new(Rule::RefusedByTool, message))
}

/// The `go` line is a requirement from 1.21 on. Before that it only chose the language's features.
pub(super) fn supported(folder: &Path, workspace: &Workspace) -> Vec<Claim> {
    let claim = workspace.read(&folder.join("go.mod")).and_then(|source| {
        let line = source.root(Format::GoMod)?.first("go/*")?;
        line.text.split('.').nth(1)?.parse::<u32>().ok().filter(|&minor| minor >= 21)?;
        runtime::GO.at_least(Role::Supports, line, &source)
    });
    Vec::from_iter(claim)
}

/// A module that a folder replaces must not need a newer Go.
fn module(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let required: std::collections::HashSet<&str> =
        directives(document, "require").filter_map(|words| Some(&*words.first()?.text)).collect();
    let needs = directives(document, "replace").flat_map(|words| match words[..] {
        [module, .., path] if path.text.starts_with('.') && required.contains(&*module.text) => {
            let claims = supported(&manifest.folder().join(&path.text), manifest.workspace).into_iter();
            claims.map(|claim| claim.in_role(Role::Needs).by(&module.text)).collect()
        }
        _ => Vec::new(),
    });
    let own = document
        .values("go/*")
        .into_iter()
        .filter_map(|line| runtime::GO.at_least(Role::Supports, line, manifest.source));
    shared([Scope::new("the go command asks for an update of go.mod", own.chain(needs))
        .mended_by("go mod tidy")
        .with_severity(Severity::Warning)])
}

/// In go.work, `go 1.24` is no series: it is below 1.24.2.
fn work(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let own = document.values("go/*").into_iter().filter_map(|line| {
        let exact = Value::new(
            if line.text.split('.').count() == 2 { format!("{}.0", line.text) } else { line.text.clone() },
            line.span.clone(),
        );
        Some(Claim { text: line.text.clone(), ..runtime::GO.used(&exact, manifest.source)? })
    });
    let modules = directives(document, "use")
        .flatten()
        .flat_map(|path| supported(&manifest.folder().join(&path.text), manifest.workspace));
    shared([Scope::new("the go command refuses the workspace", own.chain(modules))
        .mended_by("go work use")
        .with_severity(Severity::Error)])
}
