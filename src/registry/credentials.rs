//! The credentials that Helm, Docker and Terraform have stored for the user. No file of a project is looked at.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use base64::Engine;
use serde_json::Value;
use url::Url;

/// An `Authorization` header. It is sent only to the scheme, host and port that it was stored for.
pub(super) struct Credential {
    origin: url::Origin,
    header: String,
}

impl Credential {
    pub(super) fn new(url: &Url, header: String) -> Credential {
        Credential { origin: url.origin(), header }
    }

    pub(super) fn header_for(&self, url: &Url) -> Option<&str> {
        (url.origin() == self.origin).then_some(&self.header)
    }
}

/// A relative path would start in the checkout, and is ignored.
pub(super) fn path_in(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute())
}

pub(super) fn home() -> Option<PathBuf> {
    path_in("HOME").or_else(|| path_in("USERPROFILE"))
}

fn text_of(path: Option<PathBuf>) -> Option<String> {
    Some(std::fs::read_to_string(path?).ok()?.trim_start_matches('\u{feff}').to_owned())
}

fn basic(user: &Value, password: &Value) -> Option<String> {
    let pair = format!("{}:{}", user.as_str().filter(|user| !user.is_empty())?, password.as_str()?);
    Some(format!("Basic {}", base64::engine::general_purpose::STANDARD.encode(pair)))
}

fn of_helm(variable: &str, file: &str) -> Option<String> {
    let usual = || match std::env::consts::OS {
        "windows" => path_in("APPDATA"),
        "macos" => Some(home()?.join("Library/Preferences")),
        _ => Some(home()?.join(".config")),
    };
    let folder = || {
        path_in("HELM_CONFIG_HOME").or_else(|| Some(path_in("XDG_CONFIG_HOME").or_else(usual)?.join("helm")))
    };
    text_of(path_in(variable).or_else(|| Some(folder()?.join(file))))
}

/// What `helm repo add --username` has stored for this very repository.
pub(super) fn for_repository(url: &Url) -> Option<Credential> {
    let json =
        crate::manifest::yaml_as_json(&of_helm("HELM_REPOSITORY_CONFIG", "repositories.yaml")?).ok()?;
    let file: Value = serde_json::from_str(json.first()?).ok()?;
    let is_it = |entry: &&Value| {
        entry["url"]
            .as_str()
            .is_some_and(|stored| stored.trim_end_matches('/') == url.as_str().trim_end_matches('/'))
    };
    let header = file["repositories"]
        .as_array()?
        .iter()
        .filter(is_it)
        .find_map(|entry| basic(&entry["username"], &entry["password"]))?;
    Some(Credential::new(url, header))
}

/// Asks the program that keeps Docker's passwords in the system's keychain.
fn from_helper(helper: &str, server: &str) -> Option<String> {
    let mut command = Command::new(format!("docker-credential-{helper}"));
    let mut child = command
        .arg("get")
        .current_dir(home()?)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let _ = child.stdin.take().map(|mut input| input.write_all(server.as_bytes()));
    let answer: Value = serde_json::from_slice(&child.wait_with_output().ok()?.stdout).ok()?;
    basic(&answer["Username"], &answer["Secret"])
}

/// The header for what `helm registry login` or `docker login` has stored for a host.
pub(super) fn for_registry(host: &str) -> Option<String> {
    let docker = text_of(
        path_in("DOCKER_CONFIG")
            .or_else(|| Some(home()?.join(".docker")))
            .map(|folder| folder.join("config.json")),
    );
    let server = if host == "docker.io" { "https://index.docker.io/v1/" } else { host };
    [of_helm("HELM_REGISTRY_CONFIG", "registry/config.json"), docker].into_iter().flatten().find_map(|text| {
        let file: Value = serde_json::from_str(&text).ok()?;
        let entry =
            [server.to_owned(), format!("https://{host}")].into_iter().find_map(|key| file["auths"].get(key));
        let inline = entry.and_then(|entry| {
            entry["auth"]
                .as_str()
                .filter(|auth| !auth.is_empty())
                .map(|auth| format!("Basic {auth}"))
                .or(basic(&entry["username"], &entry["password"]))
        });
        inline.or_else(|| {
            from_helper(
                file["credHelpers"][server].as_str().or(entry.and(file["credsStore"].as_str()))?,
                server,
            )
        })
    })
}

/// The token of `terraform login`, of the CLI's settings, or of a variable such as `TF_TOKEN_example_com`.
pub(super) fn for_terraform(host: &str, url: &Url) -> Option<Credential> {
    // `a_b.example` would share the variable of `a.b.example`.
    let variable = std::env::var(format!("TF_TOKEN_{}", host.replace('-', "__").replace('.', "_")))
        .ok()
        .filter(|_| !host.contains('_') && !host.contains(".."));
    let own = [".terraformrc", ".tofurc", ".terraform.d/credentials.tfrc.json"]
        .map(|file| Some(home()?.join(file)));
    let on_windows = ["terraform.rc", "terraform.d/credentials.tfrc.json"]
        .map(|file| Some(path_in("APPDATA")?.join(file)));
    let mut files =
        [path_in("TF_CLI_CONFIG_FILE")].into_iter().chain(own).chain(on_windows).filter_map(text_of);
    let token = variable.or_else(|| files.find_map(|text| crate::manifest::terraform_token(&text, host)))?;
    Some(Credential::new(url, format!("Bearer {token}")))
}
