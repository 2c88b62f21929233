//! The items of YAML's lists, by indentation alone. This reads a recipe that is no YAML until its Jinja
//! has been filled in and its selectors applied.

/// Visits each `- item` with the keys above it. An item has no quotes and no comment.
pub(crate) fn each_item<'t>(text: &'t str, mut visit: impl FnMut(&[&'t str], &'t str)) {
    let (mut indents, mut keys): (Vec<usize>, Vec<&str>) = (Vec::new(), Vec::new());
    for line in text.trim_start_matches('\u{feff}').split(['\n', '\r']) {
        let content = line.trim_start();
        if content.is_empty() || content.starts_with(['#', '{']) {
            continue;
        }
        let item = content.strip_prefix("- ").map(str::trim_start);
        // A list may stand at the indentation of its key.
        let indent = line.len() - item.unwrap_or(content).len() - usize::from(item.is_some());
        let kept = indents.partition_point(|&outer| outer < indent);
        indents.truncate(kept);
        keys.truncate(kept);
        let body = item.unwrap_or(content);
        let body = body.split(" #").next().unwrap_or(body).split("\t#").next().unwrap_or(body).trim_end();
        match body.strip_suffix(':').or(body.split_once(": ").map(|(key, _)| key)) {
            Some(key) if keys.len() < 255 => {
                indents.push(indent + usize::from(item.is_some()));
                keys.push(key);
            }
            None if item.is_some() => visit(&keys, body.trim_matches(['"', '\''])),
            _ => {}
        }
    }
}
