//! Collecting rules.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::ecosystem::Ecosystem;
use super::shelf::{Columns, Entry, Shelf};
use super::{Matcher, Package};
use crate::set::Cuts;
use crate::{Constraint, Dialect, Error, ErrorKind, vers};

/// Collects the rules of a [`Matcher`].
#[derive(Clone, Debug, Default)]
pub struct MatcherBuilder {
    numbers: HashMap<Arc<str>, usize>,
    packages: BTreeMap<Vec<u8>, (Dialect, Vec<Entry>)>,
}

impl MatcherBuilder {
    /// Adds a rule, or a further part of the rule with this id. A package that has no ecosystem
    /// gets that of the constraint's dialect or vers type, if there is one.
    ///
    /// It fails if the constraint has no [set](Constraint::to_set), or another order than the package.
    pub fn add(&mut self, id: &str, package: &Package, constraint: &Constraint) -> Result<(), Error> {
        let (text, dialect) = (constraint.as_str(), constraint.dialect());
        let kind = text.split([':', '/']).nth(1).filter(|_| vers::is_vers(text));
        let implied = match kind {
            Some(kind) => Package::named(Ecosystem::named(kind).map_or("", |_| kind), &package.name),
            None => Package::of(Ecosystem::of(dialect), &package.name),
        };
        let package = if package.has_ecosystem() { package } else { &implied };
        let own = Some(package.ecosystem.dialect).filter(|_| !package.ecosystem.kind.is_empty());
        let own = own.or(self.packages.get(&package.key).map(|&(dialect, _)| dialect)).unwrap_or(dialect);
        if own.order() != dialect.order() && !matches!(kind, Some("all" | "none")) {
            let message = format!(
                "{} has the order of {}, and this has that of {}",
                package.name(),
                own.order().name(),
                dialect.order().name()
            );
            return Err(Error::new(ErrorKind::Order, message, text, 0..text.len()));
        }
        self.add_set(id, package, own, constraint.cuts()?, Vec::new());
        Ok(())
    }

    pub(super) fn add_set(
        &mut self,
        id: &str,
        package: &Package,
        dialect: Dialect,
        set: Cuts,
        texts: Vec<String>,
    ) {
        let (id, next): (Arc<str>, usize) = (id.into(), self.numbers.len());
        let number = *self.numbers.entry(Arc::clone(&id)).or_insert(next);
        let (_, entries) = self.packages.entry(package.key.clone()).or_insert((dialect, Vec::new()));
        entries.push(Entry { number, id, distribution: package.distribution.clone(), set, texts });
    }

    /// Arranges the rules for matching.
    pub fn build(self) -> Matcher {
        let is_mixed_go =
            |key: &&Vec<u8>| key.starts_with(b"pkg:golang/") && key.iter().any(u8::is_ascii_uppercase);
        let lowered = self
            .packages
            .keys()
            .filter(is_mixed_go)
            .map(|key| (key.to_ascii_lowercase(), key.clone()))
            .collect();
        let has_bare_names = self.packages.keys().any(|key| !super::is_purl(key));
        let (mut shelves, mut columns) = (HashMap::default(), Columns::default());
        for (key, (dialect, entries)) in self.packages {
            shelves.insert(key[..].into(), Shelf::new(dialect, entries, &mut columns));
        }
        Matcher { shelves, columns, lowered, has_bare_names, rules: self.numbers.len() }
    }
}
