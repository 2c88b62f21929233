//! `pip freeze`, and requirements that are all pinned.

use super::Format;
use super::sink::each_line;

/// The name and the version of `name[extra]==version ; marker \`.
fn pin(line: &str) -> Option<(&str, &str)> {
    let (name, rest) = line.split_once("==")?;
    let (name, version) = (
        name.split('[').next()?.trim(),
        rest.trim_start_matches(['=', ' ']).split([' ', '\t', ';', '\\']).next()?,
    );
    let is_name = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    (is_name
        && name.starts_with(char::is_alphanumeric)
        && !version.is_empty()
        && !version.contains(['*', ',']))
    .then_some((name, version))
}

pub(super) const FORMAT: Format = Format {
    recognizes: |head| head.lines().any(|line| pin(line).is_some()),
    read: |reader, sink| {
        each_line(reader, |number, line| match pin(line) {
            Some((name, version)) => {
                sink.put_named(number, &format!("{name}=={version}"), ["pypi", name, version])
            }
            None if line.starts_with('#')
                || line.starts_with("--")
                    && !line.starts_with("--editable")
                    && !line.starts_with("--requirement") =>
            {
                Ok(())
            }
            None => sink.put(number, line, Err("it names no one version")),
        })
    },
    unit: "line",
    lacks_sources: false,
};
