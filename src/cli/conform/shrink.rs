//! Cutting a disagreement down to a minimal case.

use super::generate::Generator;
use super::protocol::{Kind, Request};
use crate::error::Span;
use crate::sorting;
use crate::text::{Edit, apply};
use crate::{Dialect, Options};

/// The smallest request found for which `fails` still holds.
pub(super) fn shrink(
    dialect: Dialect,
    mut kind: Kind,
    mut request: Request,
    mut fails: impl FnMut(Kind, &Request) -> bool,
) -> (Kind, Request) {
    let mut generator = Generator::new(dialect, Options::new(), 0);
    'smaller: loop {
        for (keeps_form, constraint) in smaller_constraints(dialect, &request.constraint) {
            // A cut through a term may make a typo, which only has to be held to the rule for typos.
            let kind_now = if keeps_form || dialect.read(&constraint, Options::new()).is_ok() {
                kind
            } else {
                Kind::Mangled
            };
            let mut versions = generator.versions(&constraint);
            if !versions.is_empty() {
                versions.extend(request.versions.iter().take(64).cloned());
            }
            let candidate = Request { constraint, versions, ..request.clone() };
            if fails(kind_now, &candidate) {
                (kind, request) = (kind_now, candidate);
                thin(&mut request, |request| &mut request.versions, |request| fails(kind, request));
                continue 'smaller;
            }
        }
        thin(&mut request, |request| &mut request.options, |request| fails(kind, request));
        thin(&mut request, |request| &mut request.versions, |request| fails(kind, request));
        return (kind, request);
    }
}

/// Leaves one of a request's lists with no item, or else its shortest that is enough, if one is.
fn thin(
    request: &mut Request,
    list: fn(&mut Request) -> &mut Vec<String>,
    mut fails: impl FnMut(&Request) -> bool,
) {
    let whole = list(request).clone();
    let mut singles: Vec<Vec<String>> = whole.iter().map(|item| vec![item.clone()]).collect();
    sorting::sort_by_key(&mut singles, |single| (single[0].len(), single[0].clone()));
    for fewer in std::iter::once(Vec::new()).chain(singles).filter(|fewer| fewer.len() < whole.len()) {
        *list(request) = fewer;
        if fails(request) {
            return;
        }
    }
    *list(request) = whole;
}

/// Each is shorter or has a lower digit. The flag says that whole terms were kept.
fn smaller_constraints(dialect: Dialect, text: &str) -> Vec<(bool, String)> {
    let without = |span: Span| apply(text, [Edit::new(span, "")]);
    let mut smaller = Vec::new();
    if let (Some(tree), _) = dialect.examine(text) {
        let branches: Vec<Span> = tree.branches.iter().map(|branch| branch.span.clone()).collect();
        let terms =
            tree.branches.iter().map(|branch| branch.terms.iter().map(|term| term.span.clone()).collect());
        for siblings in std::iter::once(branches).chain(terms) {
            smaller.extend(siblings.iter().map(|span| (true, text[span.clone()].to_owned())));
            smaller.extend(
                siblings
                    .windows(2)
                    .flat_map(|pair| [pair[0].start..pair[1].start, pair[0].end..pair[1].end])
                    .map(|span| (true, without(span))),
            );
        }
    }
    let starts: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    for length in [8, 4, 3, 2, 1] {
        smaller.extend(starts.windows(length + 1).map(|window| (false, without(window[0]..window[length]))));
    }
    for (at, digit) in text.match_indices(|c: char| c.is_ascii_digit()) {
        let lower = ["0", "1"].into_iter().filter(|lower| *lower < digit);
        smaller.extend(lower.map(|lower| (false, apply(text, [Edit::new(at..at + 1, lower)]))));
    }
    smaller.retain(|(_, candidate)| candidate != text);
    smaller
}
