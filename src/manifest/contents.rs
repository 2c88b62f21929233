//! Handing a file to each tool that reads it.

use super::format::{self, UnparsableFile};
use super::tool::TOOLS;
use super::{Manifest, Site};
use crate::Dialect;

/// What the tools make of a file.
#[derive(Default)]
pub(crate) struct Contents {
    /// From the top down.
    pub(crate) sites: Vec<Site>,
    pub(crate) unparsable: Option<UnparsableFile>,
}

/// Whether some tool reads files of this name.
pub(crate) fn is_manifest(path: &std::path::Path) -> bool {
    TOOLS.iter().flat_map(|tool| tool.iter()).any(|kind| kind.takes(path))
}

impl Manifest<'_> {
    /// The file is parsed once for each format, and only if it may hold a field of some tool's.
    pub(crate) fn contents(&self, helm_dialect: Option<Dialect>) -> Contents {
        let mut contents = Contents::default();
        let mut parsed = Vec::new();
        for kind in TOOLS.iter().flat_map(|tool| tool.iter()) {
            if !kind.takes(self.path) || !kind.may_be_in(self.text) {
                continue;
            }
            if !parsed.iter().any(|(format, _)| *format == kind.format) {
                parsed.push((kind.format, kind.format.parse(self.text)));
            }
            match parsed.iter().find(|(format, _)| *format == kind.format).map(|(_, result)| result) {
                Some(Ok(document)) => contents.sites.extend((kind.sites)(document, self)),
                Some(Err(error)) if !format::is_template(self.text) && !self.is_in_tests() => {
                    contents.unparsable = Some(error.clone())
                }
                _ => {}
            }
            if let Some(tool) = kind.needs_utf8.filter(|_| self.is_utf16) {
                let message = format!("{tool} cannot read UTF-16; save the file as UTF-8");
                contents.unparsable = Some(UnparsableFile { offset: 0, message });
            }
        }
        let sites = &mut contents.sites;
        if !sites.is_empty()
            && self.lies_under(&["bad", "broken", "error", "invalid", "malformed"])
            && self.is_in_tests()
        {
            sites.clear();
        }
        sites.retain(|site| !site.is_constraint() || !site.value.is_templated());
        sites.sort_by_key(|site| site.value.span.start);
        sites.dedup_by_key(|site| (site.value.span.clone(), site.dialect));
        for site in sites.iter_mut().filter(|site| site.is_helms) {
            site.dialect = helm_dialect.unwrap_or(site.dialect);
        }
        contents
    }
}
