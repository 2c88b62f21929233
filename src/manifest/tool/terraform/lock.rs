//! .terraform.lock.hcl. Terraform tests each locked version, and takes the `constraints` there for a hint.

use super::calls::requirements;
use super::module::qualified;
use crate::Dialect;
use crate::manifest::Manifest;
use crate::manifest::format::{Document, Node, Value};
use crate::manifest::tool::{Scopes, shared};
use crate::project::{Role, Scope};

pub(super) fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let required = requirements(manifest.folder(), manifest.workspace);
    let providers: Vec<_> =
        document.roots().flat_map(|root| root.blocks("provider")).flat_map(Node::entries).collect();
    // Each tool reads only the entries of its own registry, and drops the other's when it next writes the lock.
    let is_terraforms =
        providers.iter().any(|(address, _)| address.text.starts_with("registry.terraform.io/"));
    let scope = |(address, block): (&Value, Node<'_>)| {
        let (effect, remedy) = match address.text.starts_with("registry.opentofu.org/") {
            true if is_terraforms => return None,
            true => ("`tofu init` fails", "tofu init -upgrade"),
            false => ("`terraform init` fails", "terraform init -upgrade"),
        };
        let locked = manifest.source.version(
            Role::Locked,
            &qualified(&address.text),
            block.attributes("version").next()?,
            Dialect::TerraformProvider,
        );
        let wanted = required
            .iter()
            .filter(|claim| claim.subject == locked.subject)
            .map(|claim| claim.clone().via(locked.place.clone(), true).alone());
        Some(Scope::new(effect, wanted.chain([locked.clone()])).mended_by(remedy))
    };
    shared(providers.into_iter().filter_map(scope))
}
