//! Which shell commands install or build the project, and in which folder. A job that only runs some tool may use
//! any runtime.

use std::path::{Path, PathBuf};

use super::Runtime;

fn here(is_so: bool) -> Option<String> {
    is_so.then(|| ".".to_owned())
}

fn has_any(words: &[&str], flags: &[&str]) -> bool {
    words.iter().any(|word| flags.iter().any(|flag| word.split('=').next() == Some(flag)))
}

pub(super) fn python(words: &[&str]) -> Option<String> {
    match words {
        ["python" | "python3", "-m", rest @ ..] | ["uv", rest @ ..]
            if rest
                .first()
                .is_some_and(|tool| tool.starts_with("pip") || *tool == "pytest" || *tool == "tox") =>
        {
            python(rest)
        }
        ["pip" | "pip3", "install", rest @ ..] => {
            let is_project = |word: &&&str| {
                word.starts_with(['.', '/'])
                    && !word.starts_with("../")
                    && Path::new(word).extension().is_none()
            };
            rest.iter().find(is_project).and_then(|path| path.split('[').next()).map(str::to_owned)
        }
        ["poetry" | "pdm" | "flit", "install" | "sync", rest @ ..] | ["uv", "sync", rest @ ..] => {
            here(!has_any(rest, &["-C", "--directory", "--project", "-p", "--python"]))
        }
        ["python" | "python3", "setup.py", "install" | "develop" | "test", ..]
        | ["pytest", ..]
        | ["tox"]
        | ["tox", "-e", "py"] => here(true),
        _ => None,
    }
}

pub(super) fn node(words: &[&str]) -> Option<String> {
    match words {
        ["npm" | "pnpm" | "yarn", "ci" | "install" | "i", flags @ ..] | ["yarn", flags @ ..] => here(
            flags.iter().all(|flag| flag.starts_with('-'))
                && !has_any(
                    flags,
                    &["-g", "--global", "--prefix", "--cwd", "--ignore-engines", "--version", "-v"],
                ),
        ),
        _ => None,
    }
}

pub(super) fn rust(words: &[&str]) -> Option<String> {
    let ["cargo", "build" | "check" | "test" | "clippy" | "run" | "bench", rest @ ..] = words else {
        return None;
    };
    here(!has_any(rest, &["-p", "--package", "--manifest-path", "--ignore-rust-version"]))
}

pub(super) fn go(words: &[&str]) -> Option<String> {
    here(
        matches!(words, ["go", "build" | "test" | "vet" | "mod" | "generate", ..] | ["make", ..])
            && !has_any(words, &["-C"]),
    )
}

pub(super) fn ruby(words: &[&str]) -> Option<String> {
    here(matches!(words, ["bundle"] | ["bundle", "install" | "exec", ..]) && !has_any(words, &["--gemfile"]))
}

pub(super) fn php(words: &[&str]) -> Option<String> {
    here(
        matches!(words, ["composer", "install" | "update", ..])
            && !has_any(words, &["--ignore-platform-reqs", "--ignore-platform-req", "-d", "--working-dir"]),
    )
}

pub(super) fn terraform(words: &[&str]) -> Option<String> {
    here(matches!(words, ["terraform", "init" | "validate" | "plan" | "apply", ..]))
}

impl Runtime {
    /// The first folder in which a script builds a project, as seen from where the script starts.
    pub(super) fn built_by(&self, script: &str) -> Option<PathBuf> {
        let mut folder = PathBuf::new();
        for command in script.replace("\\\n", " ").split(['\n', ';', '&', '|']) {
            let words = shlex::split(command).unwrap_or_default();
            let words: Vec<&str> = words
                .iter()
                .map(String::as_str)
                .skip_while(|word| word.contains('=') || *word == "sudo")
                .collect();
            match words[..] {
                // What a script does under a condition, or after it has changed the runtime, is not known.
                ["if" | "case" | "for" | "nvm" | "rustup" | "pyenv" | "conda" | "sed", ..] => return None,
                ["cd" | "pushd", path] => folder.push(path),
                _ => match (self.builds)(&words) {
                    Some(path) => return Some(folder.join(path)),
                    None => continue,
                },
            }
        }
        None
    }
}
