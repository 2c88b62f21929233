//! pipenv: Pipfile and Pipfile.lock.

use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::tool::requirement::normalized;
use crate::manifest::tool::{Scopes, shared};
use crate::manifest::{Manifest, Site};
use crate::project::{Role, Scope};
use crate::{Dialect, Options};

/// Each table, and its name in the lock.
const TABLES: [(&str, &str); 2] = [("packages", "default"), ("dev-packages", "develop")];

fn ranges<'d>(
    document: &'d Document,
    table: &'d str,
) -> impl Iterator<Item = (&'d Value, &'d Value, Node<'d>)> {
    let fields = document.roots().flat_map(move |root| root.fields(table));
    fields.filter_map(|(name, node)| Some((name, node.value().or(node.first("version"))?, node)))
}

pub(super) fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let all = TABLES.iter().flat_map(|(table, _)| ranges(document, table));
    // A string may go on with extras or a marker.
    let is_plain =
        |range: &Value| !["", "*"].contains(&&*range.text) && !range.text.contains([';', '[', ':', '/']);
    all.filter(|(_, range, _)| is_plain(range))
        .map(|(name, range, _)| Site::new(range, Dialect::Pypi).named(&name.text))
        .collect()
}

pub(super) fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let Some(lock) = manifest.beside("Pipfile.lock") else { return Vec::new() };
    let scope = |(table, section): (&str, &str)| {
        let held: std::collections::HashMap<String, Node<'_>> = lock
            .root(Format::Json)?
            .fields(section)
            .into_iter()
            .map(|(name, entry)| (normalized(&name.text), entry))
            .collect();
        let claims = ranges(document, table).filter(|(.., node)| node.value().is_some()).flat_map(
            |(name, range, _)| {
                let name = normalized(name.text.split('[').next().unwrap_or_default());
                let claim = manifest.source.range(
                    Role::Requires,
                    &name,
                    range,
                    Dialect::Pypi,
                    Options::new().include_prerelease(true),
                );
                let pin = held.get(&name).map(|entry| {
                    entry
                        .first("version")
                        .map_or(Value::new("", 0..0), |pin| pin.part(pin.text.trim_start_matches('=')))
                });
                // Older releases of pipenv lock none of their own tools.
                let is_left_out = pin.is_none() && ["pip", "setuptools", "wheel"].contains(&&*name);
                if is_left_out { Vec::new() } else { lock.held(&claim, &pin, Dialect::Pypi) }
            },
        );
        Some(Scope::new("`pipenv install --deploy` fails", claims).mended_by("pipenv lock"))
    };
    shared(TABLES.into_iter().filter_map(scope))
}
