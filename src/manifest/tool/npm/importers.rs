//! What the locks of pnpm and Yarn must repeat of a manifest, beyond the versions of its dependencies.
//!
//! pnpm and Yarn 2 keep a copy of each member's tables, and a frozen install fails if the copy has an entry too
//! many or another specifier for a sibling. Yarn's lock may also hold packages that nothing leads to.

use std::collections::HashSet;

use super::INSTALLED;
use super::workspace::Root;
use crate::Dialect;
use crate::lint::Severity;
use crate::manifest::Source;
use crate::manifest::format::{Format, Node, Value};
use crate::project::{Role, Scope};

/// A member's manifest, with the lock of its workspace.
pub(super) struct Member<'d> {
    pub(super) own: Node<'d>,
    pub(super) source: &'d Source,
    /// The way to it from the root, which is `.` for the root.
    pub(super) path: &'d str,
    pub(super) root: &'d Root,
    pub(super) lock: &'d Source,
    pub(super) top: Node<'d>,
    /// What a frozen install does.
    pub(super) effect: &'static str,
}

impl<'d> Member<'d> {
    fn specifier(&self, tables: &[&str], name: &str) -> Option<&'d Value> {
        tables.iter().find_map(|table| self.own.get(table)?.get(name)?.value())
    }

    /// Where a fault of the whole manifest is reported.
    fn title(&self) -> Option<&'d Value> {
        self.own.first("name").or_else(|| Some(self.own.entries().first()?.0))
    }

    /// The scope in which the manifest's specifier meets the lock's copy of it.
    fn copied(&self, name: &str, specifier: &Value, copy: &Value) -> Scope {
        let required = self.source.mention(Role::Requires, name, specifier);
        Scope::new(self.effect, [required, self.lock.mention(Role::Recorded { as_text: true }, name, copy)])
    }

    fn left_over(&self, name: &str, entry: &Value, effect: &str) -> Option<Scope> {
        Some(self.lock.left_over(name, entry, self.source.place(self.title()?), effect))
    }

    /// pnpm and Yarn may add a peer to the installed packages.
    fn first_unasked(&self, copies: &[(&Value, Node<'_>)]) -> Option<Scope> {
        let is_asked = |name: &str| {
            self.specifier(&INSTALLED, name).or(self.specifier(&["peerDependencies"], name)).is_some()
        };
        let (name, _) = copies
            .iter()
            .find(|(name, _)| !is_asked(&name.text) && !self.root.overridden.contains(&name.text))?;
        self.left_over(&name.text, name, self.effect)
    }

    pub(super) fn in_pnpm(&self) -> Vec<Scope> {
        let Some(importers) = self.top.get("importers") else { return Vec::new() };
        let Some(importer) = importers.get(self.path) else {
            let has_any = INSTALLED.iter().any(|table| !self.own.fields(table).is_empty());
            let claims = |title: &Value| {
                [self.source.mention(Role::Requires, self.path, title), self.lock.lacks(self.path)]
            };
            // Each member may have a lock of its own.
            let is_shared = importers.entries().len() > 1;
            return Vec::from_iter(
                self.title()
                    .filter(|_| has_any && is_shared)
                    .map(|title| Scope::new(self.effect, claims(title))),
            );
        };
        let copies = INSTALLED.map(|table| importer.fields(table)).concat();
        let sibling = |(name, entry): &(&Value, Node<'_>)| {
            let name = Some(&name.text).filter(|&name| {
                self.root.members.contains_key(name) && !self.root.overridden.contains(name)
            })?;
            let copy = entry.first("specifier").or_else(|| importer.get("specifiers")?.get(name)?.value())?;
            let mut own = INSTALLED.iter().filter_map(|table| self.specifier(&[table], name));
            Some(self.copied(name, own.clone().find(|own| own.text == copy.text).or(own.next())?, copy))
        };
        // One release leaves all siblings behind, so the first speaks for them.
        let stale = copies.iter().filter_map(sibling).find(|scope| !scope.faults().is_empty());
        stale.into_iter().chain(self.first_unasked(&copies)).collect()
    }

    pub(super) fn in_yarn(&self) -> Vec<Scope> {
        let mut scopes = Vec::from_iter(self.orphan());
        let Some(entry) = self.top.get(&format!("{}@workspace:{}", self.own.text("name"), self.path)) else {
            return scopes;
        };
        let peer = |(name, copy): (&Value, Node<'_>)| {
            let specifier = self.specifier(&["peerDependencies"], &name.text)?;
            // Yarn writes `*` for a peer that it cannot read as a range.
            Dialect::Npm.tree(&specifier.text).ok().filter(|_| !specifier.text.is_empty())?;
            Some(self.copied(&name.text, specifier, copy.value()?))
        };
        scopes.extend(entry.fields("peerDependencies").into_iter().filter_map(peer));
        scopes.extend(self.first_unasked(&entry.fields("dependencies")));
        scopes
    }

    /// The first entry of yarn.lock that neither a manifest nor another entry asks for.
    fn orphan(&self) -> Option<Scope> {
        let entries = Some(self.top).filter(|_| self.path == "." && !self.root.has_npms_lock)?.entries();
        let is_berry = self.top.get("__metadata").is_some();
        let manifests =
            self.root.members.values().filter_map(|member| member.root(Format::Json)).chain([self.own]);
        let direct: HashSet<&str> = manifests
            .flat_map(|manifest| INSTALLED.map(|table| manifest.fields(table)).concat())
            .map(|(name, _)| &*name.text)
            .collect();
        let edges = entries.iter().flat_map(|(_, entry)| {
            ["dependencies", "optionalDependencies"].map(|table| entry.fields(table)).concat()
        });
        let asked: HashSet<(&str, &str)> = edges
            .filter_map(|(name, range)| Some((&*name.text, range.value()?.text.trim_start_matches("npm:"))))
            .collect();
        // An edge such as `catalog:` leads to an entry of another range.
        let redirected: HashSet<&str> =
            asked.iter().filter(|(_, range)| range.contains(':')).map(|(name, _)| *name).collect();
        let (name, key) = entries.iter().find_map(|(key, _)| {
            let (name, range) = key.text.split_at(key.text.get(1..)?.find('@')? + 1);
            let range = range[1..].trim_start_matches("npm:");
            // Yarn 2 adds ranges of its own to some packages, and the lock does not show to which. It adds no pins.
            let is_sure = if is_berry {
                Dialect::Npm.parse_version(range).is_ok() && !redirected.contains(name)
            } else {
                !direct.contains(name) && !range.contains(':')
            };
            (is_sure && !asked.contains(&(name, range)) && !self.root.overridden.contains(name))
                .then_some((name, key))
        })?;
        match is_berry {
            true => self.left_over(name, key, self.effect),
            false => Some(
                self.left_over(name, key, "the next install changes the lock")?
                    .with_severity(Severity::Warning),
            ),
        }
    }
}
