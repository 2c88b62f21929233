//! `semvm bump`

use std::io::Write;

use super::shared::Reading;
use super::shared::lists::{Job, Lists};
use super::shared::output::{self, Failure, Outcome};
use crate::input::{Records, Shape};
use crate::text::printable;
use crate::vm::UNREAD;
use crate::{Step, Version};

/// Print the next version after one, or after the newest on standard input
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm bump minor v1.4.2
  semvm bump prerelease --preid rc -d pypi 2.0b3
  echo web-1.4.0 | semvm bump patch --prefix web-")]
pub(super) struct Bump {
    #[arg(value_parser = Step::NAMES.map(|(name, _)| name))]
    part: String,
    version: Option<String>,
    /// The name of the prerelease, such as rc
    #[arg(long, value_name = "NAME")]
    preid: Option<String>,
    #[command(flatten)]
    layout: super::shared::layout::LayoutFlags,
}

impl Bump {
    pub(super) fn run(self, reading: Reading) -> Outcome {
        let [prefix, suffix] =
            [&self.layout.prefix, &self.layout.suffix].map(|part| part.clone().unwrap_or_default());
        let mut newest = None;
        if let Some(text) = &self.version {
            let text = text.strip_prefix(&prefix).unwrap_or(text);
            let text = text.strip_suffix(&suffix).unwrap_or(text);
            let tag = crate::reason::notes::described_tag(text).inspect(|tag| {
                output::note(format_args!(
                    "`git describe` names a commit after the tag {}, so this goes on from that tag",
                    printable(tag)
                ));
            });
            newest = Some(reading.version(tag.unwrap_or(text))?);
        } else {
            Lists { files: Vec::new(), strict: false, layout: self.layout }.run(
                &Newest,
                &mut newest,
                reading,
                "",
                1,
            )?;
        }
        let Some(version) = newest else {
            output::note("the list has no version to go on from");
            return Ok(false);
        };
        let next = self.part.parse().and_then(|step| version.bump(step, self.preid.as_deref()));
        let next = next.map_err(|error| Failure::new(error.message()))?;
        reading.version(next.as_str())?;
        output::print(|out| writeln!(out, "{}", printable(&format!("{prefix}{next}{suffix}"))))?;
        if next < version {
            output::warn(format_args!("{next} sorts below {version}"));
        }
        Ok(true)
    }
}

struct Newest;

fn keep(newest: &mut Option<Version>, version: Option<Version>) {
    if version > *newest {
        *newest = version;
    }
}

impl Job for Newest {
    type Part = Option<Version>;
    type Total = Option<Version>;

    fn begin(&self, _: &Shape, _: &mut Option<Version>) -> Result<(), Failure> {
        Ok(())
    }

    fn block(&self, records: &Records<'_>, end: usize, newest: &mut Option<Version>) {
        let versions = records.block.keys().iter().enumerate().take(end).filter(|&(_, &key)| key != UNREAD);
        versions.for_each(|(index, _)| keep(newest, Some(records.block.version(index))));
    }

    fn commit(&self, part: &mut Option<Version>, total: &mut Option<Version>) -> Result<(), Failure> {
        keep(total, part.take());
        Ok(())
    }
}
