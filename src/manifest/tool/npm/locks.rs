//! The locks of npm, pnpm and Yarn. Each is a row that says how to find a member's dependency in it.

use std::collections::HashMap;

use super::importers::Member;
use super::workspace::Root;
use super::{INSTALLED, claim, dependency, node};
use crate::Dialect;
use crate::lint::Severity;
use crate::manifest::format::{Format, Node, Value};
use crate::manifest::tool::path_within;
use crate::manifest::{Manifest, Source, Workspace};
use crate::project::{Claim, Role, Scope};

struct Kind {
    file: &'static str,
    manager: &'static str,
    format: Format,
    effect: &'static str,
    remedy: &'static str,
    /// `None` if the lock says nothing of the member, or of such a specifier.
    find: for<'d> fn(&Lock<'d>, &str, &str) -> Option<Held<'d>>,
    /// What else the lock must repeat of a member.
    copies: fn(&Member<'_>) -> Vec<Scope>,
}

const NPM: Kind = Kind {
    file: "package-lock.json",
    manager: "npm",
    format: Format::Json,
    effect: "`npm ci` fails",
    remedy: "npm install",
    find: in_npm,
    copies: |_| Vec::new(),
};

const KINDS: [Kind; 4] = [
    Kind { file: "npm-shrinkwrap.json", ..NPM },
    NPM,
    Kind {
        file: "pnpm-lock.yaml",
        manager: "pnpm",
        format: Format::Yaml,
        effect: "a frozen `pnpm install` fails",
        remedy: "pnpm install",
        find: in_pnpm,
        copies: |member| member.in_pnpm(),
    },
    Kind {
        file: "yarn.lock",
        manager: "yarn",
        format: Format::Indented,
        effect: "a frozen `yarn install` fails",
        remedy: "yarn install",
        find: in_yarn,
        copies: |member| member.in_yarn(),
    },
];

/// A lock, as one member sees it.
struct Lock<'d> {
    source: &'d Source,
    top: Node<'d>,
    /// The way to the member from the root, which is empty for the root.
    member: String,
    workspace: &'d Workspace,
}

/// What a lock has for a dependency. By default that is nothing.
#[derive(Default)]
struct Held<'d> {
    version: Option<Value>,
    /// The specifier that it was resolved for, where the tool compares that.
    recorded: Option<Value>,
    /// The entry with its `engines` and its peers.
    package: Option<Node<'d>>,
    /// The folder whose node_modules holds it, where the lock says so.
    folder: &'d str,
}

/// Node.js looks in the member's own node_modules, and then in those above it.
fn in_npm<'d>(lock: &Lock<'d>, name: &str, _: &str) -> Option<Held<'d>> {
    let found = match lock.top.get("packages") {
        Some(packages) => {
            let member = &packages.entry(&lock.member)?.0.text;
            let above = member.rmatch_indices('/').map(|(end, _)| &member[..end]);
            [&**member].into_iter().chain(above).chain([""]).find_map(|folder| {
                Some((folder, packages.get(format!("{folder}/node_modules/{name}").trim_start_matches('/'))?))
            })
        }
        None => lock
            .top
            .get("dependencies")
            .filter(|_| lock.member.is_empty())?
            .get(name)
            .map(|package| ("", package)),
    };
    let Some((folder, package)) = found else { return Some(Held::default()) };
    Some(Held {
        version: Some(package.first("version")?.clone()),
        recorded: None,
        package: Some(package),
        folder,
    })
}

fn in_pnpm<'d>(lock: &Lock<'d>, name: &str, _: &str) -> Option<Held<'d>> {
    let importer = match lock.top.get("importers") {
        Some(importers) => importers.get(if lock.member.is_empty() { "." } else { &lock.member })?,
        None => lock.top.get("lockfileVersion").filter(|_| lock.member.is_empty()).and(Some(lock.top))?,
    };
    let Some(entry) = INSTALLED.iter().find_map(|table| importer.get(table)?.get(name)) else {
        return Some(Held::default());
    };
    // Before its format 6, the specifiers had a table of their own. The peers follow a version after `(` or `_`.
    let recorded = entry.first("specifier").or_else(|| importer.get("specifiers")?.get(name)?.value())?;
    let whole = entry.value().or(entry.first("version"))?;
    let version = whole.part(whole.text.split(['(', '_']).next()?);
    let keys = [
        format!("{name}@{}", version.text),
        format!("/{name}@{}", whole.text),
        format!("/{name}/{}", whole.text),
    ];
    let package = keys.iter().find_map(|key| lock.top.get("packages")?.get(key));
    Some(Held { version: Some(version), recorded: Some(recorded.clone()), package, ..Held::default() })
}

/// One specifier that yarn.lock has for each package.
struct Specifiers(HashMap<String, Value>);

fn in_yarn<'d>(lock: &Lock<'d>, name: &str, specifier: &str) -> Option<Held<'d>> {
    dependency(&Value::new(specifier, 0..specifier.len()))
        .filter(|_| !specifier.is_empty() && !specifier.contains(", "))?;
    if let Some(entry) = [format!("{name}@{specifier}"), format!("{name}@npm:{specifier}")]
        .iter()
        .find_map(|key| lock.top.get(key))
    {
        return Some(Held { version: Some(entry.first("version")?.clone()), ..Held::default() });
    }
    let split = |(key, _): (&Value, Node<'_>)| {
        let (name, specifier) = key.text.rsplit_once('@')?;
        Some((name.to_owned(), key.part(specifier.trim_start_matches("npm:"))))
    };
    let all = lock.workspace.summary(lock.source.path(), |_| {
        Specifiers(lock.top.entries().into_iter().filter_map(split).collect())
    });
    // A lock without entries only marks a folder as a project of its own.
    (!all.0.is_empty()).then(|| Held { recorded: all.0.get(name).cloned(), ..Held::default() })
}

pub(super) fn scopes(own: Node<'_>, root: &Root, manifest: &Manifest<'_>) -> Vec<Scope> {
    let (folder, workspace) = (root.source.folder(), manifest.workspace);
    let chosen = root.source.root(Format::Json).map_or("", |root| root.text("packageManager"));
    let present = KINDS.iter().filter(|kind| chosen.is_empty() || chosen.starts_with(kind.manager));
    let mut locks: Vec<_> =
        present.filter_map(|kind| Some((kind, workspace.read(&folder.join(kind.file))?))).collect();
    locks.dedup_by_key(|(kind, _)| kind.manager);
    // pnpm's hooks may change any manifest.
    locks.retain(|(kind, _)| {
        kind.manager != "pnpm" || workspace.read(&folder.join(".pnpmfile.cjs")).is_none()
    });
    let each = locks.iter().filter_map(|(kind, source)| {
        let lock = Lock {
            source,
            top: source.root(kind.format)?,
            member: path_within(folder, manifest.folder()),
            workspace,
        };
        Some(lock.scopes(kind, own, root, manifest.source))
    });
    each.flatten().collect()
}

impl Lock<'_> {
    fn scopes(&self, kind: &Kind, own: Node<'_>, root: &Root, source: &Source) -> Vec<Scope> {
        let tables = |name: &str| {
            INSTALLED.iter().filter_map(|table| own.get(table)?.get(name)?.value()).collect::<Vec<&Value>>()
        };
        // The managers differ on which table counts where two disagree.
        let is_plain = |name: &str| {
            !root.overridden.contains(name)
                && !root.members.contains_key(name)
                && tables(name).windows(2).all(|pair| pair[0].text == pair[1].text)
        };
        let (mut held, mut needs, mut peers) =
            (Vec::new(), Vec::from_iter(node(Role::Supports, own, source)), Vec::new());
        for (table, (name, specifier)) in
            INSTALLED.iter().flat_map(|table| own.fields(table).into_iter().map(move |field| (*table, field)))
        {
            let Some(specifier) = specifier.value().filter(|_| is_plain(&name.text)) else { continue };
            let Some(Held { version, recorded, package, folder }) =
                (kind.find)(self, &name.text, &specifier.text)
            else {
                continue;
            };
            let is_missing = version.is_none() && recorded.is_none() && table != "optionalDependencies";
            held.extend(
                [claim(name, specifier, source).alone()]
                    .into_iter()
                    .chain(is_missing.then(|| self.source.lacks(&name.text))),
            );
            held.extend(recorded.map(|recorded| {
                self.source.mention(Role::Recorded { as_text: true }, &name.text, &recorded)
            }));
            held.extend(
                version
                    .as_ref()
                    .map(|version| self.source.version(Role::Locked, &name.text, version, Dialect::Npm)),
            );
            let Some((package, version)) = package.zip(version) else { continue };
            let author = format!("{} {}", name.text, version.text);
            // With `^2 || ^3`, the users of an old Node.js get the other series.
            let is_needed = table == "dependencies" && !specifier.text.contains("||");
            needs.extend(
                node(Role::Needs, package, self.source).filter(|_| is_needed).map(|need| need.by(&author)),
            );
            for (peer, range) in
                package.fields("peerDependencies").into_iter().filter(|(peer, _)| is_plain(&peer.text))
            {
                let Some((direct, range)) = tables(&peer.text).pop().zip(range.value()) else { continue };
                // A package that is hoisted out of the member does not see the member's own copy of its peer.
                if (kind.find)(self, &peer.text, &direct.text)
                    .is_none_or(|copy| copy.folder.len() <= folder.len())
                {
                    peers.push([claim(peer, direct, source), claim(peer, range, self.source).by(&author)]);
                }
            }
        }
        let is_lenient = self
            .workspace
            .read(&root.source.folder().join(".npmrc"))
            .is_some_and(|file| file.text().contains("legacy-peer-deps") || file.text().contains("force"));
        let (effect, severity) = match kind.manager == "npm" && !is_lenient {
            true => ("npm stops with ERESOLVE unless it is forced", Severity::Warning),
            false => ("a package runs with a peer that it refuses", Severity::Info),
        };
        let mut scopes = vec![
            Scope::new(kind.effect, held).mended_by(kind.remedy),
            Scope::new("an install there warns of the engine, or fails", needs),
        ];
        let path = if self.member.is_empty() { "." } else { &self.member };
        let member =
            Member { own, source, path, root, lock: self.source, top: self.top, effect: kind.effect };
        scopes.extend((kind.copies)(&member).into_iter().map(|scope| scope.mended_by(kind.remedy)));
        scopes.extend(self.own_version(own, source).map(|claims| {
            Scope::new("the next install changes the lock", claims)
                .mended_by(kind.remedy)
                .with_severity(Severity::Warning)
        }));
        scopes.extend(peers.into_iter().map(|claims| Scope::new(effect, claims).with_severity(severity)));
        scopes
    }

    /// Only npm's lock has it.
    fn own_version(&self, own: Node<'_>, source: &Source) -> Option<[Claim; 2]> {
        let entry = self
            .top
            .get("packages")
            .map_or(Some(self.top).filter(|_| self.member.is_empty()), |packages| {
                packages.get(&self.member)
            })?;
        let (name, stated, locked) =
            (&own.first("name")?.text, own.first("version")?, entry.first("version")?);
        Some([
            source.version(Role::Local, name, stated, Dialect::Npm),
            self.source.version(Role::Locked, name, locked, Dialect::Npm),
        ])
    }
}
