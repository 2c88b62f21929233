//! A `required_version` that admits a Terraform which cannot read the module.

use super::features::Use;
use super::module::files;
use crate::lint::Rule;
use crate::manifest::format::Value;
use crate::manifest::site::Remark;
use crate::manifest::workspace::tidy;
use crate::manifest::{Manifest, Site, name_of};
use crate::syntax::Op;
use crate::text::{Edit, apply, printable, quote};
use crate::{Constraint, Dialect};

pub(super) fn too_low(site: &Site, own: Option<&Use>, manifest: &Manifest<'_>) -> Option<Remark> {
    let (path, siblings) = (tidy(manifest.path), files(manifest.folder(), manifest.workspace));
    let others = || siblings.iter().filter(|file| file.path != path);
    // OpenTofu has a history of its own, and an experiment brings a feature early.
    if name_of(&path).contains(".tofu")
        || others().map(|file| &*file.text).chain([manifest.text]).any(|text| text.contains("experiments"))
    {
        return None;
    }
    let uses = others().filter_map(|file| Some((file.declared.newest.as_ref()?, &file.path, &*file.text)));
    let (feature, file, text) = uses
        .chain(own.map(|own| (own, &path, manifest.text)))
        .max_by(|a, b| a.0.since.1.cmp(&b.0.since.1))?;
    let (since, first) = &feature.since;
    let mut further = others()
        .flat_map(|file| &file.declared.core)
        .filter_map(|value| Site::new(value, Dialect::Hashicorp).set());
    let admitted = further.by_ref().fold(site.set()?, |common, set| common.intersection(&set));
    let oldest = admitted.releases().example().filter(|oldest| oldest < first)?;
    let message = format!(
        "{} admits Terraform {oldest}, but {} in {} needs {since}",
        quote(&site.value.text),
        feature.name,
        printable(name_of(file))
    );
    let remark =
        Remark::new(Rule::FloorTooLow, message).linked(file, text, &Value::new("", feature.span.clone()));
    Some(Remark { fix: raised(site, since, first), ..remark })
}

/// The constraint with its floor at `since`, if that leaves a version and admits no new one.
fn raised(site: &Site, since: &str, first: &crate::Version) -> Option<String> {
    let tree = site.dialect.tree(&site.value.text).ok()?;
    let floor = tree
        .comparisons()
        .into_iter()
        .find(|bound| matches!(bound.op, Op::GreaterOrEqual | Op::Pessimistic))?;
    let bound = if floor.pattern.given() > 2 { first.normalized().to_string() } else { since.to_owned() };
    let fix = apply(&site.value.text, [Edit::new(floor.pattern.span(), bound)]);
    let after = Constraint::new(&fix, site.dialect).ok()?.to_set().ok()?;
    (!after.is_empty() && after.is_subset(&site.set()?)).then_some(fix)
}
