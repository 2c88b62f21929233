//! CycloneDX, SPDX 2 and syft's own format in JSON, which differ only in their keys. Each may stand within an
//! attestation.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufReader};

use serde::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::Format;
use super::component::{Component, Components};
use super::sink::{MOST_LEVELS, Metered, Sink};
use crate::input::Reader;

pub(super) const FORMAT: Format = Format { recognizes, read, unit: "component", lacks_sources: false };

fn recognizes(head: &str) -> bool {
    let first_key = head.strip_prefix('{').unwrap_or_default().trim_start();
    let marks = ["\"bomFormat\"", "\"spdxVersion\"", "\"SPDXRef-", "cyclonedx.org/schema", "spdx.org/rdf/3"];
    // Keys may come in any order, so these lists can fill all that is looked at.
    let lists = [
        "components",
        "artifacts",
        "dependencies",
        "vulnerabilities",
        "services",
        "compositions",
        "annotations",
        "formulation",
        "externalReferences",
        "properties",
    ];
    let is_list = |key: &&str| {
        first_key
            .strip_prefix(&format!("\"{key}\""))
            .is_some_and(|rest| rest.trim_start_matches([':', ' ', '\t', '\n']).starts_with('['))
    };
    let is_one_object = !head.contains("}\n{");
    let is_long = head.len() > super::HEAD / 2;
    head.starts_with('{')
        && (marks.iter().any(|mark| head.contains(mark))
            || lists[..2].iter().any(is_list)
            || is_long
                && is_one_object
                && (lists.iter().any(is_list) || first_key.starts_with("\"metadata\"")))
}

fn read(reader: Reader, sink: &mut Sink<'_>) -> io::Result<()> {
    let spent = Cell::new(Some(0));
    let mut json = serde_json::Deserializer::from_reader(BufReader::with_capacity(
        64 << 10,
        Metered { reader, spent: &spent },
    ));
    let mut state =
        State { sink, spent: &spent, components: Components::default(), is_sbom: false, is_syfts: false };
    let read = Level { state: &mut state, depth: 0, is_document: true }
        .deserialize(&mut json)
        .and_then(|()| json.end());
    read.map_err(|error| io::Error::other(format!("cannot read the SBOM: {error}")))?;
    if !state.is_sbom {
        return Err(io::Error::other(
            "the SBOM is neither CycloneDX nor SPDX 2; `syft convert FILE -o cyclonedx-json` may make one of it",
        ));
    }
    state.components.finish(state.sink)
}

struct State<'s, 'o> {
    sink: &'s mut Sink<'o>,
    spent: &'s Cell<Option<usize>>,
    components: Components,
    is_sbom: bool,
    is_syfts: bool,
}

/// The document, a component, or a list of those.
struct Level<'l, 's, 'o> {
    state: &'l mut State<'s, 'o>,
    depth: usize,
    is_document: bool,
}

/// One of CycloneDX's properties, or of SPDX's references.
#[derive(Deserialize)]
struct Pair {
    #[serde(alias = "referenceType")]
    name: Option<String>,
    #[serde(alias = "referenceLocator")]
    value: Option<serde_json::Value>,
}

impl<'de> DeserializeSeed<'de> for Level<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Level<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a component or a list of them")
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(Level { state: self.state, ..self })?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        if self.depth > MOST_LEVELS {
            return Err(A::Error::custom(format_args!(
                "components nest over the limit of {MOST_LEVELS} levels"
            )));
        }
        let (mut component, depth) = (Component::default(), self.depth + 1);
        self.state.spent.set(Some(0));
        while let Some(key) = entries.next_key::<String>()? {
            let mut text = || entries.next_value::<Option<String>>().map(Option::unwrap_or_default);
            match (self.is_document, &*key) {
                (true, "bomFormat" | "spdxVersion") => {
                    self.state.is_sbom = matches!(text()?.get(..6), Some("Cyclon" | "SPDX-2"))
                }
                // The subject of the SBOM is no part of the inventory, but what it holds is.
                (true, "sbom" | "predicate" | "metadata" | "component") => {
                    entries.next_value_seed(Level { state: self.state, depth, is_document: true })?
                }
                (_, "components") | (true, "packages") => {
                    entries.next_value_seed(Level { state: self.state, depth, is_document: false })?
                }
                (true, "artifacts") => {
                    (self.state.is_sbom, self.state.is_syfts) = (true, true);
                    entries.next_value_seed(Level { state: self.state, depth, is_document: false })?
                }
                // To syft, the type is the ecosystem.
                (false, "type") if self.state.is_syfts => drop(text()?),
                (false, "name") => component.name = text()?,
                (false, "version" | "versionInfo") => component.version = text()?,
                (false, "type" | "primaryPackagePurpose") => component.kind = text()?,
                (false, "purl") => component.url = text()?,
                (false, "SPDXID") => component.spdx_id(&text()?),
                (false, "sourceInfo") => component.source_info(&text()?),
                (false, "properties" | "externalRefs") => {
                    for Pair { name, value } in entries.next_value::<Option<Vec<Pair>>>()?.unwrap_or_default()
                    {
                        match (name.as_deref(), value.as_ref().and_then(|value| value.as_str())) {
                            (Some("purl"), Some(url)) if component.url.is_empty() => {
                                component.url = url.to_owned()
                            }
                            (Some(name), Some(value)) => component.property(name, value),
                            _ => {}
                        }
                    }
                }
                // What is passed over takes no memory, and may have any size.
                _ => {
                    let spent = self.state.spent.take();
                    entries.next_value::<IgnoredAny>()?;
                    self.state.spent.set(spent);
                }
            }
        }
        if self.is_document {
            Ok(())
        } else {
            self.state.components.add(component, self.state.sink).map_err(A::Error::custom)
        }
    }
}
