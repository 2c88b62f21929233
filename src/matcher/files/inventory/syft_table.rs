//! syft's table of `NAME`, `VERSION` and `TYPE`.

use super::Format;
use super::sink::each_line;

fn is_header(line: &str) -> bool {
    line.split_whitespace().eq(["NAME", "VERSION", "TYPE"])
}

pub(super) const FORMAT: Format = Format {
    recognizes: |head| head.lines().next().is_some_and(is_header),
    read: |reader, sink| {
        each_line(reader, |number, line| {
            // A row may end in a remark such as `(+1 duplicate)`.
            let words: Vec<&str> = line.split(" (+").next().unwrap_or(line).split_whitespace().collect();
            match &words[..] {
                _ if is_header(line) => Ok(()),
                [name, _, "java-archive"] if !name.contains(':') => {
                    sink.put(number, line, Err("the table has no group for a Java archive; give an SBOM"))
                }
                [name @ .., version, kind] if !name.is_empty() => {
                    sink.put_named(number, line, [kind, &name.join(" "), version])
                }
                _ => sink.put(number, line, Err("it has no version")),
            }
        })
    },
    unit: "line",
    lacks_sources: true,
};
