//! conda: environment files, and the recipes of conda-build and rattler-build.

use super::{FileKind, Scopes, YAML, match_spec, requirement, shared};
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site, name_of};
use crate::project::{Role, Scope};
use crate::text::quote;

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(YAML, &["dependencies:"], Format::Yaml, environment).with_scopes(scopes).lenient(),
    FileKind::new(&["meta.yaml"], &["requirements:"], Format::Recipe, conda_build).lenient(),
    FileKind::new(&["recipe.yaml"], &["requirements:"], Format::Recipe, rattler_build).lenient(),
];

/// The texts at a path, if the file is an environment's.
fn entries<'d>(document: &'d Document, manifest: &Manifest<'_>, path: &str) -> Vec<&'d Value> {
    let is_named = ["environment", "conda"].iter().any(|word| name_of(manifest.path).contains(word));
    let roots = document.roots().filter(|root| is_named || root.get("channels").is_some());
    roots
        .filter(|root| root.get("dependencies").is_some_and(Node::is_list))
        .flat_map(|root| root.values(path))
        .collect()
}

/// conda writes these into a requirements file, where options may follow.
fn for_pip(document: &Document, manifest: &Manifest<'_>) -> Vec<Value> {
    let without_options = |entry: &Value| entry.part(entry.text.split(" --").next().unwrap_or(&entry.text));
    entries(document, manifest, "dependencies/*/pip/*").into_iter().map(without_options).collect()
}

fn environment(document: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let own = entries(document, manifest, "dependencies/*").into_iter().filter_map(match_spec::site);
    own.chain(for_pip(document, manifest).iter().flat_map(requirement::sites)).collect()
}

fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    // Other tools read selectors in comments, such as `# [win]`, by which entries exclude each other.
    if manifest.text.contains("# [") {
        return Vec::new();
    }
    let sites = entries(document, manifest, "dependencies/*").into_iter().filter_map(match_spec::site);
    let own = sites.filter_map(|site| Some(site.claim(Role::Requires, site.name.as_ref()?, manifest.source)));
    let pip = for_pip(document, manifest)
        .into_iter()
        .filter_map(|entry| requirement::claim(&entry, manifest.source));
    shared([Scope::new("conda cannot solve the environment", own), Scope::new("pip refuses the list", pip)])
}

/// Each requirement of a recipe, with the name of its list. A selector may leave a key there twice.
fn requirements(document: &Document) -> Vec<(&str, &Value)> {
    let lists = ["build", "host", "run", "run_constrained", "run_constraints", "requires"];
    let sections = document
        .maps()
        .flat_map(Node::entries)
        .filter(|(key, _)| key.text == "requirements" || key.text == "test");
    let lists =
        sections.flat_map(|(_, section)| section.entries()).filter(|(key, _)| lists.contains(&&*key.text));
    let paths = ["*", "*/then", "*/then/*", "*/else", "*/else/*"];
    lists
        .flat_map(|(key, list)| {
            paths.into_iter().flat_map(move |path| list.values(path)).map(|item| (&*key.text, item))
        })
        .collect()
}

fn conda_build(document: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let site = |(list, item): (&str, &Value)| {
        spaced_operator(item)
            .filter(|_| ["build", "host", "run"].contains(&list))
            .or_else(|| match_spec::site(item))
    };
    requirements(document)
        .into_iter()
        .filter(|(_, item)| is_literal(item, manifest))
        .filter_map(site)
        .collect()
}

fn is_literal(item: &Value, manifest: &Manifest<'_>) -> bool {
    !manifest.text[item.span.clone()].contains(['{', '$'])
}

/// rattler-build reads strictly, and takes a bare version only before a build string.
fn rattler_build(document: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let site = |(_, item): (&str, &Value)| {
        let site = match_spec::site(item)?;
        let text = &site.value.text;
        let is_bare = item.text.ends_with(&format!(" {text}"))
            && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let message = format!("rattler-build refuses a bare version; write `=={text}` or `{text}.*`");
        let remark =
            is_bare.then(|| Remark::new(Rule::RefusedByTool, message).fixed_by(format!("{text}.*"), false));
        Some(site.settled_by(remark))
    };
    requirements(document)
        .into_iter()
        .filter(|(_, item)| is_literal(item, manifest))
        .filter_map(site)
        .collect()
}

/// conda-build splits at spaces, and looks at the second word before conda does.
fn spaced_operator(item: &Value) -> Option<Site> {
    let mut words = item.text.split_whitespace().skip(1);
    let (operator, version) = words
        .next()
        .filter(|word| ["<", "<=", "=", "==", "!=", ">", ">="].contains(word))
        .zip(words.next())?;
    let [operator, version] = [operator, version].map(|word| Value::within(&item.text, word));
    let value = item.part(&item.text[operator.span.start..version.span.end]);
    let message =
        format!("conda-build stops with `bad character`, since a space follows {}", quote(&operator.text));
    Some(Site::other(
        &value,
        Dialect::Conda,
        Remark::new(Rule::RefusedByTool, message).fixed_by(operator.text + &version.text, true),
    ))
}
