//! Packer: `required_version` and `required_plugins`.

use super::FileKind;
use crate::Dialect;
use crate::manifest::format::{Document, Format, Node};
use crate::manifest::{Manifest, Site};

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["*.pkr.hcl"], &["required_"], Format::Hcl, sites).in_utf8("Packer"),
    FileKind::new(&["*.pkr.json"], &["required_"], Format::Json, sites).in_utf8("Packer"),
];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let mut values = Vec::new();
    for root in document.roots() {
        values.extend(root.attributes("packer/required_version"));
        let plugins = root.blocks("packer/required_plugins").into_iter().flat_map(Node::entries);
        values.extend(plugins.flat_map(|(_, plugin)| plugin.attributes("version")));
    }
    values.into_iter().map(|value| Site::new(value, Dialect::Hashicorp)).collect()
}
