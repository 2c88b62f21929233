//! `semverCompare` in a chart's templates, and whether what it tests is the cluster's own version.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::clusters;
use crate::lint::Rule;
use crate::manifest::format::template::{Action, actions, literal};
use crate::manifest::format::{Document, Format};
use crate::manifest::site::Remark;
use crate::manifest::workspace::tidy;
use crate::manifest::{Manifest, Site, Workspace};
use crate::text::quote;
use crate::{Constraint, Dialect, Options, VersionSet};

/// Helpers and variables are followed this many steps, and an expression for this many tokens.
const MOST_STEPS: usize = 4;
const MOST_TOKENS: usize = 256;

/// The tokens of each named template.
type Helpers = HashMap<String, Vec<String>>;

/// What a template needs to know of its chart.
#[derive(Default)]
struct Chart {
    kube_version: Option<Constraint>,
    helpers: Helpers,
}

/// Where a version comes from. Of several sources, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Unknown,
    Cluster,
    /// The cluster's, or else one that the user sets.
    Overridable,
    /// Another version is made of it, most often to drop the vendor's suffix.
    Rewritten,
}

struct Scope<'a> {
    chart: &'a Chart,
    own_helpers: Helpers,
    /// Each variable's origin, as of the action at hand.
    variables: HashMap<&'a str, Origin>,
}

pub(super) fn sites(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let (actions, chart) = (actions(manifest.text), chart_of(manifest));
    let mut scope = Scope { chart: &chart, own_helpers: helpers(&actions), variables: HashMap::new() };
    let mut sites = Vec::new();
    for Action { tokens, spans, .. } in &actions {
        for index in (1..tokens.len()).filter(|&index| tokens[index - 1] == "semverCompare") {
            let Some(value) = literal(manifest.text, spans[index].clone()) else { continue };
            let origin = scope.origin(tested(tokens, index), MOST_STEPS);
            let site = super::site(&value);
            let dead = chart
                .kube_version
                .as_ref()
                .filter(|_| origin == Origin::Cluster)
                .and_then(|supported| dead_branch(&value.text, supported));
            let is_raw = matches!(origin, Origin::Cluster | Origin::Overridable)
                && (value.text.contains('-')
                    || !root_of(manifest)
                        .is_some_and(|root| clusters::needs_openshift(&root, manifest.workspace)));
            let unreal = clusters::no_such_version(&site).filter(|_| origin == Origin::Cluster);
            sites.push(
                site.on_cluster(is_raw && dead.is_none() && !is_fallback(tokens, index - 1))
                    .with(dead.filter(|_| unreal.is_none()))
                    .settled_by(unreal),
            );
        }
        if let [name, operator @ (":=" | "="), value @ ..] = &tokens[..] {
            let mut origin = scope.origin(value, MOST_STEPS);
            // An assignment may stand in a branch, so the earlier value may remain.
            if let Some(&earlier) =
                scope.variables.get(name).filter(|&&earlier| *operator == "=" && earlier != origin)
            {
                origin = origin.max(earlier).max(Origin::Overridable);
            }
            scope.variables.insert(name, origin);
        }
    }
    sites
}

pub(super) fn root_of(manifest: &Manifest<'_>) -> Option<PathBuf> {
    tidy(manifest.path).ancestors().find(|folder| folder.ends_with("templates"))?.parent().map(Path::to_owned)
}

fn chart_of(manifest: &Manifest<'_>) -> Arc<Chart> {
    root_of(manifest)
        .map(|root| manifest.workspace.summary(&root, |root| read_chart(root, manifest.workspace)))
        .unwrap_or_default()
}

fn read_chart(root: &Path, workspace: &Workspace) -> Chart {
    let kube_version = workspace.read(&root.join("Chart.yaml")).and_then(|metadata| {
        let value = metadata.root(Format::Yaml)?.first("kubeVersion")?;
        Constraint::new(&value.text, Dialect::Masterminds).ok().filter(|_| value.as_number().is_none())
    });
    // A chart sees the helpers of its subcharts, and its own take their place.
    let partials =
        [workspace.members(root, ["charts/*/templates/_*"]), workspace.members(root, ["templates/_*"])]
            .concat();
    let helpers = partials
        .iter()
        .filter_map(|file| workspace.read(file))
        .flat_map(|file| helpers(&actions(file.text())));
    Chart { kube_version, helpers: helpers.collect() }
}

fn helpers(actions: &[Action<'_>]) -> Helpers {
    let mut helpers = Helpers::new();
    let (mut name, mut depth) = ("", 0_usize);
    for Action { tokens, .. } in actions {
        match tokens[..] {
            ["define", defined, ..] => (name, depth) = (defined, 1),
            ["if" | "with" | "range" | "block", ..] if depth > 0 => depth += 1,
            ["end", ..] => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > 0 {
            helpers.entry(name.to_owned()).or_default().extend(tokens.iter().map(|&token| token.to_owned()));
        }
    }
    helpers
}

/// The expression for the version, which follows the constraint or is piped in.
fn tested<'a>(tokens: &'a [&'a str], constraint: usize) -> &'a [&'a str] {
    let mut depth = 0;
    let after = tokens[constraint + 1..].iter().take(MOST_TOKENS).take_while(|&&token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth >= 0 && !(depth == 0 && token == "|")
    });
    match after.count() {
        0 if constraint >= 3 && tokens[constraint - 2] == "|" => {
            &tokens[enclosing(tokens, constraint)..constraint - 2]
        }
        length => &tokens[constraint + 1..][..length],
    }
}

/// Where the innermost parenthesized expression around a token starts, or else the action.
fn enclosing(tokens: &[&str], at: usize) -> usize {
    let mut depth = 0;
    let opening = (at.saturating_sub(MOST_TOKENS)..at).rfind(|&index| {
        depth += i32::from(tokens[index] == ")") - i32::from(tokens[index] == "(");
        depth < 0
    });
    opening.map_or(at.saturating_sub(MOST_TOKENS), |index| index + 1)
}

/// Whether the call is one side of an `or` whose other side asks the cluster for the API itself.
fn is_fallback(tokens: &[&str], call: usize) -> bool {
    let outer = enclosing(tokens, enclosing(tokens, call).saturating_sub(1));
    let mut operands =
        tokens[outer..].iter().take(MOST_TOKENS).skip_while(|token| matches!(**token, "if" | "else"));
    operands.next() == Some(&"or") && operands.any(|token| token.ends_with("APIVersions.Has"))
}

fn dead_branch(test: &str, supported: &Constraint) -> Option<Remark> {
    let any_suffix = Options::new().include_prerelease(true);
    let set =
        |text: &str| Constraint::with_options(text, Dialect::Masterminds, any_suffix).ok()?.to_set().ok();
    let releases = |text: &str| set(text).map(|set: VersionSet| set.releases());
    let matching = releases(test).filter(|set| !set.is_empty())?;
    let message =
        format!("{} is never true: the chart's kubeVersion is {}", quote(test), quote(supported.as_str()));
    matching
        .intersection(&releases(supported.as_str())?)
        .is_empty()
        .then(|| Remark::new(Rule::DeadBranch, message))
}

impl Scope<'_> {
    fn origin(&self, tokens: &[impl AsRef<str>], steps: usize) -> Origin {
        let tokens = || tokens.iter().map(AsRef::as_ref).take(MOST_TOKENS);
        let source = |token: &str| {
            let helper = self.own_helpers.get(token).or_else(|| self.chart.helpers.get(token));
            match (helper, self.variables.get(token)) {
                // A helper's body starts with `define` and its own name.
                (Some(body), _) if steps > 0 => self.origin(&body[2..], steps - 1),
                (Some(_), _) => Origin::Unknown,
                (None, Some(&origin)) if steps == MOST_STEPS => origin,
                _ if token.contains("Capabilities.KubeVersion") => Origin::Cluster,
                _ if names_cluster(token) => Origin::Overridable,
                _ => Origin::Unknown,
            }
        };
        let mut known = HashMap::new();
        match tokens().map(|token| *known.entry(token).or_insert_with(|| source(token))).max() {
            None | Some(Origin::Unknown) => Origin::Unknown,
            _ if tokens().any(rewrites) => Origin::Rewritten,
            Some(Origin::Cluster) if tokens().any(|token| token.contains(".Values.")) => Origin::Overridable,
            Some(origin) => origin,
        }
    }
}

/// Goes by the name, for a helper or variable that is defined out of sight.
fn names_cluster(token: &str) -> bool {
    let name = token.to_ascii_lowercase();
    name.contains("kube")
        && name.contains("version")
        && !["kubectl", "kubelet", "image", ".values."].iter().any(|other| name.contains(other))
}

fn rewrites(token: &str) -> bool {
    ["regex", "mustRegex", "printf", "split", "trunc", "replace"].iter().any(|name| token.starts_with(name))
        || token.ends_with(".Major")
        || token.ends_with(".Minor")
}
