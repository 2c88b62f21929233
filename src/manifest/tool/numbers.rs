//! Constraints that lack quotes, and so reach their tool as numbers.

use crate::Constraint;
use crate::lint::Rule;
use crate::manifest::Site;
use crate::manifest::site::Remark;

/// For a tool that turns the number back into text, where `1.10` comes out as `1.1`. Quotes change
/// what gets installed.
pub(super) fn converted(site: Site, tool: &str) -> Site {
    let remark = site.value.as_number().and_then(|number| {
        let (written, read) = (&site.value.text, number.to_string());
        let actual = Constraint::new(&read, site.dialect).ok()?.to_set().ok();
        let message = format!("without quotes `{written}` is a number, which {tool} reads as `{read}`");
        (actual != site.set()).then(|| Remark::new(Rule::UnquotedNumber, message).fixed_by(written, false))
    });

    site.settled_by(remark)
}

/// For a tool that takes only a string there.
pub(super) fn refused(site: Site, tool: &str) -> Site {
    let written = &site.value.text;
    let remark = site.value.as_number().map(|_| {
        let message = format!("without quotes `{written}` is a number, and {tool} takes only a string here");
        Remark::new(Rule::UnquotedNumber, message).fixed_by(written, true)
    });
    site.settled_by(remark)
}
