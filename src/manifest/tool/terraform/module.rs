//! A module: the files of one folder, merged as Terraform merges them.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Declarations, FILES, Provider, features, is_local};
use crate::manifest::format::Value;
use crate::manifest::{Source, Workspace, name_of, tidy};
use crate::project::{Claim, Place, Role, Scope};
use crate::{Dialect, Options};

pub(super) const CORE: &str = "Terraform";

pub(super) struct Call {
    pub(super) source: String,
    pub(super) version: Option<String>,
    pub(super) place: Place,
    /// Where the module is, if its source is a path.
    pub(super) folder: Option<PathBuf>,
}

#[derive(Default)]
pub(super) struct Module {
    /// Their subject is [`CORE`], or a provider's source.
    pub(super) requirements: Vec<Claim>,
    pub(super) calls: BTreeMap<String, Call>,
    /// The newest feature of the language in each file.
    needs: Vec<Claim>,
}

fn is_override(source: &Source) -> bool {
    let stem = name_of(source.path()).trim_end_matches(".json").rsplit_once('.').map_or("", |(stem, _)| stem);
    stem == "override" || stem.ends_with("_override")
}

impl Module {
    pub(super) fn at(folder: &Path, workspace: &Workspace) -> Arc<Module> {
        workspace.summary(folder, |folder| Module::read(folder, workspace))
    }

    /// An override file replaces what it names, and OpenTofu reads a.tofu in place of a.tf.
    fn read(folder: &Path, workspace: &Workspace) -> Module {
        let (paths, mut module) = (workspace.list(folder), Module::default());
        let names: HashSet<&str> = paths.iter().map(|path| name_of(path)).collect();
        let read = |path: &PathBuf| {
            let (name, counterpart) = (name_of(path), name_of(path).replace(".tf", ".tofu"));
            let is_read = !name.starts_with('.') && (counterpart == name || !names.contains(&*counterpart));
            let (kind, source) =
                (FILES.iter().find(|kind| is_read && kind.takes(path))?, workspace.read(path)?);
            let document = source.parsed(kind.format).as_ref().ok()?;
            module.needs.extend(features::newest(document, &source));
            Some((Declarations::of(document), source))
        };
        let mut files: Vec<(Declarations, Arc<Source>)> = paths.iter().filter_map(read).collect();
        files.sort_by_key(|(_, source)| is_override(source));
        // OpenTofu has a history of its own, and an experiment brings a feature early.
        if files.iter().any(|(_, source)| {
            name_of(source.path()).contains(".tofu") || source.text().contains("experiments")
        }) {
            module.needs.clear();
        }

        let (mut core, mut providers) = (Vec::<(&Value, &Source)>::new(), Vec::<(&Provider, &Source)>::new());
        for (declared, source) in &files {
            if is_override(source) && !declared.core.is_empty() {
                core.clear();
            }
            core.extend(declared.core.iter().map(|range| (range, &**source)));
            for provider in &declared.providers {
                if is_override(source) && (provider.is_requirement || provider.version.is_some()) {
                    providers.retain(|(other, _)| {
                        (&other.local_name, other.is_requirement)
                            != (&provider.local_name, provider.is_requirement)
                    });
                }
                providers.push((provider, source));
            }
            for (call, address) in
                declared.calls.iter().filter_map(|call| Some((call, call.source.as_ref()?)))
            {
                let folder =
                    is_local(&address.text).then(|| tidy(&folder.join(address.text.replace('\\', "/"))));
                let version = call.version.as_ref().map(|version| version.text.clone());
                module.calls.insert(
                    call.name.clone(),
                    Call { source: address.text.clone(), version, place: source.place(address), folder },
                );
            }
        }
        module.requirements.extend(core.into_iter().map(|(range, source)| {
            source.range(Role::Requires, CORE, range, Dialect::Hashicorp, Options::new())
        }));
        let addresses: HashMap<&String, &String> = providers
            .iter()
            .filter_map(|(provider, _)| Some((&provider.local_name, provider.source.as_ref()?)))
            .collect();
        module.requirements.extend(providers.iter().filter_map(|(provider, source)| {
            let address = qualified(addresses.get(&provider.local_name).unwrap_or(&&provider.local_name));
            // A prerelease that one module names with `=` need only lie within the others' bounds.
            Some(source.range(
                Role::Requires,
                &address,
                provider.version.as_ref()?,
                Dialect::TerraformProvider,
                Options::new().include_prerelease(true),
            ))
        }));
        module
    }

    fn supports(&self) -> impl Iterator<Item = Claim> {
        self.requirements
            .iter()
            .filter(|claim| claim.subject == CORE)
            .map(|claim| claim.clone().in_role(Role::Supports))
    }

    /// `required_version` must admit no Terraform that cannot read the module.
    pub(super) fn floor(&self) -> Scope {
        Scope::new("that Terraform cannot read the module", self.supports().chain(self.needs.iter().cloned()))
            .with_severity(crate::lint::Severity::Warning)
    }
}

pub(in super::super) fn supported(folder: &Path, workspace: &Workspace) -> Vec<Claim> {
    Module::at(folder, workspace).supports().collect()
}

/// A provider's source with its namespace, and without the default registry.
pub(super) fn qualified(source: &str) -> String {
    let source = source.to_lowercase();
    let source =
        source.trim_start_matches("registry.terraform.io/").trim_start_matches("registry.opentofu.org/");
    if source.contains('/') { source.to_owned() } else { format!("hashicorp/{source}") }
}
