//! setup.cfg, as setuptools reads it.

use super::Project;
use crate::Dialect;
use crate::manifest::format::{Node, Value};

/// A value of several lines is split at their ends, and one of a single line at `separator`.
fn items(setting: Node<'_>, separator: char) -> Vec<Value> {
    let lines: Vec<&Value> = setting.values("*").collect();
    let is_one_line = lines.len() == 1;
    let items = lines.into_iter().flat_map(|line| {
        let content = line.text.split(" #").next().unwrap_or(&line.text);
        content.split(move |c| is_one_line && c == separator).map(|item| line.part(item.trim()))
    });
    items.filter(|item| !item.text.is_empty() && !item.text.contains('%')).collect()
}

pub(super) fn project(root: Node<'_>) -> Project {
    let mut project = Project::default();
    for (section, settings) in root.entries() {
        for (key, setting) in settings.entries() {
            if let Some(files) = setting.first("*").and_then(|first| first.text.strip_prefix("file:")) {
                let is_list = key.text.ends_with("requires") || section.text == "options.extras_require";
                project.files.extend(files.split(',').filter(|_| is_list).map(|file| file.trim().to_owned()));
                continue;
            }
            match (&*section.text, &*key.text.replace('-', "_")) {
                ("options", "python_requires") => {
                    project.python = items(setting, '\n').pop().map(|range| (range, Dialect::Pypi))
                }
                ("options", "install_requires") => project.base = items(setting, ';'),
                ("options", "setup_requires" | "tests_require") => project.others.extend(items(setting, ';')),
                ("options.extras_require", name) if name.contains(':') || name.is_empty() => {
                    project.others.extend(items(setting, ';'))
                }
                ("options.extras_require", name) => {
                    project.extras.push((name.to_owned(), items(setting, ';')))
                }
                ("metadata", "classifiers" | "classifier") => project.classifiers = items(setting, ','),
                _ => {}
            }
        }
    }
    project
}
