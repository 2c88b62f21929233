//! The results of a run, as text, JSON or JUnit XML.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use quick_xml::events::{BytesDecl, Event};
use serde::Serialize;
use serde_json::json;

use super::cause::Cause;
use super::protocol::{Answer, Case, Kind, Request, Verdict};
use crate::Dialect;
use crate::syntax::{Op, Pattern};
use crate::text::{printable, quote};

/// A case counts under each feature that it has.
const FEATURES: [&str; 4] = ["operator", "wildcard", "prerelease", "syntax"];

#[derive(Clone, Copy, Default, Serialize)]
struct Tally {
    passed: usize,
    failed: usize,
    refused: usize,
    empty: usize,
    warned: usize,
}

impl Tally {
    fn add(&mut self, verdict: Verdict) {
        *match verdict {
            Verdict::Passed => &mut self.passed,
            Verdict::Failed => &mut self.failed,
            Verdict::Refused => &mut self.refused,
            Verdict::Empty => &mut self.empty,
            Verdict::Warned => &mut self.warned,
        } += 1;
    }

    fn all(self) -> usize {
        self.passed + self.failed + self.refused + self.empty + self.warned
    }

    fn cell(self) -> String {
        format!("{}/{}", self.passed, self.all())
    }
}

#[derive(Default)]
struct Row {
    all: Tally,
    features: [Tally; FEATURES.len()],
}

pub(super) struct Failure {
    pub(super) dialect: Dialect,
    /// The file and line of a case that was read.
    pub(super) origin: Option<String>,
    pub(super) kind: Option<Kind>,
    pub(super) request: Request,
    /// The answer that counts as right, if there is one.
    pub(super) reference: Option<Answer>,
    pub(super) cause: Cause,
}

impl Failure {
    fn case(&self) -> Option<Case> {
        Some(Case { kind: self.kind, request: self.request.clone(), answer: self.reference.clone()? })
    }

    fn title(&self) -> String {
        let options: String =
            self.request.options.iter().map(|name| format!(" --{}", printable(name))).collect();
        let origin = self.origin.as_ref().map_or(String::new(), |origin| format!(" ({origin})"));
        format!("{}{options} {}{origin}", self.dialect, quote(&self.request.constraint))
    }
}

/// What failures are sorted by: the smallest first. It also tells them apart.
type Rank = (usize, usize, String, Dialect, Vec<String>, Option<String>, String);

#[derive(Default)]
pub(crate) struct Report {
    rows: BTreeMap<Dialect, Row>,
    total: Tally,
    skipped: usize,
    failures: BTreeMap<Rank, Failure>,
}

impl Report {
    pub(super) fn skip(&mut self) {
        self.skipped += 1;
    }

    /// `valid` says that the reference accepts the constraint.
    pub(super) fn count(
        &mut self,
        dialect: Dialect,
        kind: Option<Kind>,
        request: &Request,
        valid: bool,
        verdict: Verdict,
    ) {
        let (tree, _) = dialect.examine(&request.constraint);
        let comparisons = tree.as_ref().map(|tree| tree.comparisons()).unwrap_or_default();
        let any_pattern = |has: &dyn Fn(&Pattern<'_>) -> bool| {
            comparisons.iter().flat_map(|comparison| comparison.patterns()).any(has)
        };
        let features = [
            comparisons.iter().any(|comparison| comparison.op != Op::Bare || comparison.upper.is_some())
                || dialect.rules().syntax.intervals && request.constraint.starts_with(['[', '(']),
            any_pattern(&|pattern| {
                pattern.parts > 0 && pattern.given() < 3
                    || pattern.has_wildcard()
                    || pattern.text.ends_with('*')
            }),
            any_pattern(&|pattern| {
                pattern.is_prerelease()
                    || pattern.parts == 0
                        && dialect.parse_version(pattern.text).is_ok_and(|bound| bound.is_prerelease())
            }) || request.options.iter().any(|name| name == "include-prerelease"),
            !valid || kind == Some(Kind::Mangled),
        ];
        let row = self.rows.entry(dialect).or_default();
        self.total.add(verdict);
        row.all.add(verdict);
        row.features
            .iter_mut()
            .zip(features)
            .filter(|(_, has)| *has)
            .for_each(|(tally, _)| tally.add(verdict));
    }

    pub(super) fn add(&mut self, failure: Failure) {
        let Request { constraint, versions, options, .. } = &failure.request;
        let rank = (
            constraint.len(),
            versions.len(),
            constraint.clone(),
            failure.dialect,
            options.clone(),
            failure.origin.clone(),
            failure.cause.group.clone(),
        );
        self.failures.entry(rank).or_insert(failure);
    }

    pub(crate) fn ran(&self) -> usize {
        self.total.all()
    }

    pub(crate) fn passed(&self) -> bool {
        self.total.failed == 0
    }

    /// A corpus line for each failure that has a reference answer.
    pub(crate) fn write_cases(&self, out: &mut impl Write) -> io::Result<()> {
        self.failures
            .values()
            .filter_map(Failure::case)
            .try_for_each(|case| writeln!(out, "{}", serde_json::to_string(&case)?))
    }

    /// The smallest failure of each cause, and the number that share it.
    fn groups(&self) -> Vec<(&Failure, usize)> {
        let (mut groups, mut places) = (Vec::new(), HashMap::new());
        for failure in self.failures.values() {
            let place = *places.entry((failure.dialect, &failure.cause.group)).or_insert(groups.len());
            if place == groups.len() {
                groups.push((failure, 0));
            }
            groups[place].1 += 1;
        }
        groups
    }

    /// A Markdown table, and the smallest failure of each of `shown` causes.
    pub(crate) fn write_text(&self, out: &mut impl Write, shown: usize) -> io::Result<()> {
        let header = ["dialect", "all"].iter().chain(&FEATURES).map(|name| (*name).to_owned()).collect();
        let mut table: Vec<Vec<String>> = vec![header];
        for (dialect, row) in &self.rows {
            table.push(
                [dialect.to_string(), row.all.cell()]
                    .into_iter()
                    .chain(row.features.map(Tally::cell))
                    .collect(),
            );
        }
        let widths: Vec<usize> = (0..table[0].len())
            .map(|column| table.iter().map(|row| row[column].len()).max().unwrap_or(0))
            .collect();
        table.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        for row in table {
            let cells: Vec<String> =
                row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
            writeln!(out, "| {} |", cells.join(" | "))?;
        }
        let groups = self.groups();
        for (failure, count) in groups.iter().take(shown) {
            let Cause { group, detail } = &failure.cause;
            let times = if *count > 1 { format!(", in {count} distinct cases") } else { String::new() };
            writeln!(out, "\nFAILED {}: {group}{times}\n  {detail}", failure.title())?;
            if let Some(case) = failure.case().filter(|_| failure.origin.is_none()) {
                writeln!(out, "  {}", printable(&serde_json::to_string(&case)?))?;
            }
        }
        if groups.len() > shown {
            writeln!(out, "\n{} more causes are not shown; see --show", groups.len() - shown)?;
        }
        let apart = [
            (self.total.refused, "refused though the reference accepts them"),
            (self.total.empty, "with no version to compare"),
            (self.total.warned, "different with a warning"),
            (self.skipped, "skipped"),
        ];
        let apart: String = apart
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, words)| format!(", {count} {words}"))
            .collect();
        writeln!(out, "\n{} passed, {} failed{apart}", self.total.passed, self.total.failed)
    }

    pub(crate) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let row = |(dialect, row): (&Dialect, &Row)| {
            let features: serde_json::Value =
                FEATURES.into_iter().zip(row.features.map(|tally| json!(tally))).collect();
            json!({ "dialect": dialect.name(), "passed": row.all.passed, "failed": row.all.failed, "refused": row.all.refused, "empty": row.all.empty, "warned": row.all.warned, "features": features })
        };
        let failure = |failure: &Failure| {
            let case = failure.case().map_or_else(|| json!(failure.request), |case| json!(case));
            json!({ "case": case, "origin": failure.origin, "cause": failure.cause.detail, "group": failure.cause.group })
        };
        let report = json!({
                   "passed": self.total.passed,
                   "failed": self.total.failed,
                   "refused": self.total.refused,
                   "empty": self.total.empty,
        "warned": self.total.warned,
                   "skipped": self.skipped,
                   "dialects": self.rows.iter().map(row).collect::<Vec<_>>(),
                   "failures": self.failures.values().map(failure).collect::<Vec<_>>(),
               });
        writeln!(out, "{report:#}")
    }

    /// A suite for each dialect, with a test for each failure and one for all the cases that passed.
    pub(crate) fn write_junit(&self, out: &mut impl Write) -> io::Result<()> {
        // XML has no way to write these two.
        let text = |text: &str| text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
        let mut xml = quick_xml::Writer::new_with_indent(&mut *out, b' ', 2);
        xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        xml.create_element("testsuites").with_attribute(("name", "semvm conform")).write_inner_content(
            |xml| {
                for (dialect, row) in &self.rows {
                    let failures: Vec<&Failure> =
                        self.failures.values().filter(|failure| failure.dialect == *dialect).collect();
                    let tests = (failures.len() + usize::from(row.all.passed > 0)).to_string();
                    let attributes = [
                        ("name", dialect.name()),
                        ("tests", &tests),
                        ("failures", &failures.len().to_string()),
                    ];
                    xml.create_element("testsuite").with_attributes(attributes).write_inner_content(
                        |xml| {
                            for failure in &failures {
                                let attributes =
                                    [("classname", dialect.name()), ("name", &text(&failure.title()))];
                                xml.create_element("testcase")
                                    .with_attributes(attributes)
                                    .write_inner_content(|xml| {
                                        xml.create_element("failure")
                                            .with_attribute(("message", text(&failure.cause.detail).as_str()))
                                            .write_empty()
                                            .map(drop)
                                    })?;
                            }
                            if row.all.passed > 0 {
                                let attributes = [
                                    ("classname", dialect.name()),
                                    ("name", &format!("{} passing cases", row.all.passed)),
                                ];
                                xml.create_element("testcase").with_attributes(attributes).write_empty()?;
                            }
                            Ok(())
                        },
                    )?;
                }
                Ok(())
            },
        )?;
        writeln!(out)
    }
}
