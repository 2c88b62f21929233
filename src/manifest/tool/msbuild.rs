//! NuGet: the package references of MSBuild's projects, and central package management.

use super::FileKind;
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site};
use crate::text::quote;

const NAMES: &[&str] = &["*.csproj", "*.fsproj", "*.vbproj", "*.props", "*.targets"];
const ITEMS: &[&str] = &["PackageReference", "PackageVersion", "GlobalPackageReference"];

pub(super) const FILES: &[FileKind] = &[FileKind::new(NAMES, ITEMS, Format::Xml, sites)];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    for (_, group) in document.maps().flat_map(Node::entries).filter(|(tag, _)| tag.text == "ItemGroup") {
        let mut seen = std::collections::HashMap::new();
        for (tag, item) in group.entries().into_iter().filter(|(tag, _)| ITEMS.contains(&&*tag.text)) {
            let version = ["Version", "version", "VersionOverride"].iter().find_map(|key| item.first(key));
            let Some(version) =
                version.filter(|version| !version.text.is_empty() && !version.text.contains(['@', '%']))
            else {
                continue;
            };
            let name = item.first("Include").or(item.first("Update")).map_or("", |name| &name.text);
            let is_plain = item.get("Include").is_some() && item.get("Condition").is_none();
            let earlier = is_plain.then(|| seen.insert((&tag.text, name.to_lowercase()), version)).flatten();
            let remark = earlier.map(|earlier| {
                let message = format!(
                    "{} is listed above too, as {}, and NuGet takes just one of them",
                    quote(name),
                    quote(&earlier.text)
                );
                Remark::new(Rule::DuplicateKey, message)
            });
            sites.push(
                Site::new(version, Dialect::NuGet)
                    .named(name)
                    .exempt_from(Rule::PrereleaseOrder)
                    .with(remark),
            );
        }
    }
    sites
}
