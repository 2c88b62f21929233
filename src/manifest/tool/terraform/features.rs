//! The features of Terraform's language, each with its first release, and the floor that they need.

use crate::Version;
use crate::error::Span;
use crate::manifest::format::{Document, Node};

/// Blocks and attributes, where `*` is any label.
#[rustfmt::skip]
const STRUCTURES: [(&str, &str); 25] = [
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
const FUNCTIONS: [(&str, &str); 21] = [
    ("try", "0.12.20"), ("can", "0.12.20"), ("sum", "0.13"), ("alltrue", "0.14"), ("anytrue", "0.14"),
    ("textencodebase64", "0.14"), ("textdecodebase64", "0.14"), ("one", "0.15"), ("sensitive", "0.15"),
    ("nonsensitive", "0.15"), ("optional", "1.3"), ("startswith", "1.3"), ("endswith", "1.3"), ("timecmp", "1.3"),
    ("strcontains", "1.5"), ("plantimestamp", "1.5"), ("issensitive", "1.8"), (PROVIDERS, "1.8"),
    ("templatestring", "1.9"), ("ephemeralasnull", "1.10"), ("convert", "1.15"),
];

/// A provider's own functions start so.
const PROVIDERS: &str = "provider::";

/// A place where a file uses a feature.
#[derive(Clone)]
pub(super) struct Use {
    pub(super) name: String,
    /// The first release, as people write it and as it ranks.
    pub(super) since: (&'static str, Version),
    pub(super) span: Span,
}

fn keys<'d>(root: Node<'d>, path: &str) -> Vec<(&'d crate::manifest::format::Value, Node<'d>)> {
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
pub(super) fn newest(document: &Document, text: &str) -> Option<Use> {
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
    let each = uses.into_iter().filter_map(|(name, since, span)| {
        Some(Use { name, since: (since, crate::Dialect::Hashicorp.parse_version(since).ok()?), span })
    });
    each.rev().max_by(|a, b| a.since.1.cmp(&b.since.1))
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
