//! Handing a file to each tool that reads it.

use std::path::Path;
use std::sync::Arc;

use super::format::{self, Document, UnparsableFile};
use super::site::Remark;
use super::tool::{FileKind, TOOLS};
use super::{Manifest, Site, Workspace};
use crate::Dialect;
use crate::lint::Rule;
use crate::project::{Fault, Role, Scope, Wanted};
use crate::text::quote;

/// What the tools make of a file.
#[derive(Default)]
pub(crate) struct Contents {
    /// From the top down.
    pub(crate) sites: Vec<Site>,
    pub(crate) unparsable: Option<UnparsableFile>,
    /// Why semvm could not read a file that its tool may still accept, so that nothing in it was checked.
    pub(crate) unchecked: Option<UnparsableFile>,
}

fn kinds(path: &Path) -> impl Iterator<Item = &'static FileKind> {
    TOOLS.iter().flat_map(|tool| tool.iter()).filter(move |kind| kind.takes(path))
}

/// Whether some tool reads the file at this path.
pub(crate) fn is_manifest(path: &Path, workspace: &Workspace) -> bool {
    kinds(path).any(|kind| (kind.is_read)(path, workspace))
}

/// The patterns for the names of all the files that some tool reads.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    TOOLS
        .iter()
        .flat_map(|tool| tool.iter())
        .flat_map(FileKind::names)
        .copied()
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
}

/// Whether other files are likely to look at this one, so that it is worth keeping.
pub(crate) fn is_shared(path: &Path) -> bool {
    kinds(path).any(FileKind::is_shared)
}

impl Manifest<'_> {
    /// The file's constraints on what is published, from the top down.
    pub(crate) fn wanted(&self) -> Vec<Wanted> {
        let kinds = kinds(self.path).filter(|kind| kind.may_be_in(self.text));
        let mut all: Vec<Wanted> = kinds
            .filter_map(|kind| Some((kind.wanted)(self.source.parsed(kind.format).as_ref().ok()?, self)))
            .flatten()
            .collect();
        all.retain(|wanted| wanted.claim.place.file.text == self.text);
        all.sort_by_key(|wanted| wanted.claim.place.span.start);
        all.dedup_by_key(|wanted| wanted.claim.place.span.clone());
        all
    }

    /// The edit that writes another constraint in the place of one of those, with quotes where it needs them.
    pub(crate) fn replacement(&self, wanted: &Wanted, constraint: &str) -> Option<crate::text::Edit> {
        let span = &wanted.claim.place.span;
        let mut documents = kinds(self.path).filter_map(|kind| self.source.parsed(kind.format).as_ref().ok());
        let whole = documents.find_map(|document| document.texts().find(|value| value.span == *span));
        match whole {
            Some(value) => value.replacement(constraint),
            None => (self.text.get(span.clone()) == Some(&wanted.claim.text))
                .then(|| crate::text::Edit::new(span.clone(), constraint)),
        }
    }

    /// The file is parsed once for each format, and only if it may hold a field of some tool's.
    pub(crate) fn contents(&self, helm_dialect: Option<Dialect>) -> Contents {
        let (mut contents, mut scopes) = (Contents::default(), Vec::new());
        for kind in kinds(self.path)
            .filter(|kind| kind.may_be_in(self.text) && (kind.is_read)(self.path, self.workspace))
        {
            match self.source.parsed(kind.format) {
                Ok(document) => {
                    let sites = (kind.sites)(document, self);
                    contents.sites.extend(if kind.last_key_wins {
                        without_overwritten(sites, document)
                    } else {
                        sites
                    });
                    // A project that lies within a test suite is its input, and nothing installs it.
                    if self.depth_in_tests().is_none_or(|depth| depth == 0) {
                        scopes.extend((kind.scopes)(document, self));
                    }
                }
                Err(error) if !kind.may_not_parse(self.text) && !self.is_in_tests() => {
                    contents.unparsable = Some(error.clone())
                }
                Err(error) if kind.is_surely_meant(self.text) && !self.is_in_tests() => {
                    contents.unchecked = Some(error.clone())
                }
                Err(_) => {}
            }
            let message = match (kind.needs_utf8, self.source.saved) {
                (Some(tool), saved) if saved.is_utf16 => {
                    format!("{tool} cannot read UTF-16; save the file as UTF-8")
                }
                (Some(tool), saved) if saved.has_mark && kind.refuses_mark => {
                    format!("{tool} cannot read a byte order mark; save the file without one")
                }
                _ => continue,
            };
            contents.unparsable = Some(format::UnparsableFile { offset: 0, message });
        }
        let sites = &mut contents.sites;
        if !sites.is_empty() && self.is_broken_on_purpose() {
            return Contents { sites: Vec::new(), ..contents };
        }
        sites.retain(|site| !site.is_constraint() || !site.value.is_templated());
        sites.sort_by_key(|site| site.value.span.start);
        sites.dedup_by_key(|site| (site.value.span.clone(), site.dialect));
        for site in sites.iter_mut().filter(|site| site.is_helms) {
            site.dialect = helm_dialect.unwrap_or(site.dialect);
        }
        #[cfg(feature = "registries")]
        if let Some(listings) = self.workspace.listings() {
            let scope = |wanted: &Wanted| {
                Some(Arc::new(
                    wanted.scope(wanted.choose(listings.get(wanted.address.as_ref().ok()?)?).ok()?),
                ))
            };
            scopes.extend(self.wanted().iter().filter_map(scope));
        }
        self.apply(&scopes, sites);
        contents
    }

    /// Gives the sites the names and locked versions that the scopes know, and the faults that lie in this file.
    fn apply(&self, scopes: &[Arc<Scope>], sites: &mut Vec<Site>) {
        // A scope that other files share may have been made from this one's text before a fix.
        let is_here = |file: &Arc<crate::project::File>| {
            Arc::ptr_eq(file, &self.source.file) || file.path == self.source.path() && file.text == self.text
        };
        let site_at = |sites: &[Site], span: &crate::error::Span| {
            let first = sites.partition_point(|site| site.value.span.start < span.start);
            (first..sites.len())
                .take_while(|&at| sites[at].value.span.start == span.start)
                .find(|&at| sites[at].value.span == *span)
                .ok_or(first)
        };
        for scope in scopes {
            if !scope.claims.iter().any(|claim| claim.role == Role::Locked) {
                continue;
            }
            let mut locked: Vec<_> = scope
                .claims
                .iter()
                .filter(|claim| claim.role == Role::Locked && claim.version().is_some())
                .collect();
            locked.sort_by_key(|claim| &claim.subject);
            for required in
                scope.claims.iter().filter(|claim| claim.role == Role::Requires && is_here(&claim.place.file))
            {
                let held = locked[locked.partition_point(|claim| claim.subject < required.subject)..]
                    .iter()
                    .take_while(|claim| claim.subject == required.subject);
                let fits = |claim: &&&crate::project::Claim| {
                    required
                        .range()
                        .zip(claim.version())
                        .is_some_and(|(range, version)| range.matches(version))
                };
                let version = held.clone().find(fits).or(held.clone().next()).map(|claim| claim.text.clone());
                if let Ok(at) = site_at(sites, &required.place.span) {
                    sites[at].locked = sites[at].locked.take().or(version);
                }
            }
        }
        for fault in scopes.iter().flat_map(|scope| scope.faults()).filter(|fault| is_here(&fault.place.file))
        {
            let Fault { place, subject, .. } = fault;
            let at = site_at(sites, &place.span).unwrap_or_else(|at| {
                let value = format::Value::new(&self.text[place.span.clone()], place.span.clone());
                sites.insert(at, Site { role: super::site::Role::Other, ..Site::new(&value, fault.dialect) });
                at
            });
            sites[at].add_fault(subject, Remark::of(fault));
        }
    }
}

/// Drops the sites under a key that is written again further on, and remarks on that key.
fn without_overwritten(mut sites: Vec<Site>, document: &Document) -> Vec<Site> {
    for (first, end, again) in document.maps().flat_map(|map| map.repeated_keys()) {
        let is_lost = |site: &Site| (first.span.end..end).contains(&site.value.span.start);
        if let Some(dialect) = sites.iter().find(|site| is_lost(site)).map(|site| site.dialect) {
            let instead = again.value().map_or(String::new(), |value| format!(", as {}", quote(&value.text)));
            let message = format!(
                "{} is written again below{instead}, so the tool ignores this one",
                quote(&first.text)
            );
            sites.retain(|site| !is_lost(site));
            sites.push(
                Site::other(first, dialect, Remark::new(Rule::DuplicateKey, message)).named(&first.text),
            );
        }
    }
    sites
}
