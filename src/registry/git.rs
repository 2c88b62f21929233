//! The tags of a git repository, from the list of references that starts a fetch over HTTP. git itself is not run.

use super::http::{self, Client};
use super::{Answer, Question};

/// The lines of the smart protocol. Each starts with its length in four hex digits, and `0000` ends the list.
fn packets(mut bytes: &[u8]) -> Option<Vec<&[u8]>> {
    let (mut lines, mut ends) = (Vec::new(), 0);
    while !bytes.is_empty() {
        let length = usize::from_str_radix(str::from_utf8(bytes.get(..4)?).ok()?, 16).ok()?;
        lines.extend(bytes.get(4..length));
        ends += usize::from(length == 0);
        bytes = bytes.get(length.max(4)..)?;
    }
    // The first one ends the line that names the service.
    (ends == 2).then_some(lines)
}

pub(super) fn list(client: &Client, question: &Question<'_>) -> Result<Answer, String> {
    let reply = client.get(
        &http::parse(&format!("{}/info/refs?service=git-upload-pack", question.location))?,
        None,
        question.validator,
    )?;
    if reply.status() == 304 {
        return Ok(Answer::Unchanged);
    } else if matches!(reply.status(), 401 | 403) {
        return Err("it is private or does not exist, and semvm has no credentials for git".to_owned());
    }
    let (validator, is_smart) = (
        reply.validator(),
        reply.header("content-type").is_some_and(|kind| kind.contains("x-git-upload-pack")),
    );
    let bytes = reply.ok()?.bytes()?;
    // A plain file server has `hash<tab>name` on each line.
    let is_reference =
        |line: &&[u8]| line.get(..40).is_some_and(|hash| hash.iter().all(u8::is_ascii_hexdigit));
    let plain = || {
        Some(bytes.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>())
            .filter(|lines| !lines.is_empty() && lines.iter().all(is_reference))
    };
    let lines = if is_smart { packets(&bytes) } else { plain() }
        .ok_or("its answer is no whole list of git's references")?;
    let name = |line: &[u8]| {
        Some(str::from_utf8(line).ok()?.split_once("refs/tags/")?.1.split(['\0', '\n']).next()?.to_owned())
    };
    Ok(Answer::of(
        Some(lines.into_iter().filter_map(name).filter(|tag| !tag.ends_with("^{}")).collect()),
        validator,
    ))
}
