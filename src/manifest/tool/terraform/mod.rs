//! Terraform and OpenTofu: `required_version`, providers and modules.

mod calls;
mod features;
mod lock;
mod module;
mod sources;

pub(super) use self::module::supported;
use super::{FileKind, numbers};
use crate::Dialect;
use crate::lint::{Rule, Severity};
use crate::manifest::format::{Document, Format, Node, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site};
use crate::syntax::{Op, Pattern};
use crate::text::{Edit, apply, quote};

/// `module` is among the words since a call alone may bring a conflict together.
const WORDS: &[&str] = &["version", "module", "required_providers"];

pub(super) const FILES: &[FileKind] = &[
    FileKind::new(&["*.tf", "*.tofu"], WORDS, Format::Hcl, sites)
        .with_scopes(calls::scopes)
        .with_wanted(sources::wanted)
        .in_utf8("Terraform"),
    FileKind::new(&["*.tf.json", "*.tofu.json"], WORDS, Format::Json, sites)
        .with_scopes(calls::scopes)
        .with_wanted(sources::wanted)
        .in_utf8("Terraform"),
];

pub(super) const LOCKS: &[FileKind] =
    &[FileKind::plain(&[".terraform.lock.hcl"], Format::Hcl).with_scopes(lock::scopes)];

/// What one file says about versions.
#[derive(Default)]
struct Declarations {
    core: Vec<Value>,
    providers: Vec<Provider>,
    calls: Vec<Call>,
}

struct Provider {
    local_name: String,
    source: Option<String>,
    version: Option<Value>,
    /// It is an entry of `required_providers`, and no `provider` block.
    is_requirement: bool,
}

struct Call {
    name: String,
    source: Option<Value>,
    version: Option<Value>,
}

impl Declarations {
    fn of(document: &Document) -> Declarations {
        let mut found = Declarations::default();
        let attribute = |node: Node<'_>, name: &str| node.attributes(name).next().cloned();
        for root in document.roots() {
            // In JSON, the key `//` is a comment.
            let labelled = |path: &str| {
                root.blocks(path).into_iter().flat_map(Node::entries).filter(|(key, _)| key.text != "//")
            };
            found.core.extend(root.attributes("terraform/required_version").cloned());
            for (path, is_requirement) in [("terraform/required_providers", true), ("provider", false)] {
                found.providers.extend(labelled(path).map(|(name, body)| Provider {
                    local_name: name.text.clone(),
                    source: attribute(body, "source").filter(|_| is_requirement).map(|source| source.text),
                    // In the older form, a requirement is just the constraint.
                    version: body.value().cloned().or_else(|| attribute(body, "version")),
                    is_requirement,
                }));
            }
            found.calls.extend(labelled("module").map(|(name, body)| Call {
                name: name.text.clone(),
                source: attribute(body, "source"),
                version: attribute(body, "version"),
            }));
        }
        found
    }
}

fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let declared = Declarations::of(document);
    let providers = declared.providers.iter().filter_map(|declared| {
        Some(
            provider(declared.version.as_ref()?)
                .named(declared.source.as_ref().unwrap_or(&declared.local_name)),
        )
    });
    let modules = declared
        .calls
        .iter()
        .filter_map(|call| Some(module(call)?.named(call.source.as_ref().map_or("", |source| &source.text))));
    declared
        .core
        .iter()
        .map(|range| core(range).named(module::CORE))
        .chain(providers)
        .chain(modules)
        .collect()
}

/// Terraform compares only the numbers of its own version, and refuses a bound with more.
fn core(value: &Value) -> Site {
    let site = numbers::converted(Site::new(value, Dialect::Hashicorp), "Terraform");
    let Ok(tree) = site.dialect.tree(&value.text) else { return site };
    let named: Vec<_> =
        tree.comparisons().into_iter().filter(|bound| bound.pattern.is_prerelease()).collect();
    let labels = |pattern: &Pattern<'_>| pattern.core_span().end..pattern.span().end;
    let remark = named.first().map(|first| {
        let fix = apply(&value.text, named.iter().map(|bound| Edit::new(labels(&bound.pattern), "")));

        Remark::new(Rule::RefusedByTool, "Terraform allows no prerelease in `required_version`")
            .at(labels(&first.pattern))
            .fixed_by(fix, false)
    });
    site.settled_by(remark)
}

/// The string must get past go-version before the providers' own library sees it.
fn provider(value: &Value) -> Site {
    let site = numbers::converted(Site::new(value, Dialect::TerraformProvider), "Terraform");
    let refusal =
        Dialect::Hashicorp.tree(&value.text).err().filter(|_| site.constraint().is_some()).map(|problem| {
            let remark =
                Remark::new(Rule::RefusedByTool, format!("Terraform refuses this: {}", problem.message));
            match problem.edit {
                Some(edit) => remark.at(problem.span).fixed_by(apply(&value.text, [edit]), true),
                None => remark.at(problem.span),
            }
        });
    let unreachable =
        unreachable_prerelease(&site).map(|remark| Remark { severity: Severity::Info, ..remark });
    site.with(unreachable).settled_by(refusal)
}

fn module(call: &Call) -> Option<Site> {
    let site = numbers::converted(Site::new(call.version.as_ref()?, Dialect::Hashicorp), "Terraform");
    let source = call.source.as_ref().map_or("", |source| &source.text);
    let is_elsewhere = is_local(source)
        || ["::", "://"].iter().any(|mark| source.contains(mark))
        || ["github.com/", "bitbucket.org/", "git@"].iter().any(|start| source.starts_with(start));
    let message = format!(
        "Terraform allows `version` only for a module from a registry, and {} is none",
        quote(source)
    );
    let mut unreachable = unreachable_prerelease(&site);
    if let Some(remark) =
        unreachable.as_mut().filter(|_| site.set().is_some_and(|set| set.releases().is_empty()))
    {
        remark.severity = Severity::Error;
        remark.message.push_str(", and no release matches");
    }
    let refusal =
        is_elsewhere.then(|| Remark::new(Rule::RefusedByTool, message)).or_else(|| respelled_pin(&site));
    Some(site.with(unreachable).settled_by(refusal))
}

/// For a module's prerelease, Terraform reads the constraint again with a parser that takes no `v`
/// and no space after the operator, and passes over the prerelease if that fails.
fn respelled_pin(site: &Site) -> Option<Remark> {
    let tree = site.dialect.tree(&site.value.text).ok()?;
    let [pin] = tree.comparisons()[..] else { return None };
    let is_respelled = pin.pattern.has_prefix() || pin.pattern.start > pin.span.start + pin.symbol.len();
    let remark = Remark::new(
        Rule::RefusedByTool,
        "Terraform finds a module's prerelease only without a `v` or a space before it",
    );
    (matches!(pin.op, Op::Bare | Op::Equal) && pin.pattern.is_prerelease() && is_respelled)
        .then(|| remark.fixed_by(pin.pattern.text.trim_start_matches('v'), true))
}

fn is_local(source: &str) -> bool {
    ["./", "../", ".\\", "..\\"].iter().any(|start| source.starts_with(start))
}

/// Terraform takes a prerelease only if it is named exactly.
fn unreachable_prerelease(site: &Site) -> Option<Remark> {
    let tree = site.dialect.tree(&site.value.text).ok()?;
    let comparisons = tree.comparisons();
    let is_floor = |op: Op| matches!(op, Op::Greater | Op::GreaterOrEqual | Op::Pessimistic);
    let floor = comparisons.iter().find(|bound| is_floor(bound.op) && bound.pattern.is_prerelease())?;
    if comparisons.iter().any(|bound| matches!(bound.op, Op::Bare | Op::Equal)) {
        return None;
    }
    let message = format!(
        "{} selects no prerelease: Terraform takes one only if it is named exactly",
        quote(&site.value.text[floor.span.clone()])
    );
    let remark = Remark::new(Rule::UnreachablePrerelease, message).at(floor.span.clone());
    Some(if floor.op == Op::Greater { remark } else { remark.fixed_by(floor.pattern.text, false) })
}
