//! CycloneDX in XML.

use std::cell::Cell;
use std::io::{self, BufReader};

use quick_xml::events::{BytesStart, Event};

use super::Format;
use super::component::{Component, Components};
use super::sink::{MOST_LEVELS, Metered, Sink};
use crate::input::Reader;

pub(super) const FORMAT: Format = Format {
    recognizes: |head| head.starts_with('<') && head.contains("cyclonedx.org/schema/bom"),
    read,
    unit: "component",
    lacks_sources: false,
};

/// Whether this path of elements ends at a component of the inventory, as none among the tools or in a
/// pedigree does.
fn is_listed(path: &[String]) -> bool {
    let names: Vec<&str> = path.iter().skip(1).map(String::as_str).collect();
    let names = names.strip_prefix(&["metadata", "component"]).unwrap_or(&names);
    !names.is_empty() && names.chunks(2).all(|pair| pair == ["components", "component"])
}

fn attribute(element: &BytesStart<'_>, name: &str) -> String {
    element.try_get_attribute(name).ok().flatten().map(|found| found.value.into_owned()).unwrap_or_default()
}

fn read(reader: Reader, sink: &mut Sink<'_>) -> io::Result<()> {
    let spent = Cell::new(Some(0));
    let mut xml =
        quick_xml::Reader::from_reader(BufReader::with_capacity(64 << 10, Metered { reader, spent: &spent }));
    xml.config_mut().expand_empty_elements = true;
    let (mut components, mut open, mut path) =
        (Components::default(), Vec::<Component>::new(), Vec::<String>::new());
    let (mut buffer, mut text, mut property, mut has_root) =
        (Vec::new(), String::new(), String::new(), false);
    loop {
        buffer.clear();
        let at = xml.buffer_position();
        let refuse = |cause: &dyn std::fmt::Display| {
            io::Error::other(format!("cannot read the SBOM at byte {at}: {cause}"))
        };
        match xml.read_event_into(&mut buffer).map_err(|error| refuse(&error))? {
            Event::Start(_) if path.len() > 2 * MOST_LEVELS + 8 => {
                return Err(refuse(&format_args!("components nest over the limit of {MOST_LEVELS} levels")));
            }
            Event::Start(element) => {
                path.push(element.local_name().into_inner().to_owned());
                match path[path.len() - 1].as_str() {
                    "component" if is_listed(&path) => {
                        let mut component = Component::default();
                        component.kind = attribute(&element, "type");
                        open.push(component);
                    }
                    "property" => property = attribute(&element, "name"),
                    _ => {}
                }
                (has_root, text) = (true, String::new());
                spent.set(Some(0));
            }
            Event::Text(piece) => text.push_str(&piece),
            Event::CData(piece) => text.push_str(&piece),
            Event::GeneralRef(name) => {
                match (name.resolve_char_ref(), quick_xml::escape::resolve_predefined_entity(&name)) {
                    (Ok(Some(character)), _) => text.push(character),
                    (_, Some(piece)) => text.push_str(piece),
                    _ => return Err(refuse(&"an entity is not defined")),
                }
            }
            Event::End(_) => {
                let (name, value) =
                    (path.pop().unwrap_or_default(), std::mem::take(&mut text).trim().to_owned());
                let within = |steps: usize| is_listed(&path[..path.len().saturating_sub(steps)]);
                match (name.as_str(), open.last_mut()) {
                    ("name", Some(component)) if within(0) => component.name = value,
                    ("version", Some(component)) if within(0) => component.version = value,
                    ("purl", Some(component)) if within(0) => component.url = value,
                    ("property", Some(component)) if within(1) => component.property(&property, &value),
                    ("component", Some(_))
                        if is_listed(&[&path[..], std::slice::from_ref(&name)].concat()) =>
                    {
                        components.add(open.pop().unwrap_or_default(), sink)?;
                    }
                    _ => {}
                }
            }
            Event::Eof if has_root && path.is_empty() => return components.finish(sink),
            Event::Eof => return Err(refuse(&"it is cut off")),
            _ => {}
        }
    }
}
