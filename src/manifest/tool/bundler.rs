//! Bundler and RubyGems: Gemfile, gemspecs and Gemfile.lock. Only what is written literally is read.

use std::collections::HashMap;
use std::path::Path;

use super::{FileKind, Scopes, shared};
use crate::lint::Rule;
use crate::manifest::format::ruby::{Call, calls};
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site, Source, Workspace, name_of};
use crate::project::{Claim, Role, Scope};
use crate::{Dialect, Options};

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["Gemfile", "gems.rb", "*.gemspec"], &[], Format::Text, sites).with_scopes(scopes),
    FileKind::plain(&["Gemfile.lock", "gems.locked"], Format::Indented),
];

const GEMS: [&str; 4] = ["gem", "add_dependency", "add_runtime_dependency", "add_development_dependency"];

/// A gem or Ruby itself, with the requirements that must all hold.
struct Wanted<'t> {
    name: Value,
    ranges: Vec<Value>,
    /// None of them is computed.
    is_whole: bool,
    call: Call<'t>,
}

fn wanted(text: &str) -> Vec<Wanted<'_>> {
    let read = |call: Call<'_>| {
        let (name, ranges) = match (call.method, &call.arguments[..]) {
            ("ruby" | "required_ruby_version", ranges @ [_, ..]) => (Value::new("Ruby", 0..0), ranges),
            (method, [Some(name), ranges @ ..]) if GEMS.contains(&method) => {
                (Value::within(text, name), ranges)
            }
            _ => return None,
        };
        Some((
            name,
            ranges.iter().flatten().map(|range| Value::within(text, range)).collect(),
            ranges.iter().all(Option::is_some),
        ))
    };
    let each = calls(text).into_iter().filter_map(|call| Some((read(call.clone())?, call)));
    each.map(|((name, ranges, is_whole), call)| Wanted { name, ranges, is_whole, call }).collect()
}

impl Wanted<'_> {
    fn claims(&self, role: Role, source: &Source) -> Vec<Claim> {
        self.ranges
            .iter()
            .map(|range| {
                source.range(
                    role,
                    &self.name.text,
                    range,
                    Dialect::Gem,
                    Options::new().include_prerelease(true),
                )
            })
            .collect()
    }

    /// All its requirements as one, in the way that the lock records them.
    fn joined(&self, source: &Source) -> Claim {
        let text = self.ranges.iter().map(|range| &*range.text).collect::<Vec<_>>().join(", ");
        let value = Value::new(
            if text.is_empty() { ">= 0" } else { &text },
            self.ranges.first().unwrap_or(&self.name).span.clone(),
        );
        source.range(
            Role::Requires,
            &self.name.text,
            &value,
            Dialect::Gem,
            Options::new().include_prerelease(true),
        )
    }
}

fn sites(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let site = |range: &Value, name: &str| {
        let message = "RubyGems takes one requirement in a string; write each in quotes of its own";
        let remark = range.text.contains(',').then(|| Remark::new(Rule::RefusedByTool, message));
        // A fix with a comma in it would have to be several strings.
        let site = Site::new(range, Dialect::Gem).named(name).exempt_from(Rule::PrereleaseLeak);
        Site { takes_one_term: true, ..site.settled_by(remark) }
    };
    wanted(manifest.text)
        .iter()
        .flat_map(|wanted| wanted.ranges.iter().map(|range| site(range, &wanted.name.text)))
        .collect()
}

pub(super) fn supported(folder: &Path, workspace: &Workspace) -> Vec<Claim> {
    let files = workspace.list(folder);
    let sources = files.iter().filter(|path| FILES[0].takes(path)).filter_map(|path| workspace.read(path));
    let of_ruby = |source: std::sync::Arc<Source>| {
        let all = wanted(source.text())
            .into_iter()
            .filter(|wanted| wanted.name.text == "Ruby" && wanted.call.is_sure);
        all.flat_map(|wanted| wanted.claims(Role::Supports, &source)).collect::<Vec<Claim>>()
    };
    sources.flat_map(of_ruby).collect()
}

fn scopes(_: &Document, manifest: &Manifest<'_>) -> Scopes {
    let mut gems = wanted(manifest.text);
    gems.retain(|gem| gem.name.text != "Ruby" && gem.call.is_sure);
    let is_everywhere = |gem: &&Wanted<'_>| {
        !gem.call
            .within
            .iter()
            .chain(gem.call.options.iter().map(|(key, _)| key))
            .any(|word| word.starts_with("platform"))
    };
    let together =
        gems.iter().filter(is_everywhere).flat_map(|gem| gem.claims(Role::Requires, manifest.source));
    shared([Scope::new("Bundler cannot resolve", together)].into_iter().chain(locked(&gems, manifest)))
}

/// The value of a line of the lock, which may have others under it.
fn own_value(node: Node<'_>) -> Option<&Value> {
    node.value().or_else(|| node.get("")?.value())
}

/// Most gemspecs say `version = Name::VERSION`, and set that constant in a version.rb which they require.
fn constant_version(name: &str, manifest: &Manifest<'_>) -> Option<Claim> {
    let line = manifest
        .text
        .lines()
        .find_map(|line| Some(line.split_once(".version")?.1.trim_start().strip_prefix('=')?.trim()));
    let constant = line.filter(|constant| constant.trim_end_matches(".dup").ends_with("::VERSION"))?;
    let required =
        manifest.text.split(['"', '\'']).find(|path| path.trim_end_matches(".rb").ends_with("/version"))?;
    let path = required.trim_start_matches(['.', '/']).trim_start_matches("lib/").trim_end_matches(".rb");
    let file = manifest.beside(format!("lib/{path}.rb"))?;
    let set =
        calls(file.text()).into_iter().filter(|call| call.method == "VERSION").collect::<Vec<Call<'_>>>();
    let [Call { arguments, .. }] = &set[..] else { return None };
    let [Some(version)] = arguments[..] else { return None };
    Some(
        file.version(Role::Local, name, &Value::within(file.text(), version), Dialect::Gem)
            .via(manifest.source.place(&Value::within(manifest.text, constant)), false),
    )
}

fn locked(gems: &[Wanted<'_>], manifest: &Manifest<'_>) -> Option<Scope> {
    let lock =
        manifest.beside(if name_of(manifest.path) == "gems.rb" { "gems.locked" } else { "Gemfile.lock" })?;
    let (top, source, mut claims) = (lock.root(Format::Indented)?, manifest.source, Vec::new());
    let specs: HashMap<&str, (&str, Node<'_>)> = top
        .entries()
        .into_iter()
        .flat_map(|(section, node)| {
            node.at("specs")
                .into_iter()
                .flat_map(Node::entries)
                .map(|(name, spec)| (&*name.text, (&*section.text, spec)))
        })
        .collect();
    // In `1.2.0-x86_64-linux`, what follows the hyphen is a platform.
    let held = |name: &str| {
        let version = own_value(specs.get(name)?.1)?;
        Some(lock.version(Role::Locked, name, &version.part(version.text.split('-').next()?), Dialect::Gem))
    };
    // The lock has a gemspec's own dependencies under that gem, and those for development beside the Gemfile's.
    let mut records = top.get("DEPENDENCIES")?;
    let is_gemspec = name_of(manifest.path).ends_with(".gemspec");
    if is_gemspec {
        let all = calls(manifest.text);
        let stated = |method: &str| {
            all.iter()
                .find(|call| call.method == method && call.is_sure)
                .and_then(|call| *call.arguments.first()?)
        };
        let name = stated("name")?;
        records = specs.get(name).filter(|(section, _)| *section == "PATH")?.1;
        let literal = stated("version").map(|version| {
            source.version(Role::Local, name, &Value::within(manifest.text, version), Dialect::Gem)
        });
        claims.extend(literal.or_else(|| constant_version(name, manifest)));
        claims.extend(held(name));
    }
    for gem in gems.iter().filter(|gem| gem.is_whole && gem.call.method != "add_development_dependency") {
        let name = &gem.name.text;
        claims.extend([gem.joined(source).alone()].into_iter().chain(held(name)));
        claims.push(match records.entry(name) {
            Some((key, record)) => {
                let range = Value::new(
                    Some(&*record.value()?.text).filter(|text| !text.is_empty()).unwrap_or(">= 0"),
                    key.span.clone(),
                );
                lock.range(
                    Role::Recorded { as_text: false },
                    name,
                    &range,
                    Dialect::Gem,
                    Options::new().include_prerelease(true),
                )
            }
            None => lock.lacks(name),
        });
    }
    Some(Scope::new("a frozen `bundle install` fails", claims).mended_by("bundle install"))
}
