//! setup.py: the literal strings that reach `setup()`, directly or through variables. Nothing is run.

use std::collections::{HashMap, HashSet};

use super::Project;
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::Site;
use crate::manifest::format::Value;
use crate::manifest::format::python::{Expression, Statement, statements};
use crate::manifest::site::Remark;
use crate::manifest::tool::requirement::split;
use crate::text::quote;

/// A literal that an expression may stand for.
struct Reached<'a, 't> {
    /// The key of the outermost dictionary or the keyword that it stands under, if any.
    key: &'t str,
    expression: &'a Expression<'t>,
    /// It does so however the script runs.
    is_sure: bool,
}

struct Script<'a, 't> {
    text: &'t str,
    variables: HashMap<&'t str, Vec<&'a Statement<'t>>>,
}

impl<'a, 't> Script<'a, 't> {
    /// Follows variables and sums of lists. With `opens_lists` it goes on into lists, to their strings.
    fn reach(&self, start: &'a Expression<'t>, opens_lists: bool) -> Vec<Reached<'a, 't>> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        // Within a sum, a string is only a part of one.
        let mut pending = vec![(start, true, false)];
        while let Some((expression, is_sure, is_term)) = pending.pop() {
            let entry =
                |(key, expression): &'a (&'t str, Expression<'t>)| Reached { key, expression, is_sure };
            match expression {
                Expression::Name(name) if seen.insert(*name) => {
                    let given = self.variables.get(name).map_or(&[][..], Vec::as_slice);
                    pending.extend(
                        given
                            .iter()
                            .rev()
                            .map(|given| (&given.value, is_sure && given.is_sure, is_term))
                            .map(|(value, is_sure, is_term)| (value, is_sure && given.len() == 1, is_term)),
                    );
                }
                Expression::Sum(terms) => {
                    pending.extend(terms.iter().rev().map(|term| (term, is_sure, true)))
                }
                Expression::List(items) if opens_lists => {
                    pending.extend(items.iter().rev().map(|item| (item, is_sure, false)))
                }
                Expression::Dictionary(entries) | Expression::Call("dict", entries) => {
                    found.extend(entries.iter().map(entry))
                }
                Expression::Text(_) | Expression::Joined(..) if !is_term => {
                    found.push(Reached { key: "", expression, is_sure })
                }
                _ => {}
            }
        }
        found
    }

    /// The strings that are surely in a list, and those that may be.
    fn strings(&self, list: &Reached<'a, 't>, slips: &mut Vec<Site>) -> (Vec<Value>, Vec<Value>) {
        let (mut sure, mut possible) = (Vec::new(), Vec::new());
        for item in self.reach(list.expression, true) {
            match *item.expression {
                Expression::Text(text) => {
                    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
                    let into = if list.is_sure && item.is_sure { &mut sure } else { &mut possible };
                    into.extend(
                        lines.map(|line| Value::within(self.text, line.split(" #").next().unwrap_or(line))),
                    );
                }
                Expression::Joined(first, second) => {
                    slips.extend(joined(&Value::within(self.text, first), second))
                }
                _ => {}
            }
        }
        (sure, possible)
    }
}

pub(super) fn project(text: &str) -> Project {
    let (all, mut project) = (statements(text), Project::default());
    let mut script = Script { text, variables: HashMap::new() };
    all.iter().for_each(|statement| script.variables.entry(statement.name).or_default().push(statement));
    let calls: Vec<_> = all
        .iter()
        .filter_map(|statement| {
            if let Expression::Call("setup", arguments) = &statement.value { Some(arguments) } else { None }
        })
        .collect();
    let arguments = calls.iter().copied().flatten().flat_map(|(key, expression)| match *key {
        "**" => script.reach(expression, false),
        _ => vec![Reached { key, expression, is_sure: calls.len() == 1 }],
    });
    for argument in arguments {
        let mut read = |list: &Reached<'_, '_>| {
            let (sure, possible) = script.strings(list, &mut project.slips);
            project.others.extend(
                possible.into_iter().filter(|_| !["python_requires", "classifiers"].contains(&list.key)),
            );
            sure
        };
        match argument.key {
            "python_requires" => project.python = read(&argument).pop().map(|range| (range, Dialect::Pypi)),
            "classifiers" => project.classifiers = read(&argument),
            "install_requires" => project.base = read(&argument),
            "setup_requires" | "tests_require" => drop(read(&Reached { is_sure: false, ..argument })),
            // A key such as `:python_version < "3"` is a condition.
            "extras_require" => {
                project.extras.extend(script.reach(argument.expression, false).into_iter().map(|extra| {
                    (
                        extra.key.to_owned(),
                        read(&Reached {
                            is_sure: argument.is_sure
                                && extra.is_sure
                                && !extra.key.contains(':')
                                && !extra.key.is_empty(),
                            ..extra
                        }),
                    )
                }))
            }
            _ => {}
        }
    }
    project
}

/// Two requirements on lines of their own, with no comma between them.
fn joined(first: &Value, second: &str) -> Option<Site> {
    let is_whole = |text: &str| {
        split(text).is_some_and(|(_, rest)| Dialect::Pypi.tree(rest).is_ok()) && text.trim() == text
    };
    let message = format!(
        "a comma is missing, so Python joins two strings into {}",
        quote(&format!("{}{second}", first.text))
    );
    (is_whole(&first.text)
        && !first.text.ends_with(',')
        && is_whole(second)
        && second.starts_with(char::is_alphabetic))
    .then(|| Site::other(first, Dialect::Pypi, Remark::new(Rule::RefusedByTool, message)))
}
