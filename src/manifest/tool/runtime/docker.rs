//! Dockerfiles: the image of a stage that copies the project from the file's own folder, and installs or builds it.

use std::collections::HashMap;
use std::path::Path;

use parse_dockerfile::{Command, Dockerfile, Instruction, Source, Stage};

use super::{Runtime, known_as, of_image};
use crate::manifest::Manifest;
use crate::manifest::format::{Document, Value};
use crate::manifest::tool::{Scopes, shared};

/// The runtime of an image. In `python:${VERSION}-slim`, the version is the default of that argument.
fn image(name: &str, file: &Dockerfile<'_>, text: &str) -> Option<(&'static Runtime, Value)> {
    // `${IMAGE:-golang:1.22}` is that image unless the user says otherwise.
    let name =
        name.strip_prefix("${").and_then(|rest| rest.split_once(":-")?.1.strip_suffix('}')).unwrap_or(name);
    let Some((before, variable)) = name.split_once(":$") else { return of_image(&Value::within(text, name)) };
    let variable = variable.trim_start_matches('{').split(['}', '-']).next()?;
    let default = file.global_args().find_map(|argument| {
        text.get(argument.arguments.span.clone())?.strip_prefix(variable)?.strip_prefix('=')
    })?;
    Some((known_as(before)?, Value::within(text, default.trim_matches(['"', '\'']).split('-').next()?)))
}

/// `copies` are the places that the project has been copied to.
fn builds(stage: &Stage<'_, '_>, runtime: &Runtime, copies: &mut Vec<String>) -> bool {
    let is_project = |source: &Source<'_>| {
        let Source::Path(path) = source else { return false };
        let path = path.value.trim_start_matches("./");
        ["", "."].contains(&path)
            || runtime.manifests.iter().any(|start| path.starts_with(start) && !path.contains('/'))
    };
    stage.instructions.iter().any(|instruction| match instruction {
        Instruction::Copy(copy) => {
            let is_from_context = copy.options.iter().all(|option| option.name.value != "from");
            copies.extend(
                (is_from_context && copy.src.iter().any(is_project)).then(|| copy.dest.value.to_string()),
            );
            false
        }
        Instruction::Run(run) => {
            let Command::Shell(script) = &run.arguments else { return false };
            runtime.built_by(script.value).is_some_and(|folder| {
                copies.iter().any(|copy| folder == Path::new(".") || folder == Path::new(copy))
            })
        }
        _ => false,
    })
}

pub(super) fn scopes(_: &Document, manifest: &Manifest<'_>) -> Scopes {
    let text = manifest.text;
    let Ok(file) = parse_dockerfile::parse(text) else { return Vec::new() };
    // A stage may start from an earlier one, and then has its runtime and its files.
    let (mut earlier, mut scopes) = (HashMap::<String, ((&Runtime, Value), Vec<String>)>::new(), Vec::new());
    for stage in file.stages() {
        let name = text.get(stage.from.image.span.clone()).unwrap_or(&text[..0]);
        let Some(((runtime, version), mut copies)) =
            earlier.get(name).cloned().or_else(|| Some((image(name, &file, text)?, Vec::new())))
        else {
            continue;
        };
        if builds(&stage, runtime, &mut copies) {
            let effect = "the image builds the project on a runtime that it forbids";
            scopes.push(runtime.scope(
                effect,
                std::slice::from_ref(&version),
                manifest.source,
                manifest.folder(),
                manifest.workspace,
            ));
        }
        earlier.extend(
            stage.from.as_.as_ref().map(|(_, name)| (name.value.to_string(), ((runtime, version), copies))),
        );
    }
    shared(scopes)
}
