//! Where versions are published, and what is published there.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Protocol {
    HelmIndex,
    Oci,
    Provider,
    Module,
    Git,
}

/// The start of each kind of address, as `semvm versions` takes it.
const PREFIXES: [(&str, Protocol); 5] = [
    ("helm+", Protocol::HelmIndex),
    ("oci://", Protocol::Oci),
    ("provider:", Protocol::Provider),
    ("module:", Protocol::Module),
    ("git+", Protocol::Git),
];

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Address {
    pub(crate) protocol: Protocol,
    /// A URL for Helm and git, and else a host with a path. It has no user and no password.
    pub(crate) location: String,
    /// The chart, since an index has many. It is empty for the others.
    pub(crate) entry: String,
}

/// An address, or why a constraint has none.
pub(crate) type Resolved = Result<Address, String>;

impl Address {
    fn new(protocol: Protocol, location: &str, entry: &str) -> Resolved {
        if location.contains(['$', '{', '<', '*']) || entry.contains(['$', '{']) {
            return Err("its source is a template".to_owned());
        }
        // Credentials come only from the user's own stores, and are never shown.
        let (scheme, rest) = location.find("://").map_or(("", location), |end| location.split_at(end + 3));
        let rest = rest.rsplit_once('@').map_or(rest, |(_, after)| after).trim_end_matches('/');
        let needs_url = matches!(protocol, Protocol::HelmIndex | Protocol::Git);
        if needs_url && !["http://", "https://"].contains(&scheme) {
            return Err("its source is not reached over HTTP or HTTPS".to_owned());
        } else if rest.is_empty()
            || rest.contains(|c: char| c.is_whitespace() || c.is_control() || "?#\\".contains(c))
        {
            return Err("its source is no plain address".to_owned());
        }
        Ok(Address {
            protocol,
            location: format!("{}{rest}", if needs_url { scheme } else { "" }),
            entry: entry.to_owned(),
        })
    }

    /// A chart in a repository or under a path of an OCI registry.
    pub(crate) fn chart(repository: &str, name: &str) -> Resolved {
        match repository.strip_prefix("oci://") {
            Some(path) => Address::image(&format!("{}/{name}", path.trim_end_matches('/'))),
            None if repository.starts_with('@') || repository.starts_with("alias:") => {
                Err("its repository is an alias in one user's Helm".to_owned())
            }
            None => Address::new(Protocol::HelmIndex, repository, name),
        }
    }

    /// A name without a host is Docker Hub's.
    pub(crate) fn image(name: &str) -> Resolved {
        let name = name.trim_start_matches("oci://");
        let (host, path) = name
            .split_once('/')
            .filter(|(host, _)| host.contains(['.', ':']) || *host == "localhost")
            .unwrap_or(("docker.io", name));
        let library = if host == "docker.io" && !path.contains('/') { "library/" } else { "" };
        Address::new(Protocol::Oci, &format!("{host}/{library}{path}"), "")
    }

    pub(crate) fn git(url: &str) -> Resolved {
        Address::new(Protocol::Git, url, "")
    }

    /// A provider has two names after its host, and a module three.
    pub(crate) fn terraform(protocol: Protocol, source: &str, default_host: &str) -> Resolved {
        match source.split('/').count().checked_sub(if protocol == Protocol::Provider { 2 } else { 3 }) {
            Some(0) => Address::new(protocol, &format!("{default_host}/{source}"), ""),
            Some(1) => Address::new(protocol, source, ""),
            _ => Err("its source is no address in a registry".to_owned()),
        }
    }

    /// Reads what `Display` writes.
    pub(crate) fn parse(text: &str) -> Resolved {
        match PREFIXES.iter().find_map(|(prefix, protocol)| Some((*protocol, text.strip_prefix(prefix)?))) {
            Some((Protocol::HelmIndex, url)) => url
                .rsplit_once('/')
                .map_or(Err("it names no chart".to_owned()), |(url, chart)| Address::chart(url, chart)),
            Some((Protocol::Oci, name)) => Address::image(name),
            Some((Protocol::Git, url)) => Address::git(url),
            Some((protocol, source)) => Address::terraform(protocol, source, "registry.terraform.io"),
            None => {
                Err("a source starts with `helm+`, `oci://`, `git+`, `provider:` or `module:`".to_owned())
            }
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix =
            PREFIXES.iter().find(|(_, protocol)| *protocol == self.protocol).map_or("", |(prefix, _)| prefix);
        let whole = format!(
            "{prefix}{}{}{}",
            self.location,
            if self.entry.is_empty() { "" } else { "/" },
            self.entry
        );
        f.write_str(&crate::text::printable(&whole))
    }
}

/// What a source has under one name.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "registries", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Listing {
    /// It is false where the source says that it has no such package.
    pub(crate) exists: bool,
    /// As the source spells them, and in its order. Not all of them need be versions.
    pub(crate) tags: Vec<String>,
    /// Those among them that are marked so.
    pub(crate) deprecated: Vec<String>,
}
