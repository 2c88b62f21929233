//! SPDX 2 as tags and values.

use std::io;

use super::Format;
use super::component::{Component, Components};
use super::sink::{Sink, each_line};
use crate::input::Reader;

pub(super) const FORMAT: Format = Format {
    recognizes: |head| head.lines().take(200).any(|line| line.trim_start().starts_with("SPDXVersion:")),
    read,
    unit: "component",
    lacks_sources: false,
};

/// The format has no mark for its end. A cut shows only within a line or a text, or before a package's id.
fn read(reader: Reader, sink: &mut Sink<'_>) -> io::Result<()> {
    let (mut components, mut open, mut in_text, mut lacks_id) =
        (Components::default(), None::<Component>, false, false);
    each_line(reader, |number, line| {
        if in_text || line.starts_with('#') {
            in_text &= !line.contains("</text>");
            return Ok(());
        }
        let (tag, value) = line
            .split_once(':')
            .ok_or_else(|| io::Error::other(format!("line {number} of the SBOM is no tag with a value")))?;
        in_text = value.contains("<text>") && !value.contains("</text>");
        let value = value.trim().trim_start_matches("<text>").trim_end_matches("</text>");
        if matches!(tag, "PackageName" | "FileName" | "SnippetSPDXID" | "LicenseID") {
            lacks_id = tag == "PackageName";
            std::mem::replace(&mut open, lacks_id.then(Component::default))
                .map_or(Ok(()), |done| components.add(done, sink))?;
        }
        let Some(component) = &mut open else { return Ok(()) };
        match (tag, &value.split_whitespace().collect::<Vec<&str>>()[..]) {
            ("PackageName", _) => component.name = value.to_owned(),
            ("PackageVersion", _) => component.version = value.to_owned(),
            ("PrimaryPackagePurpose", _) => component.kind = value.to_owned(),
            ("PackageSourceInfo", _) => component.source_info(value),
            ("SPDXID", _) => {
                component.spdx_id(value);
                lacks_id = false;
            }
            ("ExternalRef", [_, "purl", url]) if component.url.is_empty() => {
                (component.url, lacks_id) = ((*url).to_owned(), false)
            }
            ("ExternalRef", [] | [_] | [_, _]) => {
                return Err(io::Error::other(format!("line {number} of the SBOM is cut off")));
            }
            _ => {}
        }
        Ok(())
    })?;
    if in_text || lacks_id {
        return Err(io::Error::other("the SBOM is cut off"));
    }
    open.map_or(Ok(()), |last| components.add(last, sink))?;
    components.finish(sink)
}
