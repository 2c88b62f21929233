//! Comparisons as intervals and intervals as comparisons. Each version stays as it was written.

use crate::Dialect;
use crate::lower::rules::Syntax;
use crate::syntax::{self, Op, Style, Term};

/// Bounds that must all hold, in a dialect's notation. It may take several branches, and is `None`
/// where the notation has no way.
pub(super) fn branch(bounds: &[(Op, &str)], syntax: &Syntax) -> Option<String> {
    let holes = || bounds.iter().filter(|(op, _)| *op == Op::NotEqual).map(|&(_, hole)| hole);
    if syntax.intervals || !syntax.has_operator("!=") && holes().next().is_some() {
        let side = |is_side: fn(Op) -> bool| bounds.iter().copied().filter(move |&(op, _)| is_side(op));
        let (mut lows, mut highs): (Vec<_>, Vec<_>) =
            (side(Op::is_lower).map(Some).collect(), side(Op::is_upper).map(Some).collect());
        match bounds {
            [(Op::Equal | Op::Bare, only)] => return Some(format!("[{only}]")),
            _ if lows.len() > 1
                || highs.len() > 1
                || lows.len() + highs.len() + holes().count() < bounds.len() =>
            {
                return None;
            }
            _ => lows.resize(1, None),
        }
        highs.resize(1, None);
        lows.extend(holes().map(|hole| Some((Op::Greater, hole))));
        highs.splice(..0, holes().map(|hole| Some((Op::Less, hole))));
        let pieces: Vec<String> =
            lows.into_iter().zip(highs).map(|(low, high)| between(low, high, syntax)).collect();
        return Some(pieces.join(syntax.or_text()));
    }
    Some(comparisons(bounds.iter().copied(), syntax))
}

fn comparisons<'t>(bounds: impl Iterator<Item = (Op, &'t str)>, syntax: &Syntax) -> String {
    let term = |(op, version): (Op, &str)| {
        format!("{}{version}", if op == Op::Equal { syntax.equals } else { op.symbol() })
    };
    bounds.map(term).collect::<Vec<String>>().join(syntax.and_text())
}

fn between(low: Option<(Op, &str)>, high: Option<(Op, &str)>, syntax: &Syntax) -> String {
    if !syntax.intervals {
        return comparisons(low.into_iter().chain(high), syntax);
    }
    let ((start, low), (end, high)) = (low.unwrap_or((Op::Greater, "")), high.unwrap_or((Op::Less, "")));
    format!(
        "{}{low},{high}{}",
        if start == Op::Greater { '(' } else { '[' },
        if end == Op::Less { ')' } else { ']' }
    )
}

/// Plain comparisons or intervals, whichever `text` has, as `dialect` writes them.
pub(crate) fn respelled(text: &str, dialect: Dialect) -> Option<String> {
    let (mut problems, syntax) = (Vec::new(), &dialect.rules().syntax);
    let tree = syntax::parse(text, Style::Worded, &mut problems).filter(|_| problems.is_empty())?;
    let branches = tree.branches.iter().map(|own| {
        let bounds: Vec<(Op, &str)> =
            own.terms.iter().flat_map(Term::bounds).map(|(op, bound)| (op, bound.text)).collect();
        match bounds[..] {
            [] => None,
            [(Op::GreaterOrEqual, low), (Op::LessOrEqual, high)] if low == high => {
                branch(&[(Op::Equal, low)], syntax)
            }
            _ => branch(&bounds, syntax),
        }
    });
    Some(branches.collect::<Option<Vec<String>>>()?.join(syntax.or_text()))
}

/// Comparisons that were made up for `dialect`, as it writes them.
pub(super) fn written(text: &str, dialect: Dialect) -> String {
    let is_foreign = dialect.rules().syntax.intervals && !text.starts_with(['[', '(']);
    is_foreign.then(|| respelled(text, dialect)).flatten().unwrap_or_else(|| text.to_owned())
}
