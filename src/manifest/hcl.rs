//! Terraform files, from hcl-edit's tree.

use hcl_edit::Span as _;
use hcl_edit::expr::{Expression, ObjectKey};
use hcl_edit::structure::Body;

use super::{Site, UnparsableFile, Value};
use crate::Dialect;

pub(super) fn sites(text: &str) -> Result<Vec<Site>, UnparsableFile> {
    let body = hcl_edit::parser::parse_body(text)
        .map_err(|error| UnparsableFile::new("HCL", error.location().offset(), error.message()))?;
    let mut found: Vec<(Option<&Expression>, Dialect)> = Vec::new();
    for block in body.blocks() {
        match block.ident.as_str() {
            "module" => found.push((attribute(&block.body, "version"), Dialect::Hashicorp)),
            "provider" => found.push((attribute(&block.body, "version"), Dialect::TerraformProvider)),
            "terraform" => {
                found.push((attribute(&block.body, "required_version"), Dialect::Hashicorp));
                let providers = block
                    .body
                    .get_blocks("required_providers")
                    .flat_map(|providers| providers.body.attributes());
                found.extend(
                    providers.map(|provider| (provider_version(&provider.value), Dialect::TerraformProvider)),
                );
            }
            _ => {}
        }
    }
    let site = |(expression, dialect): (Option<&Expression>, Dialect)| {
        Some(Site::new(Value::quoted(expression?.as_str()?, text, expression?.span()?), dialect))
    };
    Ok(found.into_iter().filter_map(site).collect())
}

fn attribute<'b>(body: &'b Body, name: &str) -> Option<&'b Expression> {
    body.get_attribute(name).map(|attribute| &attribute.value)
}

/// A provider is `{ source = "...", version = "..." }`, or in the older form just the constraint.
fn provider_version(provider: &Expression) -> Option<&Expression> {
    let Some(object) = provider.as_object() else { return Some(provider) };
    let is_version = |key: &ObjectKey| match key {
        ObjectKey::Ident(name) => name.as_str() == "version",
        ObjectKey::Expression(name) => name.as_str() == Some("version"),
    };
    object.iter().find(|(key, _)| is_version(key)).map(|(_, value)| value.expr())
}
