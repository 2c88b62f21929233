//! Every request, with its limits on time, size and redirects.

use std::io::{self, Read};
use std::sync::OnceLock;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};
use ureq::tls::{RootCerts, TlsConfig};
use url::{Host, Url};

use super::credentials::Credential;

const MOST_REDIRECTS: usize = 5;
const MOST_RETRIES: usize = 2;
/// A source that asks for a longer wait has failed.
const LONGEST_WAIT: Duration = Duration::from_secs(30);
const USUAL_TIMEOUT: Duration = Duration::from_secs(60);
/// The size of any answer but Helm's index.
pub(super) const MOST_BYTES: u64 = 32 << 20;

/// What lets a source say that an earlier answer still holds.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Validator {
    tag: Option<String>,
    modified: Option<String>,
}

#[derive(Default)]
pub(super) struct Client {
    /// The certificates are loaded only when the first request is made.
    agent: OnceLock<ureq::Agent>,
    pub(super) discovered: std::sync::Mutex<std::collections::HashMap<String, super::terraform::Services>>,
}

pub(super) struct Reply {
    /// After any redirects.
    pub(super) url: Url,
    response: ureq::http::Response<ureq::Body>,
}

fn agent() -> ureq::Agent {
    let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
    #[cfg(any(windows, target_vendor = "apple"))]
    let tls = tls.provider(ureq::tls::TlsProvider::NativeTls);
    #[cfg(not(any(windows, target_vendor = "apple")))]
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but needs little C to build")]
    let tls = tls.unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into());
    let seconds = std::env::var("SEMVM_TIMEOUT").ok().and_then(|seconds| seconds.parse::<u32>().ok());
    let config = ureq::Agent::config_builder()
        .tls_config(tls.build())
        .timeout_global(Some(seconds.map_or(USUAL_TIMEOUT, |seconds| Duration::from_secs(seconds.into()))))
        .http_status_as_error(false)
        .max_redirects(0)
        .user_agent(concat!("semvm/", env!("CARGO_PKG_VERSION")));
    config.build().into()
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    }
}

pub(super) fn parse(url: &str) -> Result<Url, String> {
    Url::parse(url).map_err(|error| format!("its address is not valid: {error}"))
}

/// An address that a source has given. It may not lead from HTTPS to plain HTTP, or from outside to this machine.
pub(super) fn follow(from: &Url, target: &str) -> Result<Url, String> {
    let mut url = from.join(target).map_err(|_| "it points to an address that is not valid")?;
    let _ = (url.set_username(""), url.set_password(None));
    let is_safe = url.scheme() == "https" || url.scheme() == "http" && from.scheme() == "http";
    if is_safe && (is_loopback(from) || !is_loopback(&url)) {
        Ok(url)
    } else {
        Err("it points to an address that is less safe than its own".to_owned())
    }
}

impl Client {
    fn once(
        &self,
        url: &Url,
        credential: Option<&Credential>,
        validator: &Validator,
    ) -> Result<Reply, String> {
        let mut request = self.agent.get_or_init(agent).get(url.as_str());
        let headers = [
            ("Authorization", credential.and_then(|credential| credential.header_for(url))),
            ("If-None-Match", validator.tag.as_deref()),
            ("If-Modified-Since", validator.modified.as_deref().filter(|_| validator.tag.is_none())),
        ];
        for (name, value) in headers.into_iter().filter_map(|(name, value)| Some((name, value?))) {
            request = request.header(name, value);
        }
        let request = if is_loopback(url) { request.config().proxy(None).build() } else { request };
        Ok(Reply { url: url.clone(), response: request.call().map_err(|error| error.to_string())? })
    }

    /// Follows redirects, and waits where the source asks for that.
    pub(super) fn get(
        &self,
        url: &Url,
        credential: Option<&Credential>,
        validator: &Validator,
    ) -> Result<Reply, String> {
        let (mut url, mut redirects, mut retries) = (url.clone(), 0..MOST_REDIRECTS, 0..MOST_RETRIES);
        loop {
            let reply = self.once(&url, credential, validator)?;
            match (reply.status(), reply.header("location"), reply.wait()) {
                (301..=303 | 307 | 308, Some(target), _) => {
                    redirects.next().ok_or("it redirects more than 5 times")?;
                    url = follow(&url, target)?;
                }
                (429 | 503, _, Some(wait)) if wait <= LONGEST_WAIT && retries.next().is_some() => {
                    std::thread::sleep(wait)
                }
                _ => return Ok(reply),
            }
        }
    }

    /// Asks a host whose address has no scheme. That means HTTPS, but on loopback plain HTTP is tried first.
    pub(super) fn get_at(
        &self,
        host: &str,
        path: &str,
        credential: impl Fn(&Url) -> Option<Credential>,
    ) -> Result<(Url, Reply), String> {
        let get = |url: Url| {
            self.get(&url, credential(&url).as_ref(), &Validator::default()).map(|reply| (url, reply))
        };
        let [plain, secure] = ["http", "https"].map(|scheme| parse(&format!("{scheme}://{host}{path}")));
        match plain.ok().filter(is_loopback).map(get) {
            Some(Ok(found)) if found.1.status() != 400 => Ok(found),
            Some(Err(cause)) if !cause.starts_with("io:") && !cause.starts_with("protocol:") => Err(cause),
            _ => get(secure?),
        }
    }
}

impl Reply {
    pub(super) fn status(&self) -> u16 {
        self.response.status().as_u16()
    }

    pub(super) fn header(&self, name: &str) -> Option<&str> {
        self.response.headers().get(name)?.to_str().ok()
    }

    /// `Retry-After` is a count of seconds or a date.
    fn wait(&self) -> Option<Duration> {
        let after = self.header("retry-after")?;
        let until = || {
            Some(httpdate::parse_http_date(after).ok()?.duration_since(SystemTime::now()).unwrap_or_default())
        };
        after.parse().ok().map(Duration::from_secs).or_else(until)
    }

    pub(super) fn validator(&self) -> Validator {
        Validator {
            tag: self.header("etag").map(str::to_owned),
            modified: self.header("last-modified").map(str::to_owned),
        }
    }

    /// Fails for any status but 200.
    pub(super) fn ok(self) -> Result<Reply, String> {
        let advice =
            if matches!(self.status(), 401 | 403) { "; log in with the tool that uses it" } else { "" };
        if self.status() == 200 {
            Ok(self)
        } else {
            Err(format!("it answers {}{advice}", self.response.status()))
        }
    }

    /// Gives `read` the body. One that is cut short or has over `most` bytes, once unpacked, is a failure.
    pub(super) fn read<T>(
        self,
        most: u64,
        read: impl FnOnce(&mut dyn Read) -> io::Result<T>,
    ) -> Result<T, String> {
        let mut body = self.response.into_body().into_reader().take(most + 1);
        match read(&mut body) {
            _ if body.limit() == 0 => Err(format!("its answer is over the limit of {} MiB", most >> 20)),
            result => result.map_err(|error| format!("its answer broke off: {error}")),
        }
    }

    pub(super) fn bytes(self) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        self.read(MOST_BYTES, |body| body.read_to_end(&mut bytes)).map(|_| bytes)
    }

    /// The error does not quote the text, which may hold a token.
    pub(super) fn json<T: serde::de::DeserializeOwned>(self) -> Result<T, String> {
        serde_json::from_slice(&self.bytes()?)
            .map_err(|_| "its answer is not the JSON that the protocol asks for".to_owned())
    }
}
