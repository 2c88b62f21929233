//! `vers`, the range notation of package-url: `vers:npm/>=1.0.0|<2.0.0`.
//!
//! Its type picks the order, and it has no rule for prereleases. Only the canonical form is read.

use crate::error::{ErrorKind, Span};
use crate::lower::bounds::compared_to;
use crate::order::Order;
use crate::set::{Edge, Formula, Side};
use crate::syntax::{ConstraintProblem, MAX_LENGTH, Op};
use crate::text::quote;
use crate::{Dialect, Version};

const SCHEME: &str = "vers:";
pub(crate) const OUT_OF_TURN: &str = "lower and upper bounds should take turns";

/// Each type, and the dialect that spells its versions. A dialect is written as its first type.
const TYPES: [(&str, Dialect); 18] = [
    ("npm", Dialect::Npm),
    ("cargo", Dialect::Cargo),
    ("pypi", Dialect::Pypi),
    ("maven", Dialect::Maven),
    ("gem", Dialect::Gem),
    ("composer", Dialect::Composer),
    ("deb", Dialect::Deb),
    ("rpm", Dialect::Rpm),
    ("apk", Dialect::Apk),
    ("golang", Dialect::Go),
    ("nuget", Dialect::NuGet),
    ("conda", Dialect::Conda),
    ("gradle", Dialect::Gradle),
    ("maven-resolver", Dialect::MavenResolver),
    ("semver", Dialect::Cargo),
    ("alpine", Dialect::Apk),
    ("all", Dialect::Universal),
    ("none", Dialect::Universal),
];

/// A comparator and its version. Read from left to right, they say where a range starts and stops.
pub(crate) type SortedBound = (Op, Version);

pub(crate) struct Range {
    /// The dialect that spells its versions.
    pub(crate) dialect: Dialect,
    pub(crate) formula: Formula,
    pub(crate) comparators: Vec<SortedBound>,
    /// The canonical form, if lower and upper bounds do not take turns. The specification forbids
    /// that, and its test suite requires it to be read.
    pub(crate) simpler: Option<String>,
}

type Refusal = Box<ConstraintProblem>;

#[inline]
pub(crate) fn is_vers(text: &str) -> bool {
    text.trim_ascii_start()
        .as_bytes()
        .first_chunk::<5>()
        .is_some_and(|head| head.eq_ignore_ascii_case(SCHEME.as_bytes()))
}

/// The type of a package URL or a vers, and its dialect.
pub(crate) const fn named_type(name: &str) -> Option<(&'static str, Dialect)> {
    let mut rest = TYPES.as_slice();
    while let [first, later @ ..] = rest {
        if first.0.eq_ignore_ascii_case(name) {
            return Some(*first);
        }
        rest = later;
    }
    None
}

pub(crate) fn type_of(dialect: Dialect) -> &'static str {
    let is_its = |known: Dialect| {
        known == dialect || known.order() == dialect.order() && dialect.order() != Order::SemVer
    };
    TYPES
        .iter()
        .find(|&&(_, known)| known != Dialect::Universal && is_its(known))
        .map_or("semver", |(name, _)| name)
}

/// Reads a range, whose type picks the order. `asked` is the user's dialect, and must be `universal` or of that order.
pub(crate) fn read(text: &str, asked: Dialect) -> Result<Range, Refusal> {
    let refuse = |span: Span, message: String| Box::new(ConstraintProblem::new(span, message));
    if text.len() > MAX_LENGTH {
        return Err(Box::new(ConstraintProblem::too_long()));
    }
    let start = text.len() - text.trim_ascii_start().len() + SCHEME.len();
    let slash = text
        .find('/')
        .ok_or_else(|| refuse(text.len()..text.len(), "expected a `/` after the type".to_owned()))?;
    let (name, dialect) = named_type(text[start..slash].trim()).ok_or_else(|| {
        let known = TYPES.map(|(name, _)| name).join(", ");
        refuse(
            start..slash,
            format!("semvm has no order for the type {}; it has {known}", quote(&text[start..slash])),
        )
    })?;
    let is_constant = dialect == Dialect::Universal;
    if asked != Dialect::Universal && !is_constant && asked.order() != dialect.order() {
        let message = format!("the type {name} has another order than the dialect {asked}");
        return Err(Box::new(ConstraintProblem::new(start..slash, message).of_kind(ErrorKind::Order)));
    }
    let dialect = if asked == Dialect::Universal { dialect } else { asked };

    let mut comparators = match text[slash + 1..].trim_matches([' ', '|']) {
        "*" => Vec::new(),
        "" => return Err(refuse(text.len()..text.len(), "expected a version or `*`".to_owned())),
        _ if is_constant => {
            return Err(refuse(slash + 1..text.len(), format!("the type {name} takes only `*`")));
        }
        _ => sorted_bounds(text, slash + 1, dialect)?,
    };
    let was_sorted = comparators.is_sorted_by(|a, b| a.1 <= b.1);
    let as_written = comparators.clone();
    comparators.sort_by(|a, b| a.1.cmp(&b.1));
    let (kept, is_bound) = (simplified(&comparators), |op: Op| op.is_lower() || op.is_upper());
    let is_repeated =
        |pair: &[SortedBound]| pair[0].1 == pair[1].1 && !(pair[0].0 == pair[1].0 && is_bound(pair[0].0));
    if let Some(cause) = (!was_sorted).then(|| reordered(&as_written, &kept)).flatten() {
        return Err(refuse(
            0..text.len(),
            format!("not canonical, since the versions must be in rising order, and {cause}"),
        ));
    }
    let (cause, canonical) = match write(name, &comparators) {
        _ if comparators.windows(2).any(is_repeated) => ("a version may stand only once", write(name, &kept)),
        written if !was_sorted => ("the versions must be in rising order", written),
        // `=` may be written or left out.
        written if written != text.replace("/=", "/").replace("|=", "|") => {
            ("its spaces, capitals, separators or escapes are not", written)
        }
        _ => {
            let formula = if name == "none" { Formula::nothing() } else { formula(&kept) };
            let simpler = (!alternates(&comparators)).then(|| write(name, &kept));
            return Ok(Range { dialect, formula, comparators: kept, simpler });
        }
    };
    let message = format!("not canonical, since {cause}; write {canonical}");
    Err(Box::new(ConstraintProblem::new(0..text.len(), message).mended_by(canonical)))
}

/// What sorting would do to the stretches that the author enclosed, if it changes them.
fn reordered(written: &[SortedBound], sorted: &[SortedBound]) -> Option<String> {
    let bounds: Vec<SortedBound> =
        written.iter().filter(|&&(op, _)| op.is_lower() || op.is_upper()).cloned().collect();
    let after =
        formula(&sorted.iter().filter(|&&(op, _)| op != Op::NotEqual).cloned().collect::<Vec<SortedBound>>());
    bounds.windows(2).filter(|pair| pair[0].0.is_lower() && pair[1].0.is_upper()).find_map(|pair| {
        let (low, high) = (&pair[0].1, &pair[1].1);
        match formula(pair).as_set().zip(after.as_set()) {
            _ if low > high => Some(format!("{low} sorts above {high}, so that nothing lies between them")),
            Some((enclosed, after)) if enclosed.is_subset(after) => None,
            _ => Some(format!("sorting them would change what {low} and {high} enclose")),
        }
    })
}

fn sorted_bounds(text: &str, mut start: usize, dialect: Dialect) -> Result<Vec<SortedBound>, Refusal> {
    let mut comparators = Vec::new();
    for part in text[start..].split('|') {
        let span = start..start + part.len();
        start = span.end + 1;
        let part = part.replace(char::is_whitespace, "");
        let symbol = [">=", "<=", "!=", ">", "<", "=", ""]
            .into_iter()
            .find(|symbol| part.starts_with(symbol))
            .unwrap_or_default();
        if part.is_empty() {
            continue;
        }
        let refuse = |message: String| Box::new(ConstraintProblem::new(span.clone(), message));
        let version = decoded(&part[symbol.len()..])
            .ok_or_else(|| refuse("a `%` needs two hexadecimal digits after it".to_owned()))?;
        let version = dialect
            .parse_version(&version)
            .map_err(|error| refuse(format!("{} is no version: {}", quote(&version), error.message())))?;
        comparators.push((if symbol.is_empty() { Op::Equal } else { Op::from_symbol(symbol) }, version));
    }
    Ok(comparators)
}

/// `text` with its percent escapes resolved, once.
pub(crate) fn decoded(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next()?);
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2).filter(|(digits, _)| !digits.starts_with('+'))?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

fn alternates(comparators: &[SortedBound]) -> bool {
    let ops = || comparators.iter().map(|&(op, _)| op).filter(|&op| op != Op::NotEqual);
    let bounds = || ops().filter(|&op| op != Op::Equal);
    !ops().zip(ops().skip(1)).any(|(op, next)| op == Op::Equal && next.is_upper())
        && !bounds().zip(bounds().skip(1)).any(|(op, next)| op.is_lower() == next.is_lower())
}

/// The same bounds without those that say nothing. Of lower bounds in a row the first counts, and
/// of upper bounds the last.
fn simplified(comparators: &[SortedBound]) -> Vec<SortedBound> {
    let mut kept: Vec<SortedBound> = Vec::new();
    let mut last_bound = None;
    for (op, version) in comparators {
        let is_open = last_bound.is_some_and(Op::is_lower);
        if op.is_upper() {
            let mut within =
                kept.split_off(kept.iter().rposition(|&(op, _)| op.is_lower()).map_or(0, |lower| lower + 1));
            within.retain(|(op, other)| *op == Op::NotEqual && other != version);
            kept.extend(within);
        }
        match kept.last_mut().filter(|(_, previous)| previous == version) {
            _ if is_open && (op.is_lower() || *op == Op::Equal) => continue,
            Some((previous, _)) => *previous = merged(*previous, *op),
            None => kept.push((*op, version.clone())),
        }
        last_bound = kept.iter().rev().map(|&(op, _)| op).find(|&op| op.is_lower() || op.is_upper());
    }
    kept
}

/// The one comparator for two of the same version.
fn merged(first: Op, second: Op) -> Op {
    match (first, second) {
        (Op::GreaterOrEqual, Op::LessOrEqual) => Op::Equal,
        (Op::Less, Op::Greater) => Op::NotEqual,
        (Op::Less, Op::Equal) => Op::LessOrEqual,
        (Op::Equal, Op::Greater) => Op::GreaterOrEqual,
        _ => second,
    }
}

fn formula(comparators: &[SortedBound]) -> Formula {
    let (mut parts, mut excluded) = (Vec::new(), Vec::new());
    let mut start = Some(Edge::BOTTOM);
    let mut is_open = comparators.iter().all(|&(op, _)| op == Op::NotEqual);
    for (op, version) in comparators {
        let edge = || {
            Edge::beside(
                if matches!(op, Op::Greater | Op::LessOrEqual) { Side::After } else { Side::Before },
                version,
            )
        };
        match op {
            Op::Equal => parts.push(compared_to(*op, version)),
            Op::NotEqual => excluded.push(compared_to(*op, version)),
            _ if op.is_lower() => (start, is_open) = (Some(edge()), true),
            _ => {
                parts.extend(start.take().map(|start| Formula::between(start, edge())));
                is_open = false;
            }
        }
    }
    parts.extend(start.filter(|_| is_open).map(Formula::above));
    Formula::any(parts).and(Formula::all(excluded))
}

/// With no bound, it is every version.
pub(crate) fn write(name: &str, comparators: &[SortedBound]) -> String {
    let written = |(op, version): &SortedBound| {
        let escaped =
            |c: char| if "<>=!*|%".contains(c) { format!("%{:02X}", u32::from(c)) } else { c.to_string() };
        let symbol = if *op == Op::Equal { "" } else { op.symbol() };
        symbol.to_owned() + &version.as_str().chars().map(escaped).collect::<String>()
    };
    let comparators: Vec<String> = comparators.iter().map(written).collect();
    format!("{SCHEME}{name}/{}", if comparators.is_empty() { "*".to_owned() } else { comparators.join("|") })
}
