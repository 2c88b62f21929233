//! Lock files and trees of dependencies, which are known only to be turned down.

const SYFT: &str = "syft dir:. -o cyclonedx-json";
const NPM: &str = "npm sbom --sbom-format cyclonedx";

/// A mark near the start, and a command that makes an SBOM.
const MARKS: [(&str, &str); 12] = [
    ("\"lockfileVersion\"", NPM),
    ("├─", NPM),
    ("└─", NPM),
    ("\n+-- ", NPM),
    ("\n`-- ", NPM),
    ("lockfileVersion:", SYFT),
    ("# yarn lockfile", SYFT),
    ("__metadata:", SYFT),
    ("[[package]]", SYFT),
    ("\"content-hash\"", SYFT),
    ("\"pipfile-spec\"", SYFT),
    (" h1:", SYFT),
];

pub(super) fn refusal(head: &str) -> Option<String> {
    let marked = MARKS.iter().find(|(mark, _)| head.contains(mark)).map(|&(_, command)| command);
    // In JSON Lines, a record may have dependencies of its own.
    let is_one_object = head.starts_with('{') && !head.contains("\n{");
    let tree = head
        .split("\"dependencies\"")
        .nth(1)
        .filter(|rest| is_one_object && rest.trim_start_matches([':', ' ', '\n']).starts_with('{'));
    let command = marked.or(tree.map(|_| NPM)).or(head.starts_with("GEM\n").then_some(SYFT))?;
    Some(format!(
        "this is a lock file or a tree of dependencies, and semvm reads neither; `{command}` makes an SBOM of it"
    ))
}
