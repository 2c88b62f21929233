//! `dpkg -l`, with or without its heading.

use super::Format;
use super::sink::each_line;

pub(super) const FORMAT: Format = Format {
    recognizes: |head| {
        head.starts_with("Desired=")
            || head.starts_with("ii ")
            || head.lines().take(8).any(|line| line.starts_with("+++-="))
    },
    read: |reader, sink| {
        each_line(reader, |number, line| {
            let is_state = |state: &str| {
                matches!(
                    state.as_bytes(),
                    [b'u' | b'i' | b'h' | b'r' | b'p', _] | [b'u' | b'i' | b'h' | b'r' | b'p', _, b'R']
                )
            };
            match line.split_whitespace().take(3).collect::<Vec<&str>>()[..] {
                // The second letter says that it is not installed, or that only its settings are left.
                [state, _, _] if is_state(state) && state[1..].starts_with(['n', 'c']) => Ok(()),
                [state, name, version] if is_state(state) => sink.put_named(
                    number,
                    &format!("{name} {version}"),
                    ["deb", name.split(':').next().unwrap_or(name), version],
                ),
                _ if line.starts_with(['|', '+']) || number <= 2 && line.contains('=') => Ok(()),
                _ => sink.put(number, line, Err("it is no row of `dpkg -l`")),
            }
        })
    },
    unit: "line",
    lacks_sources: true,
};
