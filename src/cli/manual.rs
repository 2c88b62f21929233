//! `semvm completions` and `semvm man`

use std::io::Write;

use clap::Command;

use super::shared::output::{self, Failure, Outcome};

pub(super) fn completions(mut command: Command, shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "semvm", &mut script);
    output::print(|out| out.write_all(&script))?;
    Ok(true)
}

pub(super) fn man(command: Command, folder: Option<std::path::PathBuf>) -> Outcome {
    match folder {
        None => output::print(|out| clap_mangen::Man::new(command).render(out))?,
        Some(folder) => std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(command, &folder))
            .map_err(|error| Failure::in_file(&folder, error))?,
    }
    Ok(true)
}
