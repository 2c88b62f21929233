//! Finding constraints that do not mean what their authors think.
//!
//! A constraint and its dialect go in, and [`Finding`]s come out, each with a message and perhaps a fix.
//! rule.rs lists the rules. refused.rs and loose.rs speak of text that the dialect refuses, and logic.rs,
//! surprises.rs and cluster.rs of text that it accepts. safety.rs decides which fixes may be offered, and
//! which may be made without asking. settings.rs reads semvm.toml, and walk.rs finds the files to lint.
//!
//! ```
//! use semvm::Dialect;
//! use semvm::lint::{Linter, Rule};
//!
//! let findings = Linter::new().check(">=1.0.0, <2.0.0", Dialect::Blang);
//! assert_eq!(findings[0].rule(), Rule::ForeignSyntax);
//! assert_eq!(findings[0].fix(), Some(">=1.0.0 <2.0.0"));
//! ```

#[cfg(feature = "cli")]
pub(crate) mod baseline;
mod cluster;
pub(crate) mod finding;
mod logic;
mod loose;
mod refused;
mod rule;
pub(crate) mod safety;
#[cfg(feature = "cli")]
pub(crate) mod settings;
mod subject;
mod surprises;
mod typos;
#[cfg(feature = "cli")]
pub(crate) mod walk;

use std::sync::Arc;

pub use self::finding::Finding;
pub use self::rule::{Rule, Severity};
use self::subject::{Draft, Reading, Subject};

use crate::text::apply;
use crate::{Dialect, Options, vers};

/// One rule says no more than this about one constraint.
const MOST_FINDINGS: usize = 50;
/// One round of edits may leave something for the next.
const MOST_ROUNDS: usize = 4;
/// A fix may bring out another finding. This many are made to one constraint.
#[cfg(feature = "manifests")]
pub(crate) const MOST_FIXES: usize = 16;

type Check = fn(&Subject<'_>) -> Vec<Draft>;

/// The rules for a constraint that its dialect accepts.
const CHECKS: [(Rule, Check); 13] = [
    (Rule::LibraryDefect, logic::library_defect),
    (Rule::Unsatisfiable, logic::unsatisfiable),
    (Rule::HyphenWithoutSpaces, surprises::hyphen_without_spaces),
    (Rule::PrereleaseExcluded, cluster::prerelease_excluded),
    (Rule::UnboundedPessimistic, surprises::unbounded_pessimistic),
    (Rule::OrForAnd, logic::or_for_and),
    (Rule::AccidentalPin, logic::lost_floor),
    (Rule::Redundant, logic::redundant),
    (Rule::PrereleaseLeak, surprises::prerelease_leak),
    (Rule::PartialVersion, surprises::partial_version),
    (Rule::CaretZero, surprises::caret_zero),
    (Rule::PrereleaseOrder, surprises::prerelease_order),
    (Rule::BuildMetadataIgnored, surprises::build_metadata_ignored),
];

/// What a constraint is used for, and how its tool reads it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub(crate) options: Options,
    /// It is tested against the version of a Kubernetes cluster.
    pub(crate) kubernetes: bool,
    /// Nobody asked about this very constraint.
    pub(crate) in_manifest: bool,
}

/// The rules to apply, and how much each matters.
#[derive(Clone, Debug, Default)]
pub struct Linter {
    pub(crate) options: Options,
    unsafe_fixes: bool,
    /// How Helm's files are read, if not as Helm 3 and 4 do.
    #[cfg(feature = "manifests")]
    pub(crate) helm_dialect: Option<Dialect>,
    /// `None` turns a rule off. The last for a rule counts.
    levels: Vec<(Rule, Option<Severity>)>,
}

impl Linter {
    /// Every rule at its usual severity.
    pub fn new() -> Linter {
        Linter::default()
    }

    /// Reads constraints with these options. `bug-compatible` changes nothing, since the linter
    /// looks at both readings.
    #[must_use]
    pub fn options(self, options: Options) -> Linter {
        Linter { options: options.bug_compatible(false), ..self }
    }

    /// Lets `fix_manifest` also make the fixes that are not [safe](Finding::has_safe_fix).
    #[must_use]
    pub fn unsafe_fixes(self, on: bool) -> Linter {
        Linter { unsafe_fixes: on, ..self }
    }

    /// Turns a rule off.
    #[must_use]
    pub fn allow(mut self, rule: Rule) -> Linter {
        self.levels.push((rule, None));
        self
    }

    /// Gives all of a rule's findings this severity.
    #[must_use]
    pub fn level(mut self, rule: Rule, severity: Severity) -> Linter {
        self.levels.push((rule, Some(severity)));
        self
    }

    /// The findings for one constraint, from left to right.
    pub fn check(&self, constraint: &str, dialect: Dialect) -> Vec<Finding> {
        self.check_located(constraint, dialect, false)
    }

    /// As [`check`](Linter::check), for a constraint on the version of a Kubernetes cluster.
    pub fn check_kubernetes(&self, constraint: &str, dialect: Dialect) -> Vec<Finding> {
        self.check_located(constraint, dialect, true)
    }

    fn check_located(&self, constraint: &str, dialect: Dialect, kubernetes: bool) -> Vec<Finding> {
        let mut findings = self.findings(
            constraint,
            dialect,
            Usage { kubernetes, options: self.options, in_manifest: false },
        );
        finding::locate(&mut findings, constraint);
        findings
    }

    pub(crate) fn severity(&self, rule: Rule, usual: Severity) -> Option<Severity> {
        self.levels.iter().rfind(|level| level.0 == rule).map_or(Some(usual), |level| level.1)
    }

    /// Whether to make a finding's fix when fixing all that is at least of severity `least`.
    #[cfg(feature = "manifests")]
    pub(crate) fn fixes(&self, finding: &Finding, least: Severity) -> bool {
        finding.severity >= least && (finding.is_safe || self.unsafe_fixes)
    }

    /// The findings in order of weight, without lines and columns.
    pub(crate) fn findings(&self, text: &str, dialect: Dialect, usage: Usage) -> Vec<Finding> {
        let as_tool = Reading { dialect, options: usage.options, kubernetes: usage.kubernetes };
        let reading = Reading { options: usage.options.loose(false), ..as_tool };
        let mut findings = Vec::new();
        let slip = typos::with_dots(text).map(|meant| {
            format!("; the comma may be a slip for a dot, as in {}", crate::text::quote(&meant))
        });
        let mut report = |rule: Rule, drafts: Vec<Draft>, fix: Option<String>| {
            let fix = fix.filter(|fix| {
                !drafts.is_empty() && (vers::is_vers(fix) || safety::is_sound(text, fix, reading))
            });
            // What a slip of the fingers was meant to be is a guess.
            let is_safe = fix.as_ref().is_some_and(|fix| {
                typos::retyped(text, dialect).is_none() && safety::is_safe(rule, text, fix, as_tool)
            });
            let (constraint, fix): (Arc<str>, Option<Arc<str>>) = (text.into(), fix.map(Into::into));
            findings.extend(drafts.into_iter().take(MOST_FINDINGS).filter_map(|draft| {
                let harmless = (draft.is_harmless && usage.in_manifest).then_some(Severity::Info);
                Some(Finding {
                    is_safe,
                    rule,
                    severity: self
                        .severity(rule, draft.severity.or(harmless).unwrap_or(rule.usual_severity()))?,
                    message: draft.message + slip.as_deref().unwrap_or_default(),
                    constraint: constraint.clone(),
                    dialect: Some(dialect),
                    span: draft.span,
                    place: Default::default(),
                    fix: fix.clone(),
                    edit: None,
                    name: None,
                    related: None,
                })
            }));
        };
        if !usage.in_manifest && vers::is_vers(text) {
            match vers::read(text, dialect).map(|range| range.simpler) {
                Ok(None) => {}
                Ok(fix) => report(
                    Rule::Redundant,
                    vec![Draft::new(&(0..text.len()), vers::OUT_OF_TURN.to_owned())],
                    fix,
                ),
                Err(problem) => report(
                    Rule::Syntax,
                    vec![Draft::new(&problem.span, problem.message)],
                    problem.edit.map(|edit| edit.text),
                ),
            }
            return findings;
        }
        let Some(subject) = Subject::new(text, reading) else {
            let reports = match dialect.loosen(text, usage.options).filter(|_| as_tool.set(text).is_some()) {
                Some(loosened) => Vec::from_iter(
                    loose::findings(text, &loosened, as_tool)
                        .map(|(rule, draft, fix)| (rule, vec![draft], fix)),
                ),
                None => refused::findings(text, reading),
            };
            reports.into_iter().for_each(|(rule, drafts, fix)| report(rule, drafts, fix));
            return findings;
        };
        // The other rules are about SemVer's numbers and labels.
        let applies = |rule: Rule| {
            !dialect.rules().syntax.worded
                || matches!(
                    rule,
                    Rule::LibraryDefect
                        | Rule::Unsatisfiable
                        | Rule::OrForAnd
                        | Rule::Redundant
                        | Rule::AccidentalPin
                )
        };
        for (rule, check) in CHECKS
            .into_iter()
            .filter(|&(rule, _)| applies(rule) && self.severity(rule, Severity::Info).is_some())
        {
            let drafts = check(&subject);
            if !drafts.is_empty() {
                // `~>1,2` is read as `~>1` and `2`, but nobody who types it wants `2`.
                let fix = if slip.is_some() { None } else { mend(&subject, &drafts, check) };
                report(rule, drafts, fix);
            }
        }
        findings
    }
}

/// What may help with a constraint that `dialect` refuses: its own spelling, and the kindred dialects
/// that accept it.
#[cfg(feature = "cli")]
pub(crate) fn hints(text: &str, dialect: Dialect, options: Options) -> Vec<String> {
    if vers::is_vers(text) {
        return Vec::new();
    }
    let reading = Reading { dialect, options: options.bug_compatible(false), kubernetes: false };
    let own = refused::fix(text, reading).filter(|fix| fix != text && !text.trim().is_empty()).map(|fix| {
        let verb = if safety::is_respelling(text, &fix, reading) { "write" } else { "you may mean" };
        format!("in {dialect}, {verb} `{}`", crate::text::printable(&fix))
    });
    own.into_iter().chain(dialect.accepted_by(|other| other.read(text, Options::new()).is_ok())).collect()
}

/// The constraint with one rule's edits made, if it then parses, satisfies that rule, and has no
/// defect that it did not have.
fn mend(subject: &Subject<'_>, drafts: &[Draft], check: Check) -> Option<String> {
    let edited = |text: &str, drafts: &[Draft]| {
        drafts
            .iter()
            .any(|draft| !draft.edits.is_empty())
            .then(|| apply(text, drafts.iter().flat_map(|draft| draft.edits.clone())))
    };
    let reading = subject.reading;
    let mut text = edited(subject.text, drafts)?;
    for _ in 0..MOST_ROUNDS {
        text = reading.without_defects(&text).or_else(|| reading.audit(subject.text).map(|_| text))?;
        let remaining = check(&Subject::new(&text, reading)?);
        if remaining.is_empty() {
            return Some(text);
        }
        text = edited(&text, &remaining)?;
    }
    None
}
