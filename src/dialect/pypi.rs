//! `pypi`: packaging 26.4, with prereleases as pip takes them when it has a release to choose.

use crate::lower::context::{Context, Lowered};
use crate::lower::fold::Folded;
use crate::lower::rules::{Empty, Library, Meaning, Rules, Syntax};
use crate::order::Order;
use crate::order::bytes::{Bytes, raised};
use crate::order::pep440::{self, ABOVE_LOCALS, ABOVE_POSTS, Outline};
use crate::order::pep440_bound::{self, PlainBound};
use crate::set::{Cut, Cuts, Edge, Formula, Side, Test, Track};
use crate::syntax::{
    After, Branch, Comparison, ConstraintProblem, Joint, Op, Pattern, Reader, Style, Token, Wrapper,
};
use crate::text::Edit;
use crate::version::Version;
use crate::version::spelling::Spelling;

pub(super) static RULES: Rules = Rules {
    name: "pypi",
    aliases: &["pip", "python", "uv"],
    tools: "pip, uv",
    family: "Python",
    versions: Spelling::of(Order::Pep440),
    syntax: Syntax {
        operators: &[">=", "<", "==", "~=", "!=", ">", "<=", "==="],
        equals: "==",
        wrappers: &[Wrapper::Parentheses, Wrapper::Marker],
        trailing_comma: true,
        empty: Empty::Constraint,
        ..Syntax::worded(Order::Pep440)
    },
    meaning: Meaning {
        branch,
        prereleases: "A prerelease matches only if a specifier other than `!=` names one.",
        has_defects: false,
        fold,
        ..Meaning::of_terms(|term, context| context.logic(term, comparison))
    },
    library: Library {
        joins: true,
        starts: &["v", "1!", "0!", "0"],
        endings: &[
            "a1", "a2", "b0", "rc9", "rc10", ".RC1", "-beta.2", "c", ".post0", ".post1", "-1", "_r", ".dev0",
            ".dev1", "dev", "+cu118", "+1", "+a.0", ".*",
        ],
        ..Library::WITH_PRERELEASE_OPTION
    },
};

pub(super) fn outline(text: &str) -> Outline {
    pep440::read(text.as_bytes(), &mut Bytes::new()).unwrap_or_default()
}

/// The [shortcut](crate::lower::fold) for specifiers on plain releases, such as `==1.2.3` and `~=1.4,<1.9`.
fn fold(text: &str) -> Option<Folded> {
    use pep440_bound::Edge::{AboveLocals, AbovePosts, Below};
    let mut reader = Reader::new(Some(text).filter(|text| text.len() <= 64)?, Style::Worded);
    let (mut low, mut high) = (None::<(PlainBound, u64)>, None::<(PlainBound, u64)>);
    loop {
        let (_, symbol) = reader.operator()?;
        let token @ Token { numbers, given, .. } = reader.pattern()?;
        let is_stem = token.parts == given + 1 && text.as_bytes()[token.core_end - 1] == b'*';
        let is_bare = token.start == token.prefix_end && token.end == token.core_end;
        (is_bare && token.is_small && given > 0 && (is_stem || token.parts == given)).then_some(())?;
        let at = |edge| PlainBound::new(numbers, given, edge);
        let past = |kept: usize| {
            let mut raised = numbers;
            raised[kept - 1] += 1;
            PlainBound::new(raised, kept, Below)
        };
        let (start, end) = match (&text.as_bytes()[symbol], is_stem) {
            (b"==", false) => (Some(at(Below)?), Some(at(AboveLocals)?)),
            (b"==", true) => (Some(at(Below)?), Some(past(given)?)),
            (b"~=", false) if given > 1 => (Some(at(Below)?), Some(past(given - 1)?)),
            (b">=", false) => (Some(at(Below)?), None),
            (b">", false) => (Some(at(AbovePosts)?), None),
            (b"<=", false) => (None, Some(at(AboveLocals)?)),
            (b"<", false) => (None, Some(at(Below)?)),
            _ => return None,
        };
        // Two bounds on one side are rare.
        (low.and(start).is_none() && high.and(end).is_none()).then_some(())?;
        (low, high) = (low.or(start), high.or(end));
        match reader.after()? {
            After::And(Joint::Comma) => {}
            After::End => break,
            _ => return None,
        }
    }
    let (low, high) =
        (low.map_or(Cut::START, Cut::of_pep440), high.map_or(Track::Release.end(), Cut::of_pep440));
    Some(Folded::Cuts(Cuts::by_keys(low, high)))
}

fn branch(branch: &Branch<'_>, context: &mut Context) -> Lowered {
    let mut named = branch
        .comparisons()
        .filter(|comparison| comparison.op != Op::NotEqual)
        .map(|comparison| outline(comparison.pattern.text));
    let terms = context.all_terms(branch)?;
    Ok(context.gated(terms, named.any(|outline| outline.is_pre || outline.is_dev)))
}

fn comparison(Comparison { op, symbol, pattern, .. }: &Comparison<'_>, context: &mut Context) -> Lowered {
    let refuse =
        |message: &str| Err(Box::new(ConstraintProblem::new(pattern.span(), format!("pypi {message}"))));
    let stem = pattern.text.strip_suffix(".*");
    let version = context.bound(&Pattern { text: stem.unwrap_or(pattern.text), ..pattern.clone() })?;
    let (text, outline) = (version.as_str(), outline(version.as_str()));
    let release = &text[..outline.release_end];
    let is_equality = matches!(*symbol, "==" | "!=");
    if stem.is_some() && (!is_equality || release != text) {
        // `<=1.*` may mean all of 1, so only there is dropping it no cure.
        let edit = (release == text && *op != Op::LessOrEqual).then(|| Edit::new(pattern.span(), text));
        let problem = ConstraintProblem::new(
            pattern.span(),
            "pypi allows `.*` only after `==` or `!=` and plain numbers",
        );
        return Err(Box::new(ConstraintProblem { edit, ..problem }));
    } else if *symbol == "===" {
        return Ok(Formula::Test(Test::TextIs(text.into())));
    } else if outline.is_local && !is_equality {
        return refuse("allows a local version only after `==` or `!=`");
    }
    // Below a release that is no prerelease, and below its first development release.
    let below_all = |text: &str| {
        let (release, first) =
            (context.made(text, pattern)?, context.made(&[text, ".dev0"].concat(), pattern)?);
        Ok::<Edge, Box<ConstraintProblem>>(crate::lower::bounds::below_both(&release, &first))
    };
    let above = |suffix: &str, mark: u8| Edge::beside(Side::After, &version.limit(suffix, mark));
    let floor = || if stem.is_some() { below_all(text) } else { Ok(Edge::beside(Side::Before, &version)) };
    let ceiling = || match outline.is_local {
        _ if stem.is_some() => below_all(&raised(text)),
        true => Ok(Edge::beside(Side::After, &version)),
        false => Ok(above(Version::LOCALS, ABOVE_LOCALS)),
    };
    Ok(match op {
        Op::Greater if !outline.is_dev && !outline.is_post => Formula::above(above(".post*", ABOVE_POSTS)),
        Op::Less if !version.is_prerelease() => Formula::below(below_all(text)?),
        Op::GreaterOrEqual => Formula::above(floor()?),
        Op::Tilde => match release.rsplit_once('.') {
            Some((kept, _)) => Formula::between(floor()?, below_all(&raised(kept))?),
            None => return refuse("needs at least two numbers after `~=`"),
        },
        _ => crate::lower::bounds::compared_to_stretch(*op, floor()?, ceiling()?),
    })
}
