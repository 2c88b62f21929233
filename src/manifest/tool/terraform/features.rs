//! The features of Terraform's language, each with its first release, and the floor that they need.

use super::module::CORE;
use crate::error::Span;
use crate::manifest::Source;
use crate::manifest::format::{Document, Node, Value};
use crate::project::{Claim, Role};
use crate::{Dialect, Options};

/// Blocks and attributes, where `*` is any label.
#[rustfmt::skip]
const STRUCTURES: [(&str, &str); 26] = [
    ("terraform/required_providers/*/source", "0.12.26"),
    ("module/*/count", "0.13"), ("module/*/for_each", "0.13"), ("module/*/depends_on", "0.13"),
    ("variable/*/validation", "0.13"), ("variable/*/sensitive", "0.14"),
    ("terraform/required_providers/*/configuration_aliases", "0.15"),
    ("moved", "1.1"), ("terraform/cloud", "1.1"), ("variable/*/nullable", "1.1"),
    ("resource/*/*/lifecycle/precondition", "1.2"), ("resource/*/*/lifecycle/postcondition", "1.2"),
    ("data/*/*/lifecycle/precondition", "1.2"), ("data/*/*/lifecycle/postcondition", "1.2"),
    ("output/*/precondition", "1.2"), ("resource/*/*/lifecycle/replace_triggered_by", "1.2"),
    ("resource/terraform_data", "1.4"), ("import", "1.5"), ("check", "1.5"),
    ("removed", "1.7"), ("import/for_each", "1.7"),
    ("ephemeral", "1.10"), ("variable/*/ephemeral", "1.10"), ("output/*/ephemeral", "1.10"),
    ("import/identity", "1.12"), ("action", "1.14"),
];

#[rustfmt::skip]
const FUNCTIONS: [(&str, &str); 40] = [
    ("range", "0.12.2"), ("uuidv5", "0.12.2"), ("yamldecode", "0.12.2"), ("yamlencode", "0.12.2"), ("abspath", "0.12.4"),
    ("regex", "0.12.7"), ("regexall", "0.12.7"), ("fileset", "0.12.8"), ("parseint", "0.12.10"), ("cidrsubnets", "0.12.10"),
    ("trim", "0.12.17"), ("trimprefix", "0.12.17"), ("trimsuffix", "0.12.17"), ("setsubtract", "0.12.21"),
    ("templatefile", "0.12"), ("formatdate", "0.12"), ("jsondecode", "0.12"), ("csvdecode", "0.12"), ("setproduct", "0.12"),
    ("try", "0.12.20"), ("can", "0.12.20"), ("sum", "0.13"), ("alltrue", "0.14"), ("anytrue", "0.14"),
    ("textencodebase64", "0.14"), ("textdecodebase64", "0.14"), ("one", "0.15"), ("sensitive", "0.15"),
    ("nonsensitive", "0.15"), ("optional", "1.3"), ("startswith", "1.3"), ("endswith", "1.3"), ("timecmp", "1.3"),
    ("strcontains", "1.5"), ("plantimestamp", "1.5"), ("issensitive", "1.8"), (PROVIDERS, "1.8"),
    ("templatestring", "1.9"), ("ephemeralasnull", "1.10"), ("convert", "1.15"),
];

/// A provider's own functions start so.
const PROVIDERS: &str = "provider::";

fn keys<'d>(root: Node<'d>, path: &str) -> Vec<(&'d Value, Node<'d>)> {
    let mut steps = path.split('/');
    let first = steps.next().unwrap_or_default();
    let named = |node: Node<'d>, step: &str| {
        node.entries().into_iter().filter(|(key, _)| step == "*" || key.text == step).collect::<Vec<_>>()
    };
    steps.fold(named(root, first), |found, step| {
        found.into_iter().flat_map(|(_, node)| named(node, step)).collect()
    })
}

/// The newest feature that a file uses.
pub(super) fn newest(document: &Document, source: &Source) -> Option<Claim> {
    let text = source.text();
    let mut uses: Vec<(String, &str, Span)> = Vec::new();
    for root in document.roots() {
        for (path, since) in STRUCTURES
            .iter()
            .filter(|(path, _)| path.rsplit('/').next().is_some_and(|word| text.contains(word)))
        {
            uses.extend(
                keys(root, path)
                    .first()
                    .map(|(key, _)| (format!("`{}`", key.text), *since, key.span.clone())),
            );
        }
        for (name, variable) in keys(root, "variable/*") {
            let conditions = variable.blocks("validation/condition").into_iter().filter_map(Node::code);
            let mut wider = conditions.filter(|code| names_another(&text[code.clone()], &name.text));
            uses.extend(
                wider.next().map(|code| ("a validation that names another object".to_owned(), "1.9", code)),
            );
        }
    }

    for call in &document.calls {
        let name = &text[call.clone()];
        let known = FUNCTIONS
            .iter()
            .find(|(known, _)| *known == name || *known == PROVIDERS && name.starts_with(known));
        uses.extend(known.map(|(_, since)| (format!("`{name}()`"), *since, call.clone())));
    }
    let (name, since, span) =
        uses.into_iter().rev().max_by_key(|(_, since, _)| Dialect::Hashicorp.parse_version(since).ok())?;
    Some(
        source
            .range(
                Role::Needs,
                CORE,
                &Value::new(format!(">= {since}"), span),
                Dialect::Hashicorp,
                Options::new(),
            )
            .by(name),
    )
}

/// Whether an expression refers to a local value or to a variable other than `own`, outside its strings.
fn names_another(code: &str, own: &str) -> bool {
    let outside = code.lines().flat_map(|line| line.split('#').next().unwrap_or(line).split('"').step_by(2));
    let mut words = outside.flat_map(|part| part.split(|c: char| !c.is_alphanumeric() && !"_-.".contains(c)));
    words.any(|word| {
        word.starts_with("local.")
            || word.strip_prefix("var.").is_some_and(|rest| rest.split('.').next() != Some(own))
    })
}
