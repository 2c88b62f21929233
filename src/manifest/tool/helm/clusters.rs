//! Which clusters a chart is for, and constraints that no real cluster satisfies.

use std::path::Path;

use crate::lint::Rule;
use crate::manifest::format::Node;
use crate::manifest::format::template::actions;
use crate::manifest::site::Remark;
use crate::manifest::workspace::tidy;
use crate::manifest::{Manifest, Site, Workspace};
use crate::text::quote;
use crate::{Constraint, Dialect, Options};

struct OnlyOpenShift(bool);

/// Whether a chart always makes an object that only OpenShift has. That reports no prerelease.
pub(super) fn needs_openshift(root: &Path, workspace: &Workspace) -> bool {
    let is_unconditional = |text: &str| {
        let is_own = |line: &&str| line.starts_with("apiVersion:") && line.contains(".openshift.io/");
        text.lines().filter(is_own).any(|line| {
            let before = &text[..line.as_ptr().addr() - text.as_ptr().addr()];
            let step = |first: Option<&&str>| match first {
                Some(&("if" | "with" | "range" | "define" | "block")) => 1,
                Some(&"end") => -1,
                _ => 0,
            };
            actions(before).iter().map(|action| step(action.tokens.first())).sum::<i32>() == 0
        })
    };
    let find = |root: &Path| {
        let files = workspace.members(root, ["templates/**/*"]);
        OnlyOpenShift(
            files.iter().filter_map(|file| workspace.read(file)).any(|file| is_unconditional(file.text())),
        )
    };
    workspace.summary(root, find).0
}

/// Helm tests `kubeVersion` only for the chart that it installs.
pub(super) fn kube_version(site: Site, chart: Node<'_>, manifest: &Manifest<'_>) -> Site {
    let (root, workspace) = (tidy(manifest.folder()), manifest.workspace);
    let parent = root.parent().filter(|charts| charts.ends_with("charts")).and_then(Path::parent);
    if chart.text("type") == "library"
        || parent.is_some_and(|parent| workspace.read(&parent.join("Chart.yaml")).is_some())
    {
        return site;
    }
    let remark = no_such_version(&site).or_else(|| pin(&site));
    let is_managed = site.value.text.contains('-') || !needs_openshift(&root, workspace);
    site.on_cluster(is_managed).settled_by(remark)
}

pub(super) fn no_such_version(site: &Site) -> Option<Remark> {
    let set = |text: &str| {
        Constraint::with_options(text, Dialect::Masterminds, Options::new().include_prerelease(true))
            .ok()?
            .to_set()
            .ok()
    };
    let own = set(&site.value.text)?;
    let example = own.releases().example().filter(|example| {
        example.major() > 1 && set("1.x").is_some_and(|real| own.intersection(&real).is_empty())
    })?;
    let message =
        format!("{} needs Kubernetes {}, and every cluster is 1.x", quote(&site.value.text), example.major());
    Some(Remark::new(Rule::NoSuchVersion, message))
}

fn pin(site: &Site) -> Option<Remark> {
    let text = site.value.text.trim();
    let only = Dialect::Masterminds.parse_version(text).ok().filter(|only| only.numbers().count() == 3)?;
    let message = format!("{} is one version, so Helm refuses every cluster but {only}", quote(text));
    Some(Remark::new(Rule::AccidentalPin, message).fixed_by(format!(">={}", only.relabelled("0")), false))
}
