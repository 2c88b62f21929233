//! How two answers to one request differ: in words for the report, and as a [`Symptom`] for the shrinker.
//!
//! An answer has a *mark* for each version: `1` for a match, `0` for none, and `-` for no version.

use super::adapter::Silence;
use super::protocol::{Answer, Request};
use crate::Dialect;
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
        signs.sort();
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

/// One way in which an answer is wrong. Cases with different symptoms show different bugs.
#[derive(Clone, PartialEq)]
pub(super) enum Symptom {
    /// Only one side accepts the constraint. It holds whether that is the judge, and the gist of the refusal.
    Validity(bool, Vec<String>),
    /// The two sides' marks for a version, and what is unusual about that version.
    Marks([char; 2], &'static str),
}

impl Symptom {
    /// All that sets `tried` apart from the `right` answer.
    pub(super) fn all(dialect: Dialect, request: &Request, right: &Answer, tried: &Answer) -> Vec<Symptom> {
        if right.valid != tried.valid {
            // A message may quote the text, and so only its first words that are not from there count.
            let message = if right.valid { &tried.error } else { &right.error };
            let words = message.iter().flat_map(|message| message.split(|c: char| !c.is_alphabetic()));
            let gist = words.filter(|word| word.len() > 2 && !request.constraint.contains(word)).take(3);
            return vec![Symptom::Validity(right.valid, gist.map(str::to_owned).collect())];
        }
        let mut symptoms = Vec::new();
        for (version, (a, b)) in request.versions.iter().zip(right.marks().chars().zip(tried.marks().chars()))
        {
            let is_prerelease = dialect.parse_version(version).is_ok_and(|version| version.is_prerelease());
            let form = match () {
                () if a != '-' && b != '-' => {
                    if is_prerelease {
                        "prerelease"
                    } else {
                        "release"
                    }
                }
                () if !version.starts_with(|c: char| c.is_ascii_digit()) => "with a prefix",
                () if version.contains('+') => "with a `+`",
                () if is_prerelease => "that is a prerelease",
                () if version.matches('.').count() != 2 => "without three numbers",
                () => "",
            };
            let symptom = Symptom::Marks([a, b], form);
            if a != b && !symptoms.contains(&symptom) {
                symptoms.push(symptom);
            }
        }
        symptoms
    }

    /// What to add to the name of a group, so that two bugs do not share one. `needed` are the tokens of the
    /// constraint without which the case passes.
    pub(super) fn detail(&self, needed: &[String]) -> String {
        let mut names: Vec<String> = needed
            .iter()
            .map(|token| match token.as_bytes() {
                [b'-', _, ..] => "a prerelease".to_owned(),
                [b'+', _, ..] => "build metadata".to_owned(),
                [b'.', _] => "a wildcard".to_owned(),
                _ => quote(token),
            })
            .collect();
        names.sort();
        names.dedup();
        match self {
            Symptom::Marks(marks, form) if marks.contains(&'-') => format!(" {form}").trim_end().to_owned(),
            _ if names.is_empty() => String::new(),
            _ => format!(", where the constraint has {}", names.join(" and ")),
        }
    }
}
