//! Composer: the links in composer.json.

use super::{FileKind, pins};
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site};
use crate::syntax::Op;
use crate::text::{Edit, apply, quote};

pub(super) const FILES: &[FileKind] =
    &[FileKind::new(&["composer.json"], &[], Format::Json, sites).in_utf8("Composer")];

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    for table in ["require", "require-dev", "conflict", "replace", "provide"] {
        for (name, node) in document.roots().filter_map(|root| root.get(table)).flat_map(Node::entries) {
            // Composer fills in the one, and takes the other, as in `main-dev`, for a branch.
            let is_read = |text: &str| {
                text != "self.version"
                    && !text
                        .split([' ', '|', ','])
                        .any(|word| word.ends_with("-dev") && word.starts_with(char::is_alphabetic))
            };
            let Some(value) = node.value().filter(|value| is_read(&value.text)) else { continue };
            let site = Site::new(value, Dialect::Composer);
            let missing = missing_operator(&site).filter(|_| table.starts_with("require"));
            sites.push(match missing {
                None if table == "require" && name.text == "php" => pins::of_interpreter(site, "PHP", false),
                missing => site.with(missing),
            });
        }
    }
    sites
}

/// A short version among ranges, as in `^6.4 || 7.0`.
fn missing_operator(site: &Site) -> Option<Remark> {
    let (constraint, text) = (site.constraint()?, &site.value.text);
    let tree = site.dialect.tree(text).ok()?;
    let comparisons = tree.comparisons();
    let range = comparisons
        .iter()
        .find(|range| matches!(range.op, Op::Caret | Op::Tilde) || range.pattern.text.ends_with('*'))?;
    let (bare, next) =
        comparisons.iter().filter(|bare| bare.op == Op::Bare && bare.upper.is_none()).find_map(|bare| {
            let [major, minor] =
                pins::series(bare.pattern.text).or_else(|| Some([bare.pattern.text.parse().ok()?, 0]))?;
            Some((bare, format!("{major}.{minor}.1")))
                .filter(|(_, next)| constraint.matches_text(next) == Some(false))
        })?;
    let like = if range.op == Op::Bare {
        format!("{}.*", bare.pattern.text)
    } else {
        format!("{}{}", range.symbol, bare.pattern.text)
    };
    let message = format!(
        "{} has no operator, so Composer takes just that one version and refuses {next}",
        quote(bare.pattern.text)
    );
    Some(
        Remark::new(Rule::AccidentalPin, message)
            .at(bare.span.clone())
            .fixed_by(apply(text, [Edit::new(bare.span.clone(), like)]), false),
    )
}
