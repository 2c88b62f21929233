//! The provider and module registries of Terraform and OpenTofu. A host says where its services are.

use serde_json::Value;

use super::http::{self, Client};
use super::{Answer, Question, credentials};

pub(super) fn providers(client: &Client, question: &Question<'_>) -> Result<Answer, String> {
    list(client, question, "providers.v1", "/versions")
}

pub(super) fn modules(client: &Client, question: &Question<'_>) -> Result<Answer, String> {
    list(client, question, "modules.v1", "/modules/0/versions")
}

/// `pointer` leads to the versions in the answer.
fn list(client: &Client, question: &Question<'_>, service: &str, pointer: &str) -> Result<Answer, String> {
    let (host, name) = question.location.split_once('/').ok_or("it names no package")?;
    let (own, services) = client.services(host)?;
    let base = services[service].as_str().ok_or_else(|| format!("its host has no service `{service}`"))?;
    let url = http::follow(&own[1], &format!("{}/{name}/versions", base.trim_end_matches('/')))?;
    let reply = client.get(&url, credentials::for_terraform(host, &own[0]).as_ref(), question.validator)?;
    let validator = reply.validator();
    match reply.status() {
        304 => Ok(Answer::Unchanged),
        404 => Ok(Answer::of(None, Default::default())),
        _ => {
            let answer: Value = reply.ok()?.json()?;
            let versions = answer
                .pointer(pointer)
                .and_then(Value::as_array)
                .ok_or("its answer has no list of versions")?;
            Ok(Answer::of(
                Some(
                    versions.iter().filter_map(|entry| Some(entry["version"].as_str()?.to_owned())).collect(),
                ),
                validator,
            ))
        }
    }
}

/// The address of a host's list of services before and after redirects, and that list.
pub(super) type Services = Result<([url::Url; 2], Value), String>;

impl Client {
    /// A host is asked once in a run.
    fn services(&self, host: &str) -> Services {
        let discover = || {
            let (url, reply) = self
                .get_at(host, "/.well-known/terraform.json", |url| credentials::for_terraform(host, url))?;
            Ok(([url, reply.url.clone()], reply.ok()?.json()?))
        };
        self.discovered
            .lock()
            .unwrap_or_else(std::sync::PoisonError::into_inner)
            .entry(host.to_owned())
            .or_insert_with(discover)
            .clone()
    }
}
