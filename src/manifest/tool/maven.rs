//! Maven: the dependencies and the parent in pom.xml.

use super::{FileKind, Scopes, shared};
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::{Manifest, Site};
use crate::project::{Claim, Role, Scope};
use crate::{Dialect, Options};

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(&["pom.xml"], &[], Format::Xml, sites).with_scopes(parent)];

fn name(node: Node<'_>) -> String {
    format!("{}:{}", node.text("groupId"), node.text("artifactId"))
}

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let lists = document.maps().flat_map(Node::entries).filter(|(tag, _)| tag.text == "dependencies");
    let site = |dependency: Node<'_>| {
        // A version that is just a property is checked where that is set.
        let version = dependency.first("version")?;
        let property = version.text.strip_prefix("${").and_then(|rest| rest.strip_suffix('}'));
        let set =
            property.and_then(|property| document.roots().next()?.get("properties")?.get(property)?.value());
        Some(Site::new(set.unwrap_or(version), Dialect::Maven).named(&name(dependency)))
            .filter(|site| !site.value.text.is_empty())
    };
    // A profile's `jdk` is a prefix, unless it starts as a range.
    let profiles = document
        .roots()
        .flat_map(|root| root.values("profiles/*/activation/jdk"))
        .filter(|jdk| jdk.text.starts_with(['[', '(']));
    lists
        .flat_map(|(_, list)| list.children())
        .filter_map(site)
        .chain(profiles.map(|jdk| Site::new(jdk, Dialect::Maven).named("JDK")))
        .collect()
}

/// Maven takes the parent in the folder above only if that has the very version.
fn parent(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let scope = || {
        let parent = document.roots().next()?.get("parent")?;
        let path = parent.get("relativePath").map_or(Some(".."), |path| Some(&*path.value()?.text))?;
        let file = manifest.beside(path).or_else(|| manifest.beside(format!("{path}/pom.xml")))?;
        let above =
            file.root(Format::Xml).filter(|above| above.text("artifactId") == parent.text("artifactId"))?;
        let (wanted, actual) =
            (parent.first("version")?, above.first("version").or(above.first("parent/version"))?);
        let exact = Value::new(format!("[{}]", wanted.text), wanted.span.clone());
        let required =
            manifest.source.range(Role::Requires, &name(parent), &exact, Dialect::Maven, Options::new());
        let claims = [
            Claim { text: wanted.text.clone(), ..required },
            file.version(Role::Local, &name(parent), actual, Dialect::Maven),
        ];
        let scope = Scope::new("Maven looks for the parent in a repository", claims)
            .with_severity(crate::lint::Severity::Warning);
        (!wanted.is_templated() && !actual.is_templated()).then_some(scope)
    };
    shared(scope())
}
