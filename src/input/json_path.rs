//! Fields that lie deeper in JSON, as `metadata.version` or `images.0.tag` name them.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

/// What is left of `path` below `key`: `version` of `metadata.version` below `metadata`.
pub(super) fn below<'p>(path: &'p str, key: &str) -> Option<&'p str> {
    let (first, rest) = path.split_at_checked(key.len())?;
    rest.strip_prefix('.').filter(|_| first.eq_ignore_ascii_case(key))
}

/// The JSON at `path`. A key may have dots of its own, as `app.kubernetes.io/version` has.
pub(super) fn find<'j>(json: &'j str, path: &str) -> Option<&'j str> {
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(json).ok().or_else(|| {
        let items: Vec<&RawValue> = serde_json::from_str(json).ok()?;
        Some(items.into_iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect())
    })?;
    let folded = || members.iter().find(|(key, _)| key.eq_ignore_ascii_case(path)).map(|(_, value)| value);
    match members.get(path).or_else(folded) {
        Some(value) => Some(value.get()),
        None => members.iter().find_map(|(key, value)| find(value.get(), below(path, key)?)),
    }
}

/// The strings of an array or the keys of an object, which are a list of versions.
pub(super) fn as_list(json: &str) -> Option<Vec<String>> {
    let keys =
        || serde_json::from_str::<BTreeMap<String, &RawValue>>(json).map(|all| all.into_keys().collect());
    serde_json::from_str(json).or_else(|_| keys()).ok()
}
