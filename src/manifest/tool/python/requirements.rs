//! pip's requirements and constraints files, those that they include, and what pip-compile makes of them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Project, claims};
use crate::Dialect;
use crate::manifest::format::{Document, Value};
use crate::manifest::tool::requirement::{self, normalized, split};
use crate::manifest::tool::{Scopes, match_spec, shared};
use crate::manifest::{Manifest, Site, Source, Workspace, name_of, tidy};
use crate::project::{Claim, Condition, Role, Scope};

#[derive(Default)]
struct List {
    requirements: Vec<Value>,
    /// The path after each `-r` and `-c`, and what its lines then are.
    included: Vec<(Value, Role)>,
    /// Packages of this repository, as in `-e .[test]`.
    projects: Vec<Value>,
}

impl List {
    /// A line that ends in a backslash goes on in the next. Most often only hashes follow.
    fn read(text: &str) -> List {
        let (mut list, mut open) = (List::default(), None::<Value>);
        for line in text
            .split('\n')
            .flat_map(|line| line.trim_end_matches('\r').split('\r'))
            .chain([&text[text.len()..]])
        {
            let content =
                &line[..[" #", "\t#"].iter().filter_map(|mark| line.find(mark)).min().unwrap_or(line.len())];
            let content = Some(content.trim_matches(crate::text::is_blank))
                .filter(|content| !content.starts_with('#'))
                .unwrap_or(&content[..0]);
            let piece = Value::within(text, content.trim_end_matches('\\').trim_end());
            let whole = match open.take() {
                Some(start) if piece.text.is_empty() || piece.text.starts_with("--") => start,
                Some(start) => {
                    Value::new(start.text + " " + &piece.text, start.span.start..piece.span.end).fixed()
                }
                None => piece,
            };
            if content.ends_with('\\') { open = Some(whole) } else { list.add(&whole) }
        }
        list
    }

    fn add(&mut self, line: &Value) {
        let after = |options: [&str; 2]| {
            options
                .iter()
                .find_map(|option| line.text.strip_prefix(option))
                .map(|rest| line.part(rest.trim_start_matches(['=', ' ', '\t'])))
        };
        let included = after(["--requirement", "-r"]).map(|path| (path, Role::Requires));
        let path = after(["--editable", "-e"]).unwrap_or_else(|| line.clone());
        if let Some(included) = included.or_else(|| Some((after(["--constraint", "-c"])?, Role::Limits))) {
            self.included.push(included);
        } else if path.text.starts_with('.') {
            self.projects.push(path);
        } else if !line.text.is_empty() && !line.text.starts_with(['-', '/']) && !line.text.contains("://") {
            let end = [" --", "\t--"].iter().filter_map(|mark| line.text.find(mark)).min();
            self.requirements.push(line.part(line.text[..end.unwrap_or(line.text.len())].trim_end()));
        }
    }

    /// `conda install --file` reads lists of the same name. One slip of `=` for `==` does not make it one.
    fn is_condas(&self, source: &Source) -> bool {
        let parts = || self.requirements.iter().filter_map(|line| split(&line.text));
        let is_single = |(_, rest): &(&str, &str)| {
            rest.starts_with('=') && !rest.starts_with("==") && !rest.starts_with("=>")
        };
        source
            .path()
            .ancestors()
            .take(2)
            .any(|path| name_of(path).split(['-', '_', '.']).any(|word| word == "conda"))
            || source.text().lines().take(20).any(|line| line.contains("conda ") && line.contains("--file"))
            || self.requirements.iter().any(|line| line.text.contains("::"))
            || parts().any(|(name, _)| ["python", "conda", "conda-build"].contains(&name))
            || parts().filter(is_single).count() > 2
    }

    /// A file of such a name may be prose, or a list for another tool.
    fn is_pips(&self, source: &Source) -> bool {
        let is_requirement =
            |line: &&Value| split(&line.text).is_some_and(|(_, rest)| !rest.starts_with(char::is_numeric));
        2 * self.requirements.iter().filter(is_requirement).count() >= self.requirements.len()
            && !self.is_condas(source)
    }
}

fn has_list_name(path: &Path) -> bool {
    let name = name_of(path);
    (name.ends_with(".txt") || name.ends_with(".in"))
        && name != "CMakeLists.txt"
        && (name.contains("constraints")
            || path.ancestors().take(3).any(|path| name_of(path).contains("requirements")))
}

/// The files that the lists and packages of one folder take requirements from, in any number of steps.
struct Referenced(HashSet<PathBuf>);

/// A file of any other name is a list only if one of its folder or the next above says so.
pub(super) fn is_list(path: &Path, workspace: &Workspace) -> bool {
    let find = |folder: &Path| {
        let mut pending: Vec<PathBuf> =
            workspace.list(folder).iter().filter(|path| has_list_name(path)).cloned().collect();
        pending.extend(
            Project::in_folder(folder, workspace)
                .iter()
                .flat_map(|(_, project)| &project.files)
                .map(|file| tidy(&folder.join(file))),
        );
        let mut found = HashSet::new();
        while let Some(path) = pending.pop() {
            if let Some(source) = workspace.read(&path).filter(|_| found.insert(path)) {
                pending.extend(
                    List::read(source.text())
                        .included
                        .iter()
                        .map(|(path, _)| tidy(&source.folder().join(&path.text))),
                );
            }
        }
        Referenced(found)
    };
    let full = tidy(path);
    has_list_name(path)
        || full.ancestors().skip(1).take(2).any(|folder| workspace.summary(folder, find).0.contains(&full))
}

pub(super) fn sites(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    match List::read(manifest.text) {
        list if list.is_condas(manifest.source) => {
            list.requirements.iter().filter_map(match_spec::site).collect()
        }
        list if list.is_pips(manifest.source) => {
            list.requirements.iter().flat_map(requirement::sites).collect()
        }
        _ => Vec::new(),
    }
}

/// The claims of a list and of all that it includes.
fn included(first: &Path, role: Role, seen: &mut HashSet<PathBuf>, workspace: &Workspace) -> Vec<Claim> {
    let (mut pending, mut found) = (vec![(tidy(first), role)], Vec::new());
    while let Some((path, role)) = pending.pop() {
        if let Some(source) = workspace.read(&path).filter(|_| seen.insert(path)) {
            let list = List::read(source.text());
            found.extend(claims(&list.requirements, &source).into_iter().map(|claim| claim.in_role(role)));
            pending.extend(
                list.included.iter().map(|(path, role)| (tidy(&source.folder().join(&path.text)), *role)),
            );
        }
    }
    found
}

/// pip looks for `.` where it is run, which is sure only for a list that lies beside the package.
fn of_project(line: &Value, manifest: &Manifest<'_>) -> Vec<Claim> {
    let (folder, extras) = line.text.split_once('[').unwrap_or((&line.text, ""));
    let is_chosen =
        |name: &str| extras.split([',', ']', ' ']).any(|extra| normalized(extra) == normalized(name));
    let projects = Project::in_folder(&manifest.folder().join(folder), manifest.workspace);
    let Some((source, project)) = projects.iter().find(|(_, project)| !project.base.is_empty()) else {
        return Vec::new();
    };
    claims(
        project
            .base
            .iter()
            .chain(project.extras.iter().filter(|(name, _)| is_chosen(name)).flat_map(|(_, list)| list)),
        source,
    )
}

pub(super) fn scopes(_: &Document, manifest: &Manifest<'_>) -> Scopes {
    let (source, list) = (manifest.source, List::read(manifest.text));
    // In a list of constraints alone, nothing is required.
    if !list.is_pips(source) || name_of(manifest.path).contains("constraints") {
        return Vec::new();
    }
    let (own, mut seen, mut all) =
        (claims(&list.requirements, source), HashSet::from([source.path().to_owned()]), Vec::new());
    for (line, role) in &list.included {
        let found = included(&manifest.folder().join(&line.text), *role, &mut seen, manifest.workspace);
        all.extend(found.into_iter().map(|claim| claim.via(source.place(line), true)));
    }
    for line in &list.projects {
        all.extend(of_project(line, manifest).into_iter().map(|claim| claim.via(source.place(line), true)));
    }
    let compiled = compiled(&own, manifest);
    shared([Scope::new("pip refuses the list", own.into_iter().chain(all))].into_iter().chain(compiled))
}

/// requirements.txt is the lock of requirements.in, if it says that it was made from that.
fn compiled(own: &[Claim], manifest: &Manifest<'_>) -> Option<Scope> {
    let name = name_of(manifest.path);
    let lock: Arc<Source> = manifest.beside(format!("{}.txt", name.strip_suffix(".in")?))?;
    lock.text()
        .lines()
        .find(|line| line.contains('#') && line.contains(name) && !line.contains("--override"))?;
    let pin = |line: &Value| {
        let (name, rest) = split(&line.text)?;
        let version = rest.split(';').next()?.trim_end().strip_prefix("==")?;
        Some(lock.version(Role::Locked, &normalized(name), &line.part(version), Dialect::Pypi))
    };
    // What the compiler leaves out on purpose, it names in a comment.
    let words: HashSet<String> =
        lock.text().split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c)).map(normalized).collect();
    let required = own.iter().filter(|claim| claim.condition == Condition::ALWAYS);
    let is_missing = |claim: &&Claim| {
        !words.contains(&claim.subject) && !["pip", "setuptools", "wheel"].contains(&&*claim.subject)
    };
    let missing = required.clone().filter(is_missing).map(|claim| lock.lacks(&claim.subject));
    let pins = List::read(lock.text()).requirements;
    let claims = required.cloned().chain(missing).chain(pins.iter().filter_map(pin));
    Some(
        Scope::new("the compiled list installs something else", claims)
            .mended_by(if lock.text().contains("uv pip") { "uv pip compile" } else { "pip-compile" }),
    )
}
