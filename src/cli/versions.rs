//! `semvm versions`

use std::io::Write;

use super::shared::output::{self, Failure, Outcome};
use crate::project::Address;
use crate::text::printable;

/// Ask a source for its versions, and print one on each line
#[derive(clap::Args)]
#[command(after_help = "\
Example, where $CHARTS is the address of a Helm repository:
  semvm versions helm+$CHARTS/redis | semvm filter --newest '^19'

Sources:
  helm+https://charts.example.com/redis   a chart in a Helm repository
  oci://registry.example.com/team/app     the tags of an image or a chart
  git+https://git.example.com/team/app    the tags of a git repository
  provider:hashicorp/aws                  a Terraform provider; a host may come first
  module:team/network/aws                 a Terraform module; a host may come first

They are printed as the source has them, and in its order. `semvm sort` and `semvm filter` take them from there.")]
pub(super) struct Versions {
    source: String,
}

impl Versions {
    pub(super) fn run(&self) -> Outcome {
        let address = Address::parse(&self.source)
            .map_err(|cause| Failure::new(format_args!("cannot ask this: {cause}")))?;
        let answers = crate::registry::list([&address], |_, _| false, |_| {});
        match answers.listings.get(&address) {
            Some(listing) if listing.exists => {
                output::print(|out| {
                    listing.tags.iter().try_for_each(|tag| writeln!(out, "{}", printable(tag)))
                })?;
                Ok(!listing.tags.is_empty())
            }
            Some(_) => {
                output::note(format_args!("{address} is not published"));
                Ok(false)
            }
            None => Err(Failure::new(format_args!(
                "{address}: {}",
                answers.failures.into_values().collect::<String>()
            ))),
        }
    }
}
