//! Templates that compare a version with `ge` and its like, as text or as a number.
//!
//! The cluster's `Minor` is a string, and EKS and GKE have reported it as `29+`.

use std::collections::HashMap;

use super::{clusters, templates};
use crate::Dialect;
use crate::lint::{Rule, Severity};
use crate::manifest::format::template::{Action, actions};
use crate::manifest::format::{Document, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site};

/// Each function, and the operator that says the same.
const TESTS: [(&str, &str); 6] =
    [("ge", ">="), ("gt", ">"), ("le", "<="), ("lt", "<"), ("eq", "="), ("ne", "!=")];

/// An expression is followed for this many tokens.
const MOST_TOKENS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Operand {
    /// The minor as the cluster reports it, alone or after the major.
    Minor,
    /// The same through `int`.
    Converted,
    /// A variable that holds the result of `semver`.
    Parsed,
    /// Some other version, as text.
    Version,
    Other,
}

fn classify(tokens: &[&str], variables: &HashMap<&str, Operand>) -> Operand {
    let own = |token: &&str| match token.to_ascii_lowercase() {
        // What `semver` returns has numbers for fields.
        _ if token.split_once('.').is_some_and(|(name, _)| variables.get(name) == Some(&Operand::Parsed)) => {
            None
        }
        _ if token.ends_with("KubeVersion.Minor") => Some(Operand::Minor),
        name if token.contains('.')
            && !token.starts_with('"')
            && (name.ends_with("version") || name.ends_with("tag")) =>
        {
            Some(Operand::Version)
        }
        _ => variables.get(token).copied().filter(|known| !matches!(known, Operand::Other | Operand::Parsed)),
    };
    let is_function = |token: &&&str| token.starts_with(|c: char| c.is_ascii_alphabetic());
    let converts = |token: &&str| matches!(*token, "int" | "int64" | "atoi" | "float64");
    let keeps = |token: &&str| converts(token) || matches!(*token, "toString" | "default" | "printf");
    match tokens.iter().find_map(own).filter(|_| tokens.iter().filter(is_function).all(keeps)) {
        Some(Operand::Minor) if tokens.iter().any(converts) => Operand::Converted,
        Some(Operand::Version) if tokens.iter().any(converts) => Operand::Other,
        found => found.unwrap_or(Operand::Other),
    }
}

/// The first argument among `tokens`.
fn argument<'a, 't>(tokens: &'a [&'t str]) -> Option<&'a [&'t str]> {
    let mut depth = 0;
    let last = tokens.iter().take(MOST_TOKENS).position(|&token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth <= 0
    })?;
    Some(&tokens[..=last]).filter(|_| depth == 0 && tokens[0] != "|")
}

pub(super) fn sites(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let text = manifest.text;
    let marks = ["KubeVersion.Minor", "(ge ", "(gt ", "(le ", "(lt ", "if ge ", "if gt ", "if le ", "if lt "];
    if !marks.iter().any(|mark| memchr::memmem::find(text.as_bytes(), mark.as_bytes()).is_some()) {
        return Vec::new();
    }
    let (mut sites, mut variables) = (Vec::new(), HashMap::new());
    for Action { tokens, spans, .. } in &actions(text) {
        for (at, &function) in
            tokens.iter().enumerate().filter(|(_, token)| token.len() == 2 || **token == "semverCompare")
        {
            let Some(left) = argument(&tokens[at + 1..]) else { continue };
            let Some(right) = argument(&tokens[at + 1 + left.len()..]) else { continue };
            let call = spans[at].start..spans[at + left.len() + right.len()].end;
            // OpenShift reports a plain number.
            let is_spared = |remark: &Remark| {
                remark.message.starts_with("EKS")
                    && templates::root_of(manifest)
                        .is_some_and(|root| clusters::needs_openshift(&root, manifest.workspace))
            };
            let mut remark =
                compared(function, [left, right], &variables).filter(|remark| !is_spared(remark));
            // `eq` takes further values, and `semverCompare` does not.
            if let Some(remark) = remark.as_mut().filter(|_| {
                tokens.get(at + 1 + left.len() + right.len()).is_some_and(|next| ![")", "|"].contains(next))
            }) {
                remark.fix = None;
            }
            sites.extend(remark.map(|remark| {
                Site::other(&Value::new(&text[call.clone()], call), Dialect::Masterminds, remark)
            }));
        }
        if let [name, ":=" | "=", value @ ..] = &tokens[..] {
            let value = &value[..value.len().min(MOST_TOKENS)];
            variables.insert(
                *name,
                if value.contains(&"semver") { Operand::Parsed } else { classify(value, &variables) },
            );
        }
    }
    sites
}

fn compared(
    function: &str,
    [left, right]: [&[&str]; 2],
    variables: &HashMap<&str, Operand>,
) -> Option<Remark> {
    let remark = |message: &str| Remark::new(Rule::TextComparison, message);
    if function == "semverCompare" {
        let message = "EKS and GKE may report the minor as `29+`, on which `semverCompare` fails; test `.Capabilities.KubeVersion.Version`";
        return (classify(right, variables) == Operand::Minor).then(|| remark(message));
    }
    let &(_, op) = TESTS.iter().find(|(name, _)| *name == function)?;
    let is_swapped = classify(left, variables) == Operand::Other;
    let (subject, other) = if is_swapped { (right, left) } else { (left, right) };
    let literal = other
        .iter()
        .find(|token| token.trim_start_matches(['"', 'v']).starts_with(|c: char| c.is_ascii_digit()));
    let (is_text, bound) = (
        literal.is_some_and(|literal| literal.starts_with('"')),
        literal.map_or("", |literal| literal.trim_matches('"')),
    );
    let op = if is_swapped {
        op.chars()
            .map(|c| {
                if c == '<' {
                    '>'
                } else if c == '>' {
                    '<'
                } else {
                    c
                }
            })
            .collect()
    } else {
        op.to_owned()
    };
    let kind = classify(subject, variables);
    let remark = match kind {
        Operand::Converted => remark("EKS and GKE may report the minor as `29+`, which becomes the number 0"),
        Operand::Minor if literal.is_some() && !is_text => Remark {
            severity: Severity::Error,
            ..remark("the minor is a string, so Helm stops with `incompatible types for comparison`")
        },
        // Numbers of two digits compare rightly as text, and a `+` does no harm to these two tests.
        Operand::Minor
            if is_text
                && !(bound.len() == 2 && matches!(&*op, ">=" | "<"))
                && !bound.ends_with('+')
                && (bound.len() == 1 || !bound.contains('.') || op.contains(['<', '>'])) =>
        {
            remark(&format!(
                "`{function}` compares text, in which 10 is below 9, and the `29+` of EKS and GKE is above 29"
            ))
        }
        Operand::Version if is_text && bound.contains('.') && op.contains(['<', '>']) => {
            remark(&format!("`{function}` compares text, in which 0.10.0 is below 0.9.0"))
        }
        _ => return None,
    };
    let source = subject.iter().find(|token| token.contains('.') && !token.starts_with('"'));
    let fix = match (kind, source, bound.parse::<u32>()) {
        (Operand::Version, Some(source), _) if subject.len() == 1 => {
            Some(format!("semverCompare \"{op}{bound}\" {source}"))
        }
        (Operand::Minor | Operand::Converted, Some(source), Ok(minor)) => {
            source.strip_suffix("Minor").map(|cluster| {
                let range = match &*op {
                    ">" => format!(">=1.{}-0", minor.saturating_add(1)),
                    "<=" => format!("<1.{}-0", minor.saturating_add(1)),
                    "=" => format!("~1.{minor}-0"),
                    "!=" => format!("<1.{minor}-0 || >=1.{}-0", minor.saturating_add(1)),
                    _ => format!("{op}1.{minor}-0"),
                };
                format!("semverCompare \"{range}\" {cluster}Version")
            })
        }
        _ => None,
    };
    Some(Remark { fix, ..remark })
}
