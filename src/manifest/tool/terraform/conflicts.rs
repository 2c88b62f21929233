//! One version of Terraform, and one of each provider, must suit a module and all that it calls.
//!
//! A conflict is reported in the lowest module that brings it about: at that module's own
//! constraint if it has a part in it, and else at a call.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Declarations, FILES, is_local};
use crate::lint::Rule;
use crate::manifest::format::{Format, Value};
use crate::manifest::site::Remark;
use crate::manifest::workspace::{relative, tidy};
use crate::manifest::{Manifest, Site, Workspace, name_of};
use crate::position::Locator;
use crate::reason::intersect::smallest_clash;
use crate::text::{printable, quote};
use crate::{Dialect, VersionSet};

const CORE: &str = "Terraform";

/// A text in one of a module's files.
#[derive(Clone)]
struct Place {
    file: PathBuf,
    line: usize,
    value: Value,
}

#[derive(Clone)]
struct Requirement {
    /// [`CORE`], or a provider's source.
    subject: String,
    place: Place,
    set: VersionSet,
}

/// The files of one folder, merged.
#[derive(Default)]
struct Module {
    requirements: Vec<Requirement>,
    /// The source of each call, by its name.
    calls: BTreeMap<String, Place>,
}

/// The folders that `terraform init` gave a root's modules, by their dotted names.
struct Installed(BTreeMap<String, PathBuf>);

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
        (at.file == file && !is_lower_modules)
            .then(|| (at.value.clone(), Remark::new(Rule::Conflict, message)))
    };
    subjects.into_iter().filter_map(report).collect()
}

struct File {
    path: PathBuf,
    text: String,
    declared: Declarations,
}

/// The files of a folder that say anything about versions.
fn files(folder: &Path, workspace: &Workspace) -> Arc<Vec<Arc<File>>> {
    let read = |path: PathBuf| {
        let kind = FILES.iter().find(|kind| kind.takes(&path) && !name_of(&path).starts_with('.'))?;
        let text = workspace.read(&path).filter(|text| kind.may_be_in(text))?;
        let declared = Declarations::of(&kind.format.parse(&text).ok()?);
        Some(Arc::new(File { path, text, declared }))
    };
    workspace.summary(folder, |folder| workspace.list(folder).into_iter().filter_map(read).collect())
}

impl Module {
    /// An override file replaces what it names, and OpenTofu reads a.tofu in place of a.tf.
    fn merge(mut files: Vec<Arc<File>>) -> Module {
        let names: HashSet<String> = files.iter().map(|file| name_of(&file.path).to_owned()).collect();
        files.retain(|file| {
            let (name, twin) = (name_of(&file.path), name_of(&file.path).replace(".tf", ".tofu"));
            twin == name || !names.contains(&twin)
        });
        let is_override = |file: &File| {
            let stem =
                name_of(&file.path).trim_end_matches(".json").rsplit_once('.').map_or("", |(stem, _)| stem);
            stem == "override" || stem.ends_with("_override")
        };
        files.sort_by_key(|file| (is_override(file), file.path.clone()));

        let (mut module, mut core, mut providers) = (Module::default(), Vec::new(), Vec::new());
        for file in &files {
            let mut locator = Locator::new(&file.text);
            let mut place = |value: &Value| Place {
                file: file.path.clone(),
                line: locator.at(value.span.start).line + 1,
                value: value.clone(),
            };
            if is_override(file) && !file.declared.core.is_empty() {
                core.clear();
            }
            core.extend(file.declared.core.iter().map(&mut place));
            for provider in &file.declared.providers {
                if is_override(file) && (provider.is_requirement || provider.version.is_some()) {
                    providers.retain(|(other, _): &(&super::Provider, _)| {
                        (&other.local_name, other.is_requirement)
                            != (&provider.local_name, provider.is_requirement)
                    });
                }
                providers.push((provider, provider.version.as_ref().map(&mut place)));
            }
            let calls = file.declared.calls.iter();
            module
                .calls
                .extend(calls.filter_map(|call| Some((call.name.clone(), place(call.source.as_ref()?)))));
        }
        let sources: BTreeMap<&String, &String> = providers
            .iter()
            .filter_map(|(provider, _)| Some((&provider.local_name, provider.source.as_ref()?)))
            .collect();
        let core = core.into_iter().map(|place| (CORE.to_owned(), Dialect::Hashicorp, place));
        let providers = providers.iter().filter_map(|(provider, place)| {
            let source = sources.get(&provider.local_name).unwrap_or(&&provider.local_name).to_lowercase();
            Some((qualified(&source), Dialect::TerraformProvider, place.clone()?))
        });
        for (subject, dialect, place) in core.chain(providers) {
            // A prerelease that one module names with `=` need only lie within the others' bounds.
            let mut site = Site::new(&place.value, dialect);
            site.usage.options.include_prerelease = dialect == Dialect::TerraformProvider;
            // A constraint that is refused or empty has a finding of its own.
            module.requirements.extend(site.set().filter(|set| !set.is_empty()).map(|set| Requirement {
                subject,
                place,
                set,
            }));
        }
        module
    }
}

/// A provider's source with its namespace, and without the default registry.
fn qualified(source: &str) -> String {
    let source = source.trim_start_matches("registry.terraform.io/");
    if source.contains('/') { source.to_owned() } else { format!("hashicorp/{source}") }
}

impl Installed {
    fn read(root: &Path, workspace: &Workspace) -> Installed {
        let text = workspace.read(&root.join(".terraform/modules/modules.json")).unwrap_or_default();
        let document = Format::Json.parse(&text).unwrap_or_default();
        let modules = document.roots().flat_map(|root| root.at("Modules/*"));
        Installed(
            modules.map(|module| (module.text("Key").to_owned(), root.join(module.text("Dir")))).collect(),
        )
    }

    /// The requirements of a call's module and of those below it, each with whether all calls on the
    /// way to it are local.
    fn requirements(
        &self,
        name: &str,
        call: &Place,
        root: &Path,
        workspace: &Workspace,
    ) -> Vec<(Requirement, bool)> {
        let mut pending = vec![(name.to_owned(), call.clone(), true)];
        let (mut seen, mut found) = (HashSet::from([root.to_owned()]), Vec::new());
        while let Some((key, Place { file, value: source, .. }, is_ours)) = pending.pop() {
            let local = file
                .parent()
                .filter(|_| is_local(&source.text))
                .map(|folder| folder.join(source.text.replace('\\', "/")));
            let is_ours = is_ours && local.is_some();
            // Links could make endless paths to one folder.
            let Some(folder) = local.or_else(|| self.0.get(&key).cloned()) else { continue };
            if seen.insert(folder.canonicalize().unwrap_or_else(|_| tidy(&folder))) {
                let module =
                    workspace.summary(&folder, |folder| Module::merge(files(folder, workspace).to_vec()));
                found.extend(module.requirements.iter().map(|requirement| (requirement.clone(), is_ours)));
                pending.extend(
                    module
                        .calls
                        .iter()
                        .rev()
                        .map(|(name, call)| (format!("{key}.{name}"), call.clone(), is_ours)),
                );
            }
        }
        found
    }
}
