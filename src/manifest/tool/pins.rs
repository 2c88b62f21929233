//! Bounds on an interpreter, such as `<=3.11`, which end at the first patch release of a series.

use crate::lint::Rule;
use crate::manifest::Site;
use crate::manifest::site::Remark;
use crate::syntax::Op;
use crate::text::{Edit, apply, quote};

/// The major and the minor, if that is all of `text`.
pub(super) fn series(text: &str) -> Option<[u32; 2]> {
    let (major, minor) = text.split_once('.')?;
    Some([major.parse().ok()?, minor.parse().ok()?])
}

/// `site` with a remark on a bound that admits only the first release of a series. Where the tool
/// `installs` the interpreter, a pin is a way to choose one.
pub(super) fn of_interpreter(site: Site, name: &str, installs: bool) -> Site {
    let remark = || {
        let (constraint, text) = (site.constraint()?, &site.value.text);
        let tree = site.dialect.tree(text).ok()?;
        tree.comparisons().into_iter().find_map(|bound| {
            let [major, minor] = series(bound.pattern.text)?;
            let wider = match bound.op {
                // `<=4.0` is a ceiling far above any release.
                Op::LessOrEqual if minor > 0 || name == "PHP" => {
                    format!("<{major}.{}", minor.checked_add(1)?)
                }
                Op::Bare | Op::Equal if !installs && bound.upper.is_none() => {
                    format!("{}.*", &text[bound.span.clone()])
                }
                _ => return None,
            };
            let [first, next] =
                [0, 1].map(|patch| constraint.matches_text(&format!("{major}.{minor}.{patch}")));
            let message = format!(
                "{} ends at {name} {major}.{minor}.0, and refuses {major}.{minor}.1 and later",
                quote(&text[bound.span.clone()])
            );
            let fix = apply(text, [Edit::new(bound.span.clone(), wider)]);
            ([first, next] == [Some(true), Some(false)]).then(|| {
                Remark::new(Rule::AccidentalPin, message).at(bound.span.clone()).fixed_by(fix, false)
            })
        })
    };
    let remark = remark();
    site.with(remark)
}
