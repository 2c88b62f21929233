//! Composer: the links in composer.json, and composer.lock.

use std::collections::HashSet;
use std::path::Path;

use super::{FileKind, Scopes, pins, shared};
use crate::lint::Rule;
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site, Source, Workspace};
use crate::project::{Claim, Role, Scope};
use crate::syntax::Op;
use crate::text::{Edit, apply, quote};
use crate::{Dialect, Options};

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["composer.json"], &[], Format::Json, sites)
        .with_scopes(scopes)
        .in_utf8("Composer")
        .where_last_key_wins(),
    FileKind::plain(&["composer.lock"], Format::Json),
];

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
            let site = Site::new(value, Dialect::Composer).named(&name.text);
            let missing = missing_operator(&site).filter(|_| table.starts_with("require"));
            sites.push(match missing {
                None if table == "require" && name.text == "php" => pins::of_interpreter(site, "PHP", false),
                missing => site.with(missing),
            });
        }
    }
    sites
}

pub(super) fn supported(folder: &Path, workspace: &Workspace) -> Vec<Claim> {
    let claim =
        |source: &Source| Some(php(Role::Supports, source.root(Format::Json)?.first("require/php")?, source));
    Vec::from_iter(workspace.read(&folder.join("composer.json")).and_then(|source| claim(&source)))
}

fn php(role: Role, range: &Value, source: &Source) -> Claim {
    source.range(role, "PHP", range, Dialect::Composer, Options::new())
}

/// The packages of a table. A name without a vendor is the platform's, and a branch has no place among versions.
fn required(root: Node<'_>, table: &str, source: &Source) -> Vec<Claim> {
    let claim = |(name, node): (&Value, Node<'_>)| {
        let (name, range) = (name.text.to_lowercase(), node.value().filter(|_| name.text.contains('/'))?);
        Some(match range.text.contains("dev-") || range.text.contains(" as ") {
            true => source.mention(Role::Requires, &name, range),
            false => source.range(
                Role::Requires,
                &name,
                range,
                Dialect::Composer,
                Options::new().include_prerelease(true),
            ),
        })
    };
    root.fields(table).into_iter().filter_map(claim).collect()
}

fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let Some(root) = document.roots().next() else { return Vec::new() };
    let [main, development] = ["require", "require-dev"].map(|table| required(root, table, manifest.source));
    let together = Scope::new("Composer cannot resolve", main.iter().chain(&development).cloned());
    let lock = manifest.beside("composer.lock");
    let Some((lock, top)) = lock.as_ref().and_then(|lock| Some((lock, lock.root(Format::Json)?))) else {
        return shared([together]);
    };
    let lists = || ["packages", "packages-dev"].into_iter().filter_map(|list| top.get(list));
    let named = |name: &str| {
        lists()
            .flat_map(|list| list.items_named(name))
            .find(|package| package.text("name").eq_ignore_ascii_case(name))
    };
    let everyone = lists().flat_map(Node::children).chain([root]);
    let stood_in: HashSet<String> = everyone
        .flat_map(|package| [package.fields("replace"), package.fields("provide")].concat())
        .map(|(name, _)| name.text.to_lowercase())
        .collect();
    let held = main.iter().chain(&development).filter(|claim| !stood_in.contains(&claim.subject)).flat_map(
        |claim| {
            // A branch may have an alias.
            let version = named(&claim.subject).and_then(|package| package.first("version"));
            if version.is_some_and(|version| version.text.contains("dev")) {
                Vec::new()
            } else {
                lock.held(claim, version, Dialect::Composer)
            }
        },
    );
    // With `^2 || ^3`, the users of an old PHP get the other series.
    let needs = main.iter().filter(|claim| !claim.text.contains('|')).filter_map(|claim| {
        let package = named(&claim.subject)?;
        Some(php(Role::Needs, package.first("require/php")?, lock).by(format!(
            "{} {}",
            claim.subject,
            package.text("version")
        )))
    });
    let supports = root.first("require/php").map(|range| php(Role::Supports, range, manifest.source));
    let floor = Scope::new("`composer install` fails there", supports.into_iter().chain(needs));
    shared([together, Scope::new("`composer install` fails", held).mended_by("composer update"), floor])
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
