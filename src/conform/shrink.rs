//! Cutting a disagreement down to a minimal case that still shows the same bug.
//!
//! An implementation may have several bugs, and a smaller text can easily meet another: `^1.2` may be read
//! wrongly, and `1` be refused. So a smaller case counts only if it has the same [`Symptom`], and if it keeps
//! each token whose removal was seen to cure the failure.

use super::cause::Symptom;
use super::generate::Generator;
use super::protocol::{Kind, Request};
use crate::error::Span;
use crate::text::{Edit, apply};
use crate::{Dialect, Options};

/// The search for the smallest case of one symptom.
pub(super) struct Shrinker<'a> {
    pub(super) dialect: Dialect,
    pub(super) symptom: &'a Symptom,
    /// All that goes wrong with a request.
    pub(super) symptoms: &'a mut dyn FnMut(Kind, &Request) -> Vec<Symptom>,
}

/// A minimal case, and the tokens without which it does not fail.
pub(super) struct Shrunk {
    pub(super) kind: Kind,
    pub(super) request: Request,
    pub(super) needed: Vec<String>,
}

impl Shrinker<'_> {
    /// Whole branches and terms go first, and then single characters.
    pub(super) fn shrink(&mut self, kind: Kind, request: Request) -> Shrunk {
        let mut case = Shrunk { kind, request, needed: Vec::new() };
        self.thin(&mut case, |request| &mut request.versions);
        self.thin(&mut case, |request| &mut request.options);
        while self.step(&mut case, &fewer_terms, true) {}
        // To take a token out from between terms would change what the others mean.
        let is_one_term = fewer_terms(self.dialect, &case.request.constraint)
            .iter()
            .all(|term| *term == case.request.constraint.trim());
        let is_refusal = matches!(self.symptom, Symptom::Validity(..));
        for token in tokens(&case.request.constraint)
            .into_iter()
            .filter(|token| is_refusal || is_one_term && is_operator(token))
        {
            let without = case.request.constraint.replace(&token, "");
            let is_fit = self.dialect.read(&without, Options::new()).is_ok() && !without.trim().is_empty();
            if is_fit && !self.fails(case.kind, &self.with(&case.request, without)) {
                case.needed.push(token);
            }
        }
        while self.step(&mut case, &fewer_terms, true)
            || self.step(&mut case, &|_, text| fewer_characters(text), false)
        {}
        self.thin(&mut case, |request| &mut request.options);
        if !is_refusal {
            case.needed = tokens(&case.request.constraint)
                .into_iter()
                .filter(|token| token.starts_with(['-', '+', 'v']))
                .collect();
        }
        case
    }

    fn fails(&mut self, kind: Kind, request: &Request) -> bool {
        (self.symptoms)(kind, request).contains(self.symptom)
    }

    /// The request for another constraint, with versions around its bounds too.
    fn with(&self, request: &Request, constraint: String) -> Request {
        let mut versions = Generator::new(self.dialect, Options::new(), 0).versions(&constraint);
        if !versions.is_empty() {
            versions.extend(request.versions.iter().take(64).cloned());
        }
        Request { constraint, versions, ..request.clone() }
    }

    /// Moves on to the first of the `smaller` constraints that still fails, and says whether there is one.
    fn step(
        &mut self,
        case: &mut Shrunk,
        smaller: &dyn Fn(Dialect, &str) -> Vec<String>,
        keeps_form: bool,
    ) -> bool {
        let text = case.request.constraint.clone();

        let known = tokens(&text);
        for constraint in smaller(self.dialect, &text).into_iter().filter(|candidate| *candidate != text) {
            // `>=` must not turn into `>`, which may have a bug of its own.
            let has_new_operator =
                tokens(&constraint).iter().any(|token| is_operator(token) && !known.contains(token));
            if has_new_operator || !case.needed.iter().all(|token| constraint.contains(token)) {
                continue;
            }
            // A cut through a term may make a typo, which only has to be held to the rule for typos.
            let is_well_formed = keeps_form || self.dialect.read(&constraint, Options::new()).is_ok();
            let (kind, candidate) = (
                if is_well_formed { case.kind } else { Kind::Mangled },
                self.with(&case.request, constraint),
            );
            if self.fails(kind, &candidate) {
                (case.kind, case.request) = (kind, candidate);
                self.thin(case, |request| &mut request.versions);
                return true;
            }
        }
        false
    }

    /// Leaves one of a request's lists with no item, or else its shortest that is enough, if one is.
    fn thin(&mut self, case: &mut Shrunk, list: fn(&mut Request) -> &mut Vec<String>) {
        let whole = list(&mut case.request).clone();
        let mut singles: Vec<Vec<String>> = whole.iter().map(|item| vec![item.clone()]).collect();
        singles.sort_by_key(|single| (single[0].len(), single[0].clone()));
        for fewer in std::iter::once(Vec::new()).chain(singles).filter(|fewer| fewer.len() < whole.len()) {
            *list(&mut case.request) = fewer;
            if self.fails(case.kind, &case.request) {
                return;
            }
        }
        *list(&mut case.request) = whole;
    }
}

const OPERATOR: &str = "<>=!~^";

fn is_operator(token: &str) -> bool {
    token.contains(|c| OPERATOR.contains(c))
}

/// The distinct pieces of a text that are no plain numbers: operators, labels, wildcards, a `v` and the rest.
fn tokens(text: &str) -> Vec<String> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let run = |is_member: &dyn Fn(char) -> bool| rest.find(|c| !is_member(c)).unwrap_or(rest.len());
        let length = match first {
            _ if OPERATOR.contains(first) => run(&|c| OPERATOR.contains(c)),
            '-' | '+' => run(&|c| c == first || c == '.' || c.is_ascii_alphanumeric()),
            '.' if rest[1..].starts_with(['x', 'X', '*']) => 2,
            _ => run(&|c| c == first),
        };
        let token = rest[..length].to_owned();
        if !first.is_ascii_digit() && token != "." && !tokens.contains(&token) {
            tokens.push(token);
        }
        rest = &rest[length..];
    }
    tokens
}

fn without(text: &str, span: Span) -> String {
    apply(text, [Edit::new(span, "")])
}

/// Each branch and term alone, and the text without each.
fn fewer_terms(dialect: Dialect, text: &str) -> Vec<String> {
    let (Some(tree), _) = dialect.examine(text) else { return Vec::new() };
    let branches: Vec<Span> = tree.branches.iter().map(|branch| branch.span.clone()).collect();
    let terms =
        tree.branches.iter().map(|branch| branch.terms.iter().map(|term| term.span.clone()).collect());
    let mut smaller = Vec::new();
    for siblings in std::iter::once(branches).chain(terms) {
        smaller.extend(siblings.iter().map(|span| text[span.clone()].to_owned()));
        let gaps =
            siblings.windows(2).flat_map(|pair| [pair[0].start..pair[1].start, pair[0].end..pair[1].end]);
        smaller.extend(gaps.map(|span| without(text, span)));
    }
    smaller
}

/// Each is shorter or has a lower digit.
fn fewer_characters(text: &str) -> Vec<String> {
    let starts: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let mut smaller = Vec::new();
    for length in [8, 4, 3, 2, 1] {
        smaller.extend(starts.windows(length + 1).map(|window| without(text, window[0]..window[length])));
    }
    for (at, digit) in text.match_indices(|c: char| c.is_ascii_digit()) {
        let lower = ["0", "1"].into_iter().filter(|lower| *lower < digit);
        smaller.extend(lower.map(|lower| apply(text, [Edit::new(at..at + 1, lower)])));
    }
    smaller
}
