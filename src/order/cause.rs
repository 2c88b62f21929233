//! The rules by which an order ranks two versions whose numbers do not tell.

/// What follows a version's numbers comes in parts, such as `-rc1` and `.2`.
#[derive(Clone, Copy)]
pub(crate) struct Part<'t> {
    /// What stands between the numbers and this part.
    pub(crate) before: &'t str,
    /// With the signs that lead it.
    pub(crate) text: &'t str,
}

/// One rule of an order, for the parts that it is about. The first that applies counts.
pub(crate) struct Cause {
    pub(crate) applies: fn(Part<'_>) -> bool,
    pub(crate) rule: &'static str,
    /// Whether `sort` should speak of it unasked.
    pub(crate) surprises: bool,
}

impl Cause {
    pub(super) const fn usual(applies: fn(Part<'_>) -> bool, rule: &'static str) -> Cause {
        Cause { applies, rule, surprises: false }
    }

    pub(super) const fn surprising(applies: fn(Part<'_>) -> bool, rule: &'static str) -> Cause {
        Cause { applies, rule, surprises: true }
    }
}

impl<'t> Part<'t> {
    /// Its letters, if it has any.
    pub(crate) fn word(self) -> &'t str {
        self.text.trim_matches(|c: char| !c.is_ascii_alphabetic())
    }

    pub(crate) fn is(self, words: &[&str]) -> bool {
        words.iter().any(|word| word.eq_ignore_ascii_case(self.word()))
    }

    /// Whether people read it as the mark of a prerelease, whatever the order does.
    pub(crate) fn looks_early(self) -> bool {
        let is_initial = self.is(&["a", "b", "m"]) && self.text.ends_with(|c: char| c.is_ascii_digit());
        is_initial
            || self.is(&["alpha", "beta", "rc", "cr", "pre", "preview", "dev", "snapshot", "milestone"])
    }

    /// Whether it lies in what follows a hyphen.
    pub(crate) fn is_after_hyphen(self) -> bool {
        self.text.starts_with('-') || self.before.contains('-')
    }
}
