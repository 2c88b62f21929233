//! `go list -m all`: the main module, and then each other with its version and any replacement.

use super::Format;
use super::sink::each_line;

fn is_module(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next().is_some_and(|path| path.contains('.') && !path.contains([':', ',']))
        && words.next().is_some_and(|version| {
            version.strip_prefix('v').is_some_and(|rest| crate::Version::parse(rest).is_ok())
        })
        && words.next().is_none_or(|word| word == "=>" || word.starts_with(['[', '(']))
}

pub(super) const FORMAT: Format = Format {
    recognizes: |head| {
        let is_main = |line: &&str| !line.trim().contains([' ', '\t', ',', ';', ':']);
        head.lines().find(|line| !is_main(line)).is_some_and(is_module)
    },
    read: |reader, sink| {
        each_line(reader, |number, line| {
            let built = line.rsplit("=>").next().unwrap_or(line);
            match built.split_whitespace().take(2).collect::<Vec<&str>>()[..] {
                ["go" | "toolchain", _] => Ok(()),
                [path, version] => sink.put_named(number, line, ["golang", path, version]),
                _ if built == line => Ok(()),
                _ => sink.put(number, line, Err("a folder stands in for it, which has no version")),
            }
        })
    },
    unit: "line",
    lacks_sources: false,
};
