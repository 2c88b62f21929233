//! Asking the sources of a project's constraints, for `outdated` and `lint --online`.

use std::path::Path;
use std::sync::Mutex;

use super::output::{self, Failure, Progress, counted};
use super::threads;
use crate::input::name_of;
use crate::project::Wanted;
use crate::registry::{self, Answers};
use crate::text::printable;

/// Names each constraint whose source is not known, and each source that fails.
pub(crate) fn ask<'a>(
    wanted: impl Iterator<Item = (&'a Path, &'a Wanted)> + Clone,
    refreshes: bool,
) -> Answers {
    let progress = Mutex::new(None);
    let tick = |count: usize| {
        threads::lock(&progress)
            .get_or_insert_with(|| Progress::new(Some(count as u64), "{pos} sources"))
            .advance(1)
    };
    let answers = registry::list_for(wanted.clone().map(|(_, wanted)| wanted), refreshes, tick);
    drop(progress);
    let unasked = |(path, wanted): (&Path, &Wanted)| {
        let cause = match &wanted.address {
            Err(cause) => cause.clone(),
            Ok(_) => wanted.fault()?.to_owned(),
        };
        Some(format!(
            "\n  {}:{}: {}: {}",
            name_of(path),
            wanted.claim.place.line(),
            printable(&wanted.claim.subject),
            printable(&cause)
        ))
    };
    let unasked: Vec<String> = wanted.filter_map(unasked).collect();
    if !unasked.is_empty() {
        output::note(format_args!("{} could not be looked up:", counted(unasked.len(), "constraint")));
        output::remark(&unasked.concat()[1..]);
    }
    answers.failures.iter().for_each(|(address, cause)| output::warn(format_args!("{address}: {cause}")));
    answers
}

/// The status 2, once all else has been shown.
pub(crate) fn check(failures: usize) -> Result<(), Failure> {
    if failures == 0 {
        Ok(())
    } else {
        Err(Failure::new(format_args!("{} could not be listed", counted(failures, "source"))))
    }
}
