//! Where Terraform and OpenTofu look for providers and modules.

use super::module::{Module, qualified};
use super::{Call, Declarations, calls};
use crate::manifest::format::{Document, Format, Node};
use crate::manifest::{Manifest, name_of};
use crate::project::{Address, Claim, Picker, Protocol, Tags, Wanted};
use crate::{Constraint, Dialect, Options};

pub(super) fn wanted(document: &Document, manifest: &Manifest<'_>) -> Vec<Wanted> {
    let (folder, workspace, lock) =
        (manifest.folder(), manifest.workspace, manifest.beside(".terraform.lock.hcl"));
    let is_tofu = workspace.list(folder).iter().any(|path| name_of(path).contains(".tofu"))
        || lock.as_ref().is_some_and(|lock| {
            lock.text().contains("registry.opentofu.org/") && !lock.text().contains("registry.terraform.io/")
        });
    let (tool, host) =
        if is_tofu { ("OpenTofu", "registry.opentofu.org") } else { ("Terraform", "registry.terraform.io") };
    let held: Vec<_> = lock
        .iter()
        .filter_map(|lock| lock.root(Format::Hcl))
        .flat_map(|root| root.blocks("provider"))
        .flat_map(Node::entries)
        .collect();
    let (module, all) = (
        Module::at(folder, workspace),
        workspace.summary(folder, |folder| calls::requirements(folder, workspace)),
    );
    let own = module
        .requirements
        .iter()
        .filter(|claim| claim.subject.contains('/') && claim.place.file.path == manifest.source.path());
    let provider = |claim: &Claim| {
        let range = crate::manifest::format::Value::new(&claim.text, claim.place.span.clone());
        let others = all.iter().filter(|other| other.subject == claim.subject && other.place != claim.place);
        let locked = held
            .iter()
            .find(|(address, _)| qualified(&address.text) == claim.subject)
            .and_then(|(_, block)| block.attributes("version").next());
        let address = Address::terraform(Protocol::Provider, &claim.subject, host);
        Wanted {
            others: others
                .filter_map(|other| {
                    Constraint::with_options(
                        &other.text,
                        Dialect::TerraformProvider,
                        Options::new().bug_compatible(true),
                    )
                    .ok()
                })
                .collect(),
            locked: locked.map(|version| version.text.clone()),
            ..manifest.wants(
                &claim.subject,
                &range,
                Dialect::TerraformProvider,
                address,
                Picker::of(tool, Tags::Any),
            )
        }
    };
    let called = |call: &Call| {
        let source = call.source.as_ref()?;
        let Some((url, query)) = source.text.split_once("?") else {
            let (name, picker) = (
                source.text.split("//").next()?,
                Picker { needs_named_prerelease: true, ..Picker::of(tool, Tags::Any) },
            );
            return Some(manifest.wants(
                name,
                call.version.as_ref()?,
                Dialect::Hashicorp,
                Address::terraform(Protocol::Module, name, host),
                picker,
            ));
        };
        // In `git::https://host/repository//folder?ref=v1.2.0`, a `ref` that is no whole version may be a branch.
        let tag = query
            .split('&')
            .find_map(|pair| pair.strip_prefix("ref="))
            .filter(|tag| tag.matches('.').count() > 1 && Dialect::Hashicorp.parse_version(tag).is_ok())?;
        let url = if url.starts_with("github.com/") {
            format!("https://{url}")
        } else {
            url.trim_start_matches("git::").to_owned()
        };
        let repository = url.match_indices("//").nth(1).map_or(&*url, |(end, _)| &url[..end]);
        let picker = Picker { pins: Some(Tags::Any), ..Picker::of(tool, Tags::Any) };
        Some(manifest.wants(
            &call.name,
            &source.part(tag),
            Dialect::Hashicorp,
            Address::git(repository),
            picker,
        ))
    };
    own.map(provider).chain(Declarations::of(document).calls.iter().filter_map(called)).collect()
}
