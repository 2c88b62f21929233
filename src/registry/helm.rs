//! A Helm repository's index.yaml. It may have hundreds of megabytes, so it is read as a stream, and only the
//! lines of the wanted charts reach the parser.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read};

use granit_parser::{Event, Parser};

use super::http::{self, Client};
use super::{Answer, Question, credentials};
use crate::project::Listing;

const MOST_BYTES: u64 = 256 << 20;

pub(super) fn list(client: &Client, question: &Question<'_>) -> Result<Answer, String> {
    let credential = credentials::for_repository(&http::parse(question.location)?);
    let reply = client.get(
        &http::parse(&format!("{}/index.yaml", question.location))?,
        credential.as_ref(),
        question.validator,
    )?;
    if reply.status() == 304 {
        return Ok(Answer::Unchanged);
    }
    let validator = reply.validator();
    let text = reply.ok()?.read(MOST_BYTES, |body| sieved(body, question.entries))?;
    Ok(Answer::Listed(charts(&String::from_utf8_lossy(&text), question.entries)?, validator))
}

/// The index without the blocks of other charts. What is not laid out as Helm writes it stays whole. `wanted`
/// is sorted.
fn sieved(body: &mut dyn Read, wanted: &[&str]) -> io::Result<Vec<u8>> {
    let (mut body, mut kept, mut line) = (BufReader::with_capacity(1 << 16, body), Vec::new(), Vec::new());
    let (mut is_in_entries, mut is_skipping) = (false, false);
    while body.read_until(b'\n', &mut line)? > 0 {
        match line[..] {
            [b' ', b' ', first, ..] if is_in_entries && (first.is_ascii_alphanumeric() || first == b'"') => {
                let name = line.trim_ascii().strip_suffix(b":").and_then(|name| str::from_utf8(name).ok());
                is_skipping = name.is_some_and(|name| wanted.binary_search(&name.trim_matches('"')).is_err());
            }
            [first, ..] if !first.is_ascii_whitespace() && first != b'#' => {
                (is_in_entries, is_skipping) = (line.trim_ascii_end() == b"entries:", false)
            }
            _ => {}
        }
        if !is_skipping {
            kept.extend_from_slice(&line);
        }
        line.clear();
    }
    Ok(kept)
}

fn charts(text: &str, wanted: &[&str]) -> Result<BTreeMap<String, Listing>, String> {
    let mut listings: BTreeMap<String, Listing> =
        wanted.iter().map(|&name| (name.to_owned(), Listing::default())).collect();
    // For each open collection: whether it is a map, and the key whose value comes next.
    let mut open: Vec<(bool, Option<String>)> = Vec::new();
    let (mut version, mut is_deprecated, mut has_entries) = (None, false, false);
    for event in Parser::new_from_str_with_options(
        text.trim_start_matches('\u{feff}'),
        granit_parser::options! { emit_comments: false },
    ) {
        let (event, _) = event.map_err(|error| format!("its index is not valid YAML: {}", error.info()))?;
        match event {
            Event::MappingStart { .. } | Event::SequenceStart { .. } => {
                open.push((matches!(event, Event::MappingStart { .. }), None));
                continue;
            }
            Event::Scalar { value, .. } => match &mut open[..] {
                [.., (true, key @ None)] => {
                    *key = Some(value.to_string());
                    has_entries |= open.len() == 1 && value == "entries";
                    continue;
                }
                [_, _, _, (_, Some(key))] if key == "version" => version = Some(value.to_string()),
                [_, _, _, (_, Some(key))] if key == "deprecated" => is_deprecated = value == "true",
                _ => {}
            },
            Event::MappingEnd { .. } | Event::SequenceEnd { .. } => {
                open.pop();
                if let [(_, Some(top)), (_, Some(chart)), _] = &open[..]
                    && let (Some(version), is_deprecated) =
                        (version.take(), std::mem::take(&mut is_deprecated))
                    && let Some(listing) = listings.get_mut(chart).filter(|_| top == "entries")
                {
                    listing.exists = true;
                    listing.deprecated.extend(is_deprecated.then(|| version.clone()));
                    listing.tags.push(version);
                }
            }
            Event::Alias { .. } if open.len() < 4 => {
                return Err("its index has aliases for whole entries, which semvm does not follow".to_owned());
            }
            Event::Alias { .. } => {}
            _ => continue,
        }
        open.last_mut().into_iter().for_each(|(_, key)| *key = None);
    }
    if has_entries { Ok(listings) } else { Err("its answer is no index of charts".to_owned()) }
}
