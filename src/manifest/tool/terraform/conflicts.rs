//! One version of Terraform, and one of each provider, must suit a module and all that it calls.
//!
//! A conflict is reported in the lowest module that brings it about: at that module's own
//! constraint if it has a part in it, and else at a call.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Declarations;
use super::module::{File, Installed, Module, Place, Requirement, files};
use crate::VersionSet;
use crate::lint::Rule;
use crate::manifest::Manifest;
use crate::manifest::format::Value;
use crate::manifest::site::Remark;
use crate::manifest::workspace::{relative, tidy};
use crate::reason::intersect::smallest_clash;
use crate::text::{printable, quote};

/// The conflicts to report in this file, each with the text that it is reported at.
pub(super) fn find(own: Declarations, manifest: &Manifest<'_>) -> Vec<(Value, Remark)> {
    if own.core.is_empty() && own.providers.is_empty() && own.calls.is_empty() {
        return Vec::new();
    }
    let (file, root) = (tidy(manifest.path), tidy(manifest.folder()));
    let mut files: Vec<Arc<File>> =
        files(&root, manifest.workspace).iter().filter(|other| other.path != file).cloned().collect();
    files.push(Arc::new(File { path: file.clone(), text: manifest.text.to_owned(), declared: own }));
    let module = Module::merge(files);

    // Each requirement, with the root's own place that brings it in and whether a lower module
    // of ours would report a conflict within that call.
    let mut subjects: BTreeMap<String, Vec<(Requirement, &Place, bool)>> = BTreeMap::new();
    let own = module.requirements.iter().map(|requirement| (requirement.clone(), &requirement.place, false));
    let installed = manifest.workspace.summary(&root, |root| Installed::read(root, manifest.workspace));
    let called = module.calls.iter().flat_map(|(name, call)| {
        let below = installed.requirements(name, call, &root, manifest.workspace);
        below.into_iter().map(move |(requirement, is_ours)| (requirement, call, is_ours))
    });
    for entry in own.chain(called) {
        subjects.entry(entry.0.subject.clone()).or_default().push(entry);
    }
    let report = |(subject, all): (String, Vec<(Requirement, &Place, bool)>)| {
        let sets: Vec<VersionSet> = all.iter().map(|(requirement, ..)| requirement.set.clone()).collect();
        let clash: Vec<_> = smallest_clash(&sets)?.into_iter().map(|at| all[at].clone()).collect();
        let (_, at, _) = clash[0];
        let is_lower_modules = clash.iter().all(|&(_, via, is_ours)| is_ours && std::ptr::eq(via, at));
        let describe = |(Requirement { place, .. }, ..): &(Requirement, &Place, bool)| {
            let file = relative(&root, &place.file);
            format!("{} ({}:{})", quote(&place.value.text), printable(&file.to_string_lossy()), place.line)
        };
        let places: Vec<String> = clash.iter().map(describe).collect();
        let message = format!("no version of {} satisfies {}", printable(&subject), places.join(" and "));
        let related = clash
            .iter()
            .map(|(other, ..)| &other.place)
            .find(|other| other.file != file)
            .map(|other| (other.file.clone(), other.line));
        (at.file == file && !is_lower_modules)
            .then(|| (at.value.clone(), Remark { related, ..Remark::new(Rule::Conflict, message) }))
    };
    subjects.into_iter().filter_map(report).collect()
}
