//! .terraform.lock.hcl. Terraform tests each locked version, and takes the `constraints` there for a hint.

use super::module::{Installed, Module, files, qualified};
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::{Document, Node};
use crate::manifest::site::Remark;
use crate::manifest::workspace::{relative, tidy};
use crate::manifest::{Manifest, Site};
use crate::text::{printable, quote};

pub(super) fn sites(document: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let (root, workspace) = (tidy(manifest.folder()), manifest.workspace);
    let module = Module::merge(files(&root, workspace).to_vec());
    let installed = workspace.summary(&root, |root| Installed::read(root, workspace));
    let called =
        module.calls.iter().flat_map(|(name, call)| installed.requirements(name, call, &root, workspace));
    let requirements: Vec<_> =
        module.requirements.iter().cloned().chain(called.map(|(requirement, _)| requirement)).collect();
    let providers = document.roots().flat_map(|root| root.blocks("provider")).flat_map(Node::entries);
    let site = |(source, block): (&crate::manifest::format::Value, Node<'_>)| {
        let (subject, locked) = (qualified(&source.text.to_lowercase()), block.attributes("version").next()?);
        let version = Dialect::TerraformProvider.parse_version(&locked.text).ok()?;
        let place = &requirements
            .iter()
            .find(|wanted| wanted.subject == subject && !wanted.set.contains(&version))?
            .place;
        let message = format!(
            "the lock file holds {version} of {}, which {} ({}:{}) refuses, so `terraform init` fails; `terraform init -upgrade` renews it",
            printable(&subject),
            quote(&place.value.text),
            printable(&relative(&root, &place.file).to_string_lossy()),
            place.line
        );
        let remark = Remark {
            related: Some((place.file.clone(), place.line)),
            ..Remark::new(Rule::StaleLock, message)
        };
        Some(Site::other(locked, Dialect::TerraformProvider, remark))
    };
    providers.filter_map(site).collect()
}
