//! One constraint for what several accept.

use super::translate::Source;
use crate::text::quote;
use crate::{Constraint, Error, ErrorKind, VersionSet};

impl Constraint {
    /// One constraint, in the dialect of the first, that matches just what all of these match.
    ///
    /// It fails with [`ErrorKind::Conflict`] if they have no version in common, and names those of
    /// [`conflict`](Constraint::conflict). It also fails if the dialect cannot write what they have.
    ///
    /// ```
    /// let both: [semvm::Constraint; 2] = ["^1.2".parse()?, "<1.8".parse()?];
    /// assert_eq!(semvm::Constraint::intersect(&both)?.as_str(), ">=1.2.0, <1.8.0");
    /// # Ok::<(), semvm::Error>(())
    /// ```
    pub fn intersect(constraints: &[Constraint]) -> Result<Constraint, Error> {
        let first = constraints
            .first()
            .ok_or_else(|| Error::new(ErrorKind::Syntax, "expected a constraint", "", 0..0))?;
        let refuse = |kind: ErrorKind, message: String| Error::new(kind, message, first.as_str(), 0..0);
        if let Some(positions) = Constraint::conflict(constraints)? {
            let named: Vec<String> = positions.iter().map(|&at| quote(constraints[at].as_str())).collect();
            return Err(refuse(ErrorKind::Conflict, format!("no version matches {}", named.join(" and "))));
        }
        let (dialect, options, sets) = (first.dialect(), first.options(), sets(constraints)?);
        let set = sets[1..].iter().fold(sets[0].clone(), |common, set| common.intersection(set));
        if let Some((same, _)) =
            constraints.iter().zip(&sets).find(|(one, own)| one.dialect() == dialect && **own == set)
        {
            return Ok(same.clone());
        }
        let texts: Vec<&str> = constraints.iter().map(|constraint| constraint.as_str().trim()).collect();
        let text = &texts.join(dialect.rules().syntax.and_text());
        let source = Source { cuts: set.cuts().clone(), set, text: "", dialect, options };
        let in_vers = crate::vers::is_vers(first.as_str()).then(|| source.in_vers(false)).flatten();
        let written =
            [in_vers, source.translate(dialect, false), Source { text, ..source }.translate(dialect, false)];
        let exact = written.into_iter().flatten().find(|found| found.is_exact());
        exact.map(|found| found.constraint().clone()).ok_or_else(|| {
            refuse(ErrorKind::Unrepresentable, format!("{dialect} cannot write what these have in common"))
        })
    }

    /// The positions of the fewest of these that have no version in common, if all together have none.
    /// Where that takes more than three, it is a group from which none can be left out.
    pub fn conflict(constraints: &[Constraint]) -> Result<Option<Vec<usize>>, Error> {
        let sets = sets(constraints)?;
        let Some(clash) = smallest_clash(&sets) else { return Ok(None) };
        let count = sets.len();
        let pairs = || (0..count).flat_map(|last| (0..last).map(move |first| vec![first, last]));
        let triples = pairs().flat_map(|pair| (0..pair[0]).map(move |first| vec![first, pair[0], pair[1]]));
        let groups = (0..count).map(|only| vec![only]).chain(pairs()).chain(triples);
        let is_clash = |group: &Vec<usize>| {
            group.iter().fold(sets[group[0]].clone(), |common, &at| common.intersection(&sets[at])).is_empty()
        };
        Ok(Some(
            groups
                .take_while(|group| group.len() < clash.len())
                .take(1 << 20)
                .find(is_clash)
                .unwrap_or(clash),
        ))
    }
}

fn sets(constraints: &[Constraint]) -> Result<Vec<VersionSet>, Error> {
    match constraints.iter().find(|other| other.dialect().order() != constraints[0].dialect().order()) {
        Some(other) => Err(Error::new(
            ErrorKind::Order,
            "the constraints have different orders of versions",
            other.as_str(),
            0..0,
        )),
        None => constraints.iter().map(Constraint::to_set).collect(),
    }
}

/// The rising positions of sets that have no version in common, and of which none can be left out.
pub(crate) fn smallest_clash(sets: &[VersionSet]) -> Option<Vec<usize>> {
    let narrowed = |common: &Option<VersionSet>, set: &VersionSet| {
        common.as_ref().map_or_else(|| set.clone(), |common| common.intersection(set))
    };
    let (mut end, mut clash, mut common) = (sets.len(), Vec::new(), None::<VersionSet>);
    while !common.as_ref().is_some_and(VersionSet::is_empty) {
        // The first set at which nothing is left is needed.
        let mut rest = common.clone();
        end = sets[..end].iter().position(|set| rest.insert(narrowed(&rest, set)).is_empty())?;
        common = Some(narrowed(&common, &sets[end]));
        clash.insert(0, end);
    }
    Some(clash)
}
