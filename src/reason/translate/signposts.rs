//! A set as signposts along its order, which is how vers writes it, and the orders other than SemVer.

use crate::lower::rules::{Or, Syntax};
use crate::order::Order;
use crate::set::{Cut, Cuts, Edge, Side, Track, VersionSet};
use crate::syntax::Op;
use crate::vers::Signpost;
use crate::{Dialect, Version};

/// The versions that `cuts` are next to. A limit gives the version that it was made from and, if
/// `is_thorough`, also the first beyond it where there is one.
pub(super) fn points(cuts: &Cuts, dialect: Dialect, is_thorough: bool) -> Vec<Version> {
    let mut points = Vec::new();
    for cut in cuts.as_slice().iter().filter(|&cut| *cut != Cut::END && *cut != cut.track().start()) {
        let (version, _) = cut.place();
        let stem = [Version::LOCALS, ".post*", "-*"]
            .into_iter()
            .find_map(|suffix| version.as_str().strip_suffix(suffix));
        points.extend(dialect.parse_version(stem.unwrap_or(version.as_str())));
        if let Some(stem) = version.as_str().strip_suffix(Version::LOCALS).filter(|_| is_thorough) {
            points.extend(dialect.parse_version(&format!("{stem}.post0.dev0")));
        }
    }
    points.sort();
    points.dedup();
    points
}

/// The nearest that signposts at `points` come to `set`, or nothing if that is no version at all. A
/// stretch between two points goes as its releases do or, if it has none, as its prereleases.
pub(super) fn signposts(set: &VersionSet, points: &[Version]) -> Option<Vec<Signpost>> {
    let stretch = |index: usize| {
        let low = index.checked_sub(1).map_or(Edge::BOTTOM, |last| Edge::beside(Side::After, &points[last]));
        let high = points.get(index).map_or(Edge::TOP, |next| Edge::beside(Side::Before, next));
        VersionSet::new(&Cuts::between(low, high), set.universe())
            .example()
            .map(|member| set.contains(&member))
    };
    let mut before = stretch(0).unwrap_or(false);
    let (mut posts, is_all) = (Vec::new(), before);
    for (index, point) in points.iter().enumerate() {
        let at = set.contains(point);
        let after = stretch(index + 1).unwrap_or(at);
        let op = match (std::mem::replace(&mut before, after), at, after) {
            (false, true, false) => Op::Equal,
            (true, false, true) => Op::NotEqual,
            (false, true, true) => Op::GreaterOrEqual,
            (false, false, true) => Op::Greater,
            (true, true, false) => Op::LessOrEqual,
            (true, false, false) => Op::Less,
            _ => continue,
        };
        posts.push((op, point.clone()));
    }
    (is_all || !posts.is_empty()).then_some(posts)
}

/// Signposts as comparisons. A dialect without OR gets one branch from the first to the last.
pub(super) fn comparisons(posts: &[Signpost], syntax: &Syntax) -> String {
    let mut branches: Vec<Vec<&Signpost>> = Vec::new();
    let mut is_open = false;
    for post @ (op, _) in posts {
        match branches.last_mut().filter(|_| is_open) {
            Some(branch) => branch.push(post),
            None => branches.push(vec![post]),
        }
        is_open = !matches!(op, Op::Equal | Op::Less | Op::LessOrEqual);
    }
    let term = |op: Op, version: &Version| match op {
        Op::NotEqual if !syntax.has_operator("!=") => format!("<{version} || >{version}"),
        Op::Equal => format!("{}{version}", syntax.equals()),
        _ => format!("{}{version}", op.symbol()),
    };
    let branch = |posts: &Vec<&Signpost>| {
        posts.iter().map(|(op, version)| term(*op, version)).collect::<Vec<String>>().join(syntax.and_text())
    };
    match (&branches[..], posts) {
        ([], _) => ">=0".to_owned(),
        ([_, _, ..], [(first, low), .., (last, high)]) if syntax.or == Or::No && !syntax.intervals => {
            let lower =
                matches!(first, Op::Equal | Op::Greater | Op::GreaterOrEqual).then(|| format!(">={low}"));
            let upper = matches!(last, Op::Equal | Op::Less | Op::LessOrEqual).then(|| format!("<={high}"));
            Some(lower.into_iter().chain(upper).collect::<Vec<String>>().join(syntax.and_text()))
                .filter(|hull| !hull.is_empty())
                .unwrap_or_else(|| ">=0".to_owned())
        }
        _ => branches.iter().map(branch).collect::<Vec<String>>().join(" || "),
    }
}

/// Comparisons in the dialect's own notation: as they are, or as intervals.
pub(super) fn written(text: &str, dialect: Dialect) -> String {
    let interval = |branch: &str| {
        let (mut low, mut high) = ("(".to_owned(), ")".to_owned());
        for term in branch.split(", ") {
            let version = term.trim_start_matches(['<', '>', '=']);
            match &term[..term.len() - version.len()] {
                ">=" => low = format!("[{version}"),
                ">" => low = format!("({version}"),
                "<=" => high = format!("{version}]"),
                "<" => high = format!("{version})"),
                _ => return format!("[{version}]"),
            }
        }
        format!("{low},{high}")
    };
    match dialect.rules().syntax.intervals && !text.starts_with(['[', '(']) {
        true => text.split(" || ").map(interval).collect::<Vec<String>>().join(","),
        false => text.to_owned(),
    }
}

/// The releases of a set, with each local version of PyPI's going as the stretch above its release.
pub(super) fn public_releases(set: &VersionSet, dialect: Dialect) -> VersionSet {
    let mut cuts = Cuts::none();
    for cut in set.releases().cuts().as_slice() {
        let limit = cut.held().filter(|_| dialect.order() == Order::Pep440);
        let release = limit
            .and_then(|(limit, _)| dialect.parse_version(limit.as_str().strip_suffix(Version::LOCALS)?).ok());
        let moved = release.map(|release| Cut::beside(Track::Release, Side::After, &release));
        cuts.toggle(
            moved
                .filter(|moved| cuts.as_slice().last().is_none_or(|last| last <= moved))
                .unwrap_or(cut.clone()),
        );
    }
    VersionSet::new(&cuts, set.universe())
}
