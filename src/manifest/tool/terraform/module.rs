//! A module's files merged, and the requirements of the modules that it calls.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Declarations, FILES, is_local};
use crate::manifest::format::{Format, Value};
use crate::manifest::workspace::tidy;
use crate::manifest::{Site, Workspace, name_of};
use crate::position::Locator;
use crate::{Dialect, VersionSet};

const CORE: &str = "Terraform";

/// A text in one of a module's files.
#[derive(Clone)]
pub(super) struct Place {
    pub(super) file: PathBuf,
    pub(super) line: usize,
    pub(super) value: Value,
}

#[derive(Clone)]
pub(super) struct Requirement {
    /// [`CORE`], or a provider's source.
    pub(super) subject: String,
    pub(super) place: Place,
    pub(super) set: VersionSet,
}

/// The files of one folder, merged.
#[derive(Default)]
pub(super) struct Module {
    pub(super) requirements: Vec<Requirement>,
    /// The source of each call, by its name.
    pub(super) calls: BTreeMap<String, Place>,
}

/// The folders that `terraform init` gave a root's modules, by their dotted names.
pub(super) struct Installed(HashMap<String, PathBuf>);

pub(super) struct File {
    pub(super) path: PathBuf,
    pub(super) text: String,
    pub(super) declared: Declarations,
}

/// The files of the module in a folder.
pub(super) fn files(folder: &Path, workspace: &Workspace) -> Arc<Vec<Arc<File>>> {
    let read = |path: PathBuf| {
        let kind = FILES.iter().find(|kind| kind.takes(&path) && !name_of(&path).starts_with('.'))?;
        let text = workspace.read(&path)?;
        let declared = Declarations::of(&kind.format.parse(&text).ok()?, &text);
        Some(Arc::new(File { path, text, declared }))
    };
    workspace.summary(folder, |folder| workspace.list(folder).into_iter().filter_map(read).collect())
}

impl Module {
    /// An override file replaces what it names, and OpenTofu reads a.tofu in place of a.tf.
    pub(super) fn merge(mut files: Vec<Arc<File>>) -> Module {
        let names: HashSet<String> = files.iter().map(|file| name_of(&file.path).to_owned()).collect();
        files.retain(|file| {
            let (name, counterpart) = (name_of(&file.path), name_of(&file.path).replace(".tf", ".tofu"));
            counterpart == name || !names.contains(&counterpart)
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
        let sources: HashMap<&String, &String> = providers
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
pub(super) fn qualified(source: &str) -> String {
    let source =
        source.trim_start_matches("registry.terraform.io/").trim_start_matches("registry.opentofu.org/");
    if source.contains('/') { source.to_owned() } else { format!("hashicorp/{source}") }
}

impl Installed {
    pub(super) fn read(root: &Path, workspace: &Workspace) -> Installed {
        let text = workspace.read(&root.join(".terraform/modules/modules.json")).unwrap_or_default();
        let document = Format::Json.parse(&text).unwrap_or_default();
        let modules = document.roots().flat_map(|root| root.at("Modules/*"));
        Installed(
            modules.map(|module| (module.text("Key").to_owned(), root.join(module.text("Dir")))).collect(),
        )
    }

    /// The requirements of a call's module and of those below it, each with whether all calls on the
    /// way to it are local.
    pub(super) fn requirements(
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
