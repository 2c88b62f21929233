//! How two answers differ.

use super::adapter::Silence;
use super::protocol::{Answer, Request};
use crate::Dialect;
use crate::sorting;
use crate::text::{printable, quote};

#[derive(Default)]
pub(super) struct Cause {
    /// What failures with a like cause share, such as "refuses a prerelease under `<=`".
    pub(super) group: String,
    /// The first point on which the answers differ.
    pub(super) detail: String,
}

impl Cause {
    pub(super) fn silence(silence: &Silence) -> Cause {
        Cause { group: "gives no answer".into(), detail: silence.to_string() }
    }

    /// Each answer comes with the words that bring it in, and the right one is first.
    pub(super) fn of(
        dialect: Dialect,
        request: &Request,
        (first, a): (&str, &Answer),
        (second, b): (&str, &Answer),
    ) -> Cause {
        let mut signs: Vec<&str> = request
            .constraint
            .split(|c: char| !"<>=!~^*|".contains(c))
            .filter(|run| !run.is_empty())
            .collect();
        sorting::sort(&mut signs);
        signs.dedup();
        let under =
            if signs.is_empty() { String::new() } else { format!(" under {}", quote(&signs.join(" "))) };
        let marks = a.marks().chars().zip(b.marks().chars());
        let differing = request.versions.iter().zip(marks).find(|(_, (a, b))| a != b);
        if let Some((version, (a, b))) = differing.filter(|_| a.valid && b.valid) {
            let is_prerelease = dialect.parse_version(version).is_ok_and(|version| version.is_prerelease());
            let what = if is_prerelease { "a prerelease" } else { "a release" };
            let word = |mark: char| match mark {
                '1' => "a match",
                '0' => "no match",
                _ => "no version",
            };
            let group = match (a, b) {
                ('0', '1') => format!("wrongly matches {what}{under}"),
                ('1', '0') => format!("wrongly refuses {what}{under}"),
                ('0' | '1', _) => "cannot read a valid version".into(),
                _ => "reads an invalid version".into(),
            };
            return Cause {
                group,
                detail: format!("for {}, {first} {}, {second} {}", quote(version), word(a), word(b)),
            };
        }
        let verdict = |answer: &Answer| match (answer.valid, &answer.error) {
            (true, _) => "a valid constraint".to_owned(),
            (false, Some(error)) => format!("a refusal ({})", printable(error)),
            (false, None) => "a refusal".to_owned(),
        };
        let group = if a.valid { "cannot read a valid constraint" } else { "reads an invalid constraint" };
        Cause { group: group.into(), detail: format!("{first} {}, {second} {}", verdict(a), verdict(b)) }
    }
}
