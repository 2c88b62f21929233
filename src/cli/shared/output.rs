//! Results to standard output, all else to standard error, and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::input::name_of;
pub(crate) use crate::text::counted;
use crate::text::quote;
use crate::{Dialect, Error, Options};

/// Yes, no, or an error.
pub(crate) type Outcome = Result<bool, Failure>;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

#[derive(Debug)]
pub(crate) enum Failure {
    /// A rendered error.
    Report(String),
    /// Nobody reads the output any more, and something was found. The rest of the input cannot change the status.
    Closed,
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Failure {
        Failure::Report(titled(Level::ERROR, &message))
    }

    pub(crate) fn in_file(path: &Path, error: impl Display) -> Failure {
        Failure::new(format_args!("{}: {error}", name_of(path)))
    }

    /// Shows `text` with the error's place marked, and what may help.
    pub(crate) fn in_text(text: &str, error: &Error, hints: impl IntoIterator<Item = String>) -> Failure {
        let title = Level::ERROR.primary_title(error.to_string());
        let report = Group::with_title(title)
            .element(Snippet::source(text).annotation(AnnotationKind::Primary.span(error.span())))
            .elements(hints.into_iter().map(|hint| Level::HELP.message(hint)));
        Failure::Report(Renderer::styled().render(&[report]))
    }
}

/// For errors in writing the output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::new(format_args!("cannot write the output: {error}"))
    }
}

fn titled(level: Level<'_>, message: &dyn Display) -> String {
    Renderer::styled().render(&[Group::with_title(level.primary_title(message.to_string()))])
}

/// Colour is dropped unless standard error is a terminal that wants it.
pub(crate) fn remark(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub(crate) fn warn(message: impl Display) {
    remark(&titled(Level::WARNING, &message));
}

pub(crate) fn note(message: impl Display) {
    remark(&titled(Level::NOTE, &message));
}

pub(crate) fn warn_of_defects(text: &str, dialect: Dialect, options: Options) {
    let Some(audit) = dialect.audit(text, options) else { return };
    let named: Vec<String> = audit
        .defects
        .iter()
        .take(3)
        .map(|defect| format!("{} in {}", defect.name(), quote(&text[defect.span()])))
        .collect();
    let reading =
        if options.bug_compatible { "these are its answers" } else { "--bug-compatible gives its answers" };
    warn(format_args!("library defect {}: {}; {reading}", named.join(", "), audit.outcome));
}

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Whether the reader of standard output has gone away, as `head` does.
pub(crate) fn is_closed() -> bool {
    IS_CLOSED.load(Relaxed)
}

/// A closed pipe is no failure: the status is that of the work, whether or not anyone reads the output.
pub(crate) fn written(result: io::Result<()>) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => IS_CLOSED.store(true, Relaxed),
        other => other?,
    }
    Ok(())
}

/// Writes to standard output through a buffer, and flushes it.
pub(crate) fn print(
    write: impl FnOnce(&mut BufWriter<StdoutLock<'_>>) -> io::Result<()>,
) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(64 * 1024, io::stdout().lock());
    written(write(&mut out).and_then(|()| out.flush()))
}

pub(crate) fn finish(outcome: Outcome) -> u8 {
    match outcome {
        Ok(true) | Err(Failure::Closed) => 0,
        Ok(false) => 1,
        Err(Failure::Report(report)) => {
            remark(&report);
            2
        }
    }
}

/// A bar on standard error, which shows only on a terminal and once a run has become long.
pub(crate) struct Progress {
    bar: ProgressBar,
    /// When to show the bar, if ever.
    due: Option<Instant>,
}

impl Progress {
    /// `amount` is the part of an indicatif template that says how much is done.
    pub(crate) fn new(total: Option<u64>, amount: &str) -> Progress {
        let template = if total.is_some() {
            format!("{{wide_bar}} {amount}, {{eta}} left")
        } else {
            format!("{{spinner}} {amount}")
        };
        let style = ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden()).with_style(style);
        Progress { bar, due: io::stderr().is_terminal().then(|| Instant::now() + Duration::from_secs(1)) }
    }

    pub(crate) fn advance(&mut self, amount: u64) {
        if self.due.take_if(|due| *due < Instant::now()).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(amount);
    }

    /// Keeps the bar from ever showing.
    pub(crate) fn hide(&mut self) {
        self.due = None;
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// Says so if an answer that rests on sets is about a constraint that matches text.
pub(crate) fn note_text_matches<'c>(constraints: impl IntoIterator<Item = &'c crate::Constraint>) {
    if let Some(first) = constraints.into_iter().find(|constraint| constraint.compares_text()) {
        note(format_args!("{}: {}", quote(first.as_str()), crate::reason::explain::COMPARES_TEXT));
    }
}

/// Prints a constraint that was worked out. An error of the kind `no` is an answer too, and no failure.
pub(crate) fn constraint(found: Result<crate::Constraint, crate::Error>, no: crate::ErrorKind) -> Outcome {
    match found {
        Ok(constraint) => print(|out| writeln!(out, "{}", constraint.as_str())).map(|()| true),
        Err(error) if error.kind() == no => {
            note(error.message());
            Ok(false)
        }
        Err(error) => Err(Failure::new(error.message())),
    }
}
