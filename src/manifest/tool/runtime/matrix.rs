//! The values that an expression of a workflow stands for, as in `${{ matrix.python }}`.

use crate::manifest::format::{Node, Value};

/// The `matrix.python` of `${{ matrix.python }}`.
fn expression(text: &str) -> Option<&str> {
    Some(text.trim().strip_prefix("${{")?.strip_suffix("}}")?.trim())
}

pub(super) struct Job<'d> {
    pub(super) workflow: Node<'d>,
    pub(super) job: Node<'d>,
}

impl<'d> Job<'d> {
    pub(super) fn variable(&self, name: &str) -> Option<&'d Value> {
        [self.job, self.workflow].into_iter().find_map(|node| node.get("env")?.get(name)?.value())
    }

    /// Whether it names a key that the job's matrix surely lacks. GitHub then fills in nothing.
    pub(super) fn is_undefined(&self, written: &Value) -> bool {
        let key = expression(&written.text)
            .and_then(|path| path.strip_prefix("matrix."))
            .filter(|key| !key.contains([' ', '.', '|', '[']));
        let is_computed =
            ["strategy", "strategy/matrix", "strategy/matrix/include", "strategy/matrix/include/*"]
                .iter()
                .any(|path| self.job.first(path).is_some());
        let mut keys = ["strategy/matrix", "strategy/matrix/include"]
            .into_iter()
            .flat_map(|path| self.job.at(path))
            .flat_map(Node::entries);
        key.is_some_and(|key| !is_computed && keys.all(|(known, _)| !known.text.eq_ignore_ascii_case(key)))
    }

    /// Each value, and whether it surely runs in a job that must succeed.
    pub(super) fn values(&self, written: &'d Value) -> Vec<(&'d Value, bool)> {
        let tolerance = self.job.text("continue-on-error");
        let is_strict = ["", "false"].contains(&tolerance);
        let Some(path) = expression(&written.text) else { return vec![(written, is_strict)] };
        let (Some(key), Some(matrix)) = (path.strip_prefix("matrix."), self.job.at("strategy/matrix").pop())
        else {
            return Vec::from_iter(
                path.strip_prefix("env.")
                    .and_then(|name| self.variable(name))
                    .map(|value| (value, is_strict)),
            );
        };
        let (name, inner) = key
            .split_once('.')
            .map_or((key, String::new()), |(name, inner)| (name, format!("/{}", inner.replace('.', "/"))));
        // Whether a row may fail is often one of its own values.
        let flag = expression(tolerance)
            .and_then(|path| path.strip_prefix("matrix."))
            .filter(|flag| !flag.contains(' '));
        let must_pass = |row: Node<'_>| {
            is_strict
                || flag.is_some_and(|flag| {
                    !row.is_set(flag) && row.values(&format!("{flag}/*")).all(|value| value.text != "true")
                })
        };
        let rows = matrix
            .at("include/*")
            .into_iter()
            .filter_map(|row| Some((row.first(&format!("{name}{inner}"))?, must_pass(row))));
        let included: Vec<(&Value, bool)> = rows.collect();
        let spared: std::collections::HashSet<&str> = matrix
            .values(&format!("exclude/*/{name}{inner}"))
            .chain(included.iter().filter(|(_, must_pass)| !must_pass).map(|(value, _)| *value))
            .map(|value| &*value.text)
            .collect();
        let listed = matrix
            .values(&format!("{name}/*{inner}"))
            .map(|value| (value, must_pass(matrix) && !spared.contains(&*value.text)));
        listed.chain(included.iter().copied()).collect()
    }
}
