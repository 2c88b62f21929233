//! Collecting rules.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use super::distribution::Distribution;
use super::ecosystem::Ecosystem;
use super::shelf::{Columns, Entry, Rule, Shelf};
use super::{Matcher, Package};
use crate::set::Cuts;
use crate::syntax::{Op, Term};
use crate::{Constraint, Dialect, Error, ErrorKind, vers};

/// Collects the rules of a [`Matcher`].
#[derive(Clone, Debug, Default)]
pub struct MatcherBuilder {
    rules: HashMap<Arc<str>, Arc<Rule>>,
    packages: BTreeMap<Vec<u8>, (&'static Ecosystem, Dialect, Vec<Entry>)>,
    distributions: BTreeSet<Arc<Distribution>>,
    /// The packages of which a rule was left out, each with the first such rule.
    pub(super) left_out: HashMap<Vec<u8>, Arc<str>>,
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
        let own = own.or(self.packages.get(&package.key).map(|&(_, dialect, _)| dialect)).unwrap_or(dialect);
        if own.order() != dialect.order() && !matches!(kind, Some("all" | "none")) {
            let message = format!(
                "{} has the order of {}, and this has that of {}",
                package.name(),
                own.order().name(),
                dialect.order().name()
            );
            return Err(Error::new(ErrorKind::Order, message, text, 0..text.len()));
        }
        let rule = self.rule(Rule { id: id.into(), ..Rule::default() });
        let entry = Entry { set: constraint.cuts()?, ends: ends(constraint), ..self.entry(&rule, package) };
        self.shelve(package, own, entry);
        Ok(())
    }

    /// The rule that has this one's id, which is this one if it is the first.
    pub(super) fn rule(&mut self, rule: Rule) -> Arc<Rule> {
        let number = self.rules.len();
        Arc::clone(
            self.rules.entry(Arc::clone(&rule.id)).or_insert_with(|| Arc::new(Rule { number, ..rule })),
        )
    }

    /// An entry that affects no version yet.
    pub(super) fn entry(&mut self, rule: &Arc<Rule>, package: &Package) -> Entry {
        let distribution = self.distributions.get(&package.distribution).cloned().unwrap_or_else(|| {
            let new = Arc::new(package.distribution.clone());
            self.distributions.insert(Arc::clone(&new));
            new
        });
        Entry {
            rule: Arc::clone(rule),
            distribution,
            set: Cuts::none(),
            by_semver: None,
            texts: Vec::new(),
            ends: Default::default(),
            is_binary: false,
        }
    }

    pub(super) fn shelve(&mut self, package: &Package, dialect: Dialect, entry: Entry) {
        let (.., entries) = self
            .packages
            .entry(package.key.clone())
            .or_insert_with(|| (package.ecosystem, dialect, Vec::with_capacity(1)));
        entries.push(entry);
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
        let covered = self.packages.values().flat_map(|(ecosystem, _, entries)| {
            entries.iter().map(|entry| (ecosystem.kind, &entry.distribution))
        });
        let covered = covered
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(|(kind, distribution)| (kind, Arc::clone(distribution)))
            .collect();
        let has_bare_names = self.packages.keys().any(|key| !super::is_purl(key));
        let (mut shelves, mut columns) = (HashMap::default(), Columns::default());
        for (key, (ecosystem, dialect, entries)) in self.packages {
            let mut shelf = Shelf::new(ecosystem, dialect, entries, &mut columns);
            shelf.needs_whole_url |= self.left_out.contains_key(&key);
            shelves.insert(key[..].into(), shelf);
        }
        Matcher {
            shelves,
            columns,
            lowered,
            covered,
            has_bare_names,
            rules: self.rules.len(),
            left_out: self.left_out.into_iter().collect(),
        }
    }
}

/// The versions that a constraint names after `<`, and after `<=`.
fn ends(constraint: &Constraint) -> [Box<str>; 2] {
    let (text, dialect) = (constraint.as_str(), constraint.dialect());
    let bounds: Vec<(Op, crate::Version)> = match vers::is_vers(text) {
        true => vers::read(text, dialect).map(|range| range.comparators).unwrap_or_default(),
        false => {
            let tree = dialect.tree(text).ok();
            let bounds = tree.iter().flat_map(|tree| tree.terms()).flat_map(Term::bounds);
            bounds.filter_map(|(op, pattern)| Some((op, dialect.bound(pattern)?.normalized()))).collect()
        }
    };
    [Op::Less, Op::LessOrEqual].map(|kind| {
        bounds
            .iter()
            .filter(|(op, _)| *op == kind)
            .map(|(_, end)| format!("{end} "))
            .collect::<String>()
            .into()
    })
}
