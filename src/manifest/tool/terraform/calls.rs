//! One version of Terraform, and one of each provider, must suit a module and all that it calls.
//!
//! A conflict is reported in the lowest module that brings it about: at that module's own constraint if it has a
//! part in it, and else at a call.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::module::{Call, Module};
use crate::manifest::format::{Document, Format, Node};
use crate::manifest::tool::{Scopes, shared};
use crate::manifest::{Manifest, Workspace};
use crate::project::{Claim, Scope};
use crate::{Constraint, Dialect};

/// One claim for each subject and text, in a module and in all that it calls by a path.
type Distinct = BTreeMap<(String, String), Claim>;

/// They are found once for each folder, since many modules call the same ones, and may do so in a circle.
#[derive(Default)]
struct Reached(Mutex<HashMap<PathBuf, Arc<Distinct>>>);

/// Links could make endless paths to one folder.
fn real(folder: &Path) -> PathBuf {
    if folder.components().count() > 32 {
        folder.canonicalize().unwrap_or_default()
    } else {
        folder.to_owned()
    }
}

fn reached(start: &Path, workspace: &Workspace) -> Arc<Distinct> {
    let all = workspace.summary(Path::new("/"), |_| Reached::default());
    let mut known = all.0.lock().unwrap_or_else(PoisonError::into_inner);
    let (mut found, mut callers) =
        (HashMap::<PathBuf, Distinct>::new(), HashMap::<PathBuf, Vec<PathBuf>>::new());
    let (mut unread, mut offers) =
        (vec![start.to_owned()], std::collections::VecDeque::<(PathBuf, Claim)>::new());
    while let Some(folder) = unread.pop() {
        if known.contains_key(&folder) || found.insert(folder.clone(), Distinct::new()).is_some() {
            continue;
        }
        let module = Module::at(&folder, workspace);
        offers.extend(module.requirements.iter().map(|claim| (folder.clone(), claim.clone())));
        for called in module.calls.values().filter_map(|call| call.folder.as_deref()).map(real) {
            offers.extend(
                known
                    .get(&called)
                    .into_iter()
                    .flat_map(|below| below.values())
                    .map(|claim| (folder.clone(), claim.clone())),
            );
            callers.entry(called.clone()).or_default().push(folder.clone());
            unread.push(called);
        }
    }
    // A claim climbs from caller to caller until it meets its like.
    while let Some((folder, claim)) = offers.pop_front() {
        let own = found.entry(folder.clone()).or_default();
        if let std::collections::btree_map::Entry::Vacant(new) =
            own.entry((claim.subject.clone(), claim.text.clone()))
        {
            offers.extend(
                callers.get(&folder).into_iter().flatten().map(|caller| (caller.clone(), claim.clone())),
            );
            new.insert(claim);
        }
    }
    known.extend(found.into_iter().map(|(folder, claims)| (folder, Arc::new(claims))));
    known.get(start).cloned().unwrap_or_default()
}

/// Whether the copy that `terraform init` made is still the one that a call asks for.
fn is_current(copy: Node<'_>, call: &Call) -> bool {
    let plain = |source: &str| {
        let marks =
            ["git::", "https://", "ssh://", "registry.terraform.io/", "registry.opentofu.org/", ".git"];
        marks.iter().fold(source.to_lowercase(), |source, mark| source.replace(mark, "")).replace(':', "/")
    };
    let fits =
        |range: &String| Constraint::new(range, Dialect::Hashicorp).ok()?.matches_text(copy.text("Version"));
    copy.first("Source").is_none_or(|source| plain(&source.text) == plain(&call.source))
        && call.version.as_ref().and_then(fits).unwrap_or(true)
}

/// The folders of the modules that were fetched for a root, by the name of the root's own call that leads there.
fn installed(root: &Path, workspace: &Workspace) -> HashMap<String, Vec<PathBuf>> {
    let list = workspace.read(&root.join(".terraform/modules/modules.json"));
    let mut copies = list
        .as_ref()
        .and_then(|list| list.root(Format::Json))
        .map(|list| list.at("Modules/*"))
        .unwrap_or_default();
    copies.sort_by_key(|copy| copy.text("Key"));
    let (mut folders, mut fetched) =
        (HashMap::<&str, PathBuf>::new(), HashMap::<String, Vec<PathBuf>>::new());
    for copy in copies {
        // `lib.far` is the call `far` in the module that the root calls `lib`.
        let key = copy.text("Key");
        let mut steps = key.match_indices('.').map(|(end, _)| &key[..end]);
        let name = |key: &'_ str| key.rsplit('.').next().unwrap_or_default().to_owned();
        let step = |folder: PathBuf, key: &str| {
            folders
                .get(key)
                .cloned()
                .or_else(|| Module::at(&folder, workspace).calls.get(&name(key))?.folder.clone())
        };
        let Some(caller) = steps.try_fold(root.to_owned(), step).map(|folder| Module::at(&folder, workspace))
        else {
            continue;
        };
        if caller.calls.get(&name(key)).is_some_and(|call| call.folder.is_none() && is_current(copy, call)) {
            let folder = crate::manifest::tidy(&root.join(copy.text("Dir")));
            fetched.entry(key.split('.').next().unwrap_or(key).to_owned()).or_default().push(folder.clone());
            folders.insert(key, folder);
        }
    }
    fetched
}

/// What a root and all its modules require.
pub(super) fn requirements(root: &Path, workspace: &Workspace) -> Vec<Claim> {
    let (module, fetched) = (Module::at(root, workspace), installed(root, workspace));
    let mut claims = module.requirements.clone();
    for (name, call) in &module.calls {
        for (folder, is_ours) in call
            .folder
            .iter()
            .map(|folder| (folder, true))
            .chain(fetched.get(name).into_iter().flatten().map(|folder| (folder, false)))
        {
            claims.extend(
                reached(folder, workspace)
                    .values()
                    .map(|claim| claim.clone().via(call.place.clone(), is_ours)),
            );
        }
    }
    claims
}

pub(super) fn scopes(_: &Document, manifest: &Manifest<'_>) -> Scopes {
    struct OfFolder(Scopes);
    let find = |folder: &Path| {
        let together =
            Scope::new("`terraform init` fails", requirements(folder, manifest.workspace)).blaming_first();
        OfFolder(shared([together.settled(), Module::at(folder, manifest.workspace).floor().settled()]))
    };
    manifest.workspace.summary(manifest.folder(), find).0.clone()
}
