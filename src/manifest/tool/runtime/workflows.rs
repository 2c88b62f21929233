//! GitHub's workflows: the runtime that a job installs, if the job then installs or builds the project.

use std::path::{Path, PathBuf};

use super::matrix::Job;
use super::{ALL, Runtime, of_image};
use crate::lint::{Rule, Severity};
use crate::manifest::format::{Document, Node, Value};
use crate::manifest::site::Remark;
use crate::manifest::tool::{Scopes, shared};
use crate::manifest::{Manifest, Site};
use crate::project::Scope;

fn jobs(document: &Document) -> impl Iterator<Item = Job<'_>> {
    document
        .roots()
        .flat_map(|workflow| workflow.at("jobs/*").into_iter().map(move |job| Job { workflow, job }))
}

/// Whether a step installs this runtime, and the version if it names one.
fn installs<'d>(step: Node<'d>, runtime: &Runtime) -> Option<Option<&'d Value>> {
    let action = step.text("uses").split('@').next()?;
    let (_, input) = runtime.actions.iter().find(|(name, _)| name.eq_ignore_ascii_case(action))?;
    Some(step.get("with").and_then(|inputs| inputs.first(input)))
}

pub(super) fn sites(document: &Document, _: &Manifest<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    for job in jobs(document) {
        for (step, runtime) in
            job.job.at("steps/*").into_iter().flat_map(|step| ALL.map(|runtime| (step, runtime)))
        {
            let values =
                installs(step, runtime).flatten().into_iter().flat_map(|version| job.values(version));
            sites.extend(values.filter_map(|(version, _)| runtime.lost_zero(version)));
            let undefined = installs(step, runtime).flatten().filter(|version| job.is_undefined(version));
            let message = format!(
                "the matrix has no such key, so the job runs on whichever {} the runner has",
                runtime.name
            );
            sites.extend(undefined.map(|version| {
                Site::other(version, runtime.dialect, Remark::new(Rule::MisspeltKey, message))
                    .named(runtime.name)
            }));
        }
    }
    sites
}

/// The folder in which a step builds a project, from the root of the repository.
fn built_by(step: Node<'_>, job: &Job<'_>, runtime: &Runtime) -> Option<PathBuf> {
    let by_default =
        || [job.job, job.workflow].into_iter().find_map(|node| node.first("defaults/run/working-directory"));
    let is_installer = match runtime.name {
        "Ruby" => step.get("with").is_some_and(|inputs| inputs.is_set("bundler-cache")),
        "PHP" => {
            step.text("uses").starts_with("ramsey/composer-install")
                && !step
                    .first("with/composer-options")
                    .is_some_and(|options| options.text.contains("ignore-platform"))
        }
        _ => false,
    };
    if is_installer {
        return Some(step.first("with/working-directory").map_or("", |folder| &folder.text).into());
    }
    let start = step.first("working-directory").or_else(by_default).map_or("", |folder| &folder.text);
    Some(Path::new(start).join(runtime.built_by(step.text("run"))?))
}

fn scope(job: &Job<'_>, runtime: &Runtime, root: &Path, manifest: &Manifest<'_>) -> Option<Scope> {
    let image = job.job.first("container").or(job.job.first("container/image")).and_then(of_image);
    let mut used: Vec<Value> =
        Vec::from_iter(image.filter(|(own, _)| own.name == runtime.name).map(|(_, version)| version));
    // Go fetches the toolchain that a module needs, unless it is told not to, as in its images and from setup-go 6 on.
    let mut fetches = runtime.name == "Go"
        && used.is_empty()
        && job.variable("GOTOOLCHAIN").is_none_or(|mode| mode.text != "local");
    for step in job.job.at("steps/*") {
        let is_sure =
            !step.text("if").contains("matrix.") && ["", "false"].contains(&step.text("continue-on-error"));
        if let Some(version) = installs(step, runtime) {
            let action = step.first("uses")?;
            let tag = action.part(action.text.rsplit('@').next()?);
            fetches &= tag
                .text
                .trim_start_matches('v')
                .split('.')
                .next()?
                .parse::<u8>()
                .ok()
                .is_none_or(|major| major < 6);
            used = match version {
                Some(version) => job
                    .values(version)
                    .into_iter()
                    .filter(|(_, is_sure)| *is_sure)
                    .map(|(value, _)| value.clone())
                    .collect(),
                None if action.text.starts_with("dtolnay/") => vec![tag],
                None if action.text.starts_with("astral-sh/") => used,
                None => Vec::new(),
            };
            used.retain(|_| is_sure);
        }
        // The folder then holds some other code.
        if step.text("uses").starts_with("actions/checkout")
            && ["with/repository", "with/path"].iter().any(|key| step.first(key).is_some())
        {
            return None;
        }
        if let Some(folder) = built_by(step, job, runtime).filter(|_| !used.is_empty()) {
            let is_overruled = runtime.name == "Rust"
                && ["rust-toolchain", "rust-toolchain.toml"]
                    .iter()
                    .any(|name| manifest.workspace.read(&root.join(name)).is_some())
                || runtime.name == "Ruby" && job.variable("BUNDLE_GEMFILE").is_some();
            let effect = if fetches {
                "the job fetches another Go, and never tests this one"
            } else {
                "the job builds the project on a runtime that it forbids"
            };
            let scope =
                runtime.scope(effect, &used, manifest.source, &root.join(&folder), manifest.workspace);
            let severity = if fetches && used.len() == 1 { Severity::Info } else { Severity::Warning };
            return (is_sure && !is_overruled && folder.is_relative()).then(|| scope.with_severity(severity));
        }
    }
    None
}

pub(super) fn scopes(document: &Document, manifest: &Manifest<'_>) -> Scopes {
    let Some(root) =
        manifest.folder().parent().filter(|folder| folder.ends_with(".github")).and_then(Path::parent)
    else {
        return Vec::new();
    };
    let running = jobs(document).filter(|job| job.job.text("if") != "false");
    shared(running.flat_map(|job| ALL.map(|runtime| scope(&job, runtime, root, manifest))).flatten())
}
