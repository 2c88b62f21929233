//! The tags of a repository in an OCI registry, as the distribution specification has them.

use serde::Deserialize;
use url::Url;

use super::credentials::{self, Credential};
use super::http::{self, Client, Reply, Validator};
use super::{Answer, Question};

const MOST_PAGES: usize = 1000;
const MOST_TAGS: usize = 1_000_000;

#[derive(Deserialize)]
struct Page {
    /// It may be `null`, but not missing.
    #[serde(deserialize_with = "Option::deserialize")]
    tags: Option<Vec<String>>,
}

/// The value of `name="value"` in a header.
fn parameter<'h>(header: &'h str, name: &str) -> Option<&'h str> {
    header.split_once(&format!("{name}=\""))?.1.split('"').next()
}

/// Answers a challenge: with the password itself, or with a token from the service that the registry names.
fn credential(
    client: &Client,
    challenge: &str,
    url: &Url,
    (host, name): (&str, &str),
) -> Result<Option<Credential>, String> {
    let stored = credentials::for_registry(host);
    let Some(realm) =
        parameter(challenge, "realm").filter(|_| challenge.to_ascii_lowercase().starts_with("bearer"))
    else {
        return Ok(stored.map(|header| Credential::new(url, header)));
    };
    let mut service = http::follow(url, realm)?;
    service
        .query_pairs_mut()
        .extend_pairs(parameter(challenge, "service").map(|name| ("service", name)))
        .append_pair("scope", &format!("repository:{name}:pull"));
    // A service on another host gets no password. Docker Hub's is known to be its own.
    let trusted = if host == "docker.io" { http::parse("https://auth.docker.io")? } else { url.clone() };
    let reply = client.get(
        &service,
        stored.map(|header| Credential::new(&trusted, header)).as_ref(),
        &Validator::default(),
    )?;
    let answer: serde_json::Value = reply.ok()?.json()?;
    Ok(answer["token"]
        .as_str()
        .or(answer["access_token"].as_str())
        .map(|token| Credential::new(url, format!("Bearer {token}"))))
}

fn next_page(reply: &Reply) -> Option<Result<Url, String>> {
    let link = reply
        .header("link")?
        .split('<')
        .find(|link| link.contains("rel=\"next\"") || link.contains("rel=next"))?;
    Some(http::follow(&reply.url, link.split('>').next()?))
}

pub(super) fn list(client: &Client, question: &Question<'_>) -> Result<Answer, String> {
    let (host, name) = question.location.split_once('/').ok_or("it names no repository")?;
    let server = if host == "docker.io" { "registry-1.docker.io" } else { host };
    let (url, mut reply) = client.get_at(server, &format!("/v2/{name}/tags/list"), |_| None)?;
    // Only the registry itself may ask for a credential, and not a host that it has redirected to.
    let challenge = reply
        .header("www-authenticate")
        .filter(|_| reply.status() == 401 && reply.url.origin() == url.origin());
    let credential =
        challenge.map(|challenge| credential(client, challenge, &url, (host, name))).transpose()?.flatten();
    if credential.is_some() {
        reply = client.get(&url, credential.as_ref(), &Validator::default())?;
    }
    if reply.status() == 404 {
        let is_unknown = reply.json::<serde_json::Value>().is_ok_and(|answer| {
            ["NAME_UNKNOWN", "NOT_FOUND"].iter().any(|code| answer["errors"][0]["code"] == *code)
        });
        return if is_unknown {
            Ok(Answer::of(None, Validator::default()))
        } else {
            Err("it answers 404 Not Found, and not as a registry does".to_owned())
        };
    }
    let (mut tags, mut seen) = (Vec::new(), std::collections::HashSet::from([url]));
    loop {
        let next = next_page(&reply).transpose()?;
        tags.extend(reply.ok()?.json::<Page>()?.tags.into_iter().flatten());
        // A validator would speak for one page alone.
        let Some(next) = next else { return Ok(Answer::of(Some(tags), Validator::default())) };
        if !seen.insert(next.clone()) {
            return Err("its pages run in a circle".to_owned());
        } else if seen.len() > MOST_PAGES || tags.len() > MOST_TAGS {
            return Err("it has over 1,000 pages or a million tags".to_owned());
        }
        reply = client.get(&next, credential.as_ref(), &Validator::default())?;
    }
}
