//! What all SBOMs say of a component, and the package URL that says the same.

use std::io;

use super::sink::{Sink, escaped};
use crate::Package;

/// So many components wait for the operating system, which some producers list last.
const MOST_WAITING: usize = 20_000;

#[derive(Default)]
pub(super) struct Component {
    /// CycloneDX's type, or SPDX's purpose.
    pub(super) kind: String,
    pub(super) name: String,
    pub(super) version: String,
    pub(super) url: String,
    /// The source's name, epoch, version and release.
    source: [String; 4],
    epoch: String,
    /// The label of an RPM module's stream.
    stream: String,
}

impl Component {
    /// Takes what Trivy, syft and cdxgen put beside the URL.
    pub(super) fn property(&mut self, name: &str, value: &str) {
        let slot = match name.rsplit(':').next().unwrap_or_default() {
            "SrcName" | "source" | "originPackage" | "sourceRpm" | "sourcePackage" => &mut self.source[0],
            "SrcEpoch" => &mut self.source[1],
            "SrcVersion" | "sourceVersion" => &mut self.source[2],
            "SrcRelease" => &mut self.source[3],
            "epoch" => &mut self.epoch,
            "modularityLabel" | "Modularitylabel" => &mut self.stream,
            _ => return,
        };
        value.trim().clone_into(slot);
    }

    /// Takes SPDX's `built package from: openssl 1:1.0.2k-16.el7`.
    pub(super) fn source_info(&mut self, text: &str) {
        let mut words = text.strip_prefix("built package from:").unwrap_or_default().split_whitespace();
        [self.source[0], self.source[2]] = [(); 2].map(|()| words.next().unwrap_or_default().to_owned());
    }

    /// Takes the id by which Trivy tells an operating system or an image in SPDX.
    pub(super) fn spdx_id(&mut self, id: &str) {
        for (mark, kind) in [
            ("OperatingSystem", "operating-system"),
            ("ContainerImage", "container"),
            ("Root", "application"),
        ] {
            if id.contains(mark) && self.kind.is_empty() {
                self.kind = kind.to_owned();
            }
        }
    }

    fn is_of_system(&self) -> bool {
        ["pkg:deb/", "pkg:rpm/", "pkg:apk/", "pkg:alpine/"].iter().any(|start| self.url.starts_with(start))
    }

    /// The URL, with all that stood beside it as further qualifiers. Its own count first.
    fn full_url(&self, system: Option<&str>) -> String {
        let (url, subpath) = self.url.split_at(self.url.find('#').unwrap_or(self.url.len()));
        let (path, own) = url.split_once('?').unwrap_or((url, ""));
        let lacks_version = !self.version.is_empty()
            && Package::parse(url).is_ok_and(|package| package.written_version().is_none());
        let path = if lacks_version {
            format!("{}@{}", path.trim_end_matches('@'), escaped(&self.version))
        } else {
            path.to_owned()
        };
        if !self.is_of_system() {
            // The component's name tells whether a Go module's path goes on in the subpath.
            return match (subpath.strip_prefix('#'), path.rsplit_once('@')) {
                (Some(tail), Some((module, version)))
                    if module.starts_with("pkg:golang/") && self.name.ends_with(tail) =>
                {
                    format!("{module}/{tail}@{version}")
                }
                _ => path + subpath,
            };
        }
        let [name, epoch, version, release] = &self.source;
        let joined = |first: &str, sign: &str, second: &str| {
            if first.is_empty() || second.is_empty() {
                String::new()
            } else {
                format!("{first}{sign}{second}")
            }
        };
        let version =
            Some(joined(version, "-", release)).filter(|whole| !whole.is_empty()).unwrap_or(version.clone());
        let version = Some(joined(epoch, ":", &version)).filter(|whole| !whole.is_empty()).unwrap_or(version);
        // The epoch of an RPM may stand only in the component's version, or in its source's.
        let epochs = [&self.version, &version].map(|text| text.split_once(':').map(|(epoch, _)| epoch));
        let implied =
            epochs[0].or(epochs[1].filter(|_| self.url.starts_with("pkg:rpm/"))).unwrap_or_default();
        let pairs = [
            ("source", &**name),
            ("sourceversion", &version),
            ("epoch", &self.epoch),
            ("epoch", implied),
            ("rpmmod", &self.stream),
            ("distro", system.unwrap_or_default()),
        ];
        let more: String = pairs
            .iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|(key, value)| format!("&{key}={}", escaped(value)))
            .collect();
        format!("{path}?{own}{more}")
    }
}

/// Passes the components of one SBOM on, each with the release of its system.
#[derive(Default)]
pub(super) struct Components {
    count: usize,
    system: Option<String>,
    waiting: Vec<(usize, Component)>,
}

impl Components {
    pub(super) fn add(&mut self, mut component: Component, sink: &mut Sink<'_>) -> io::Result<()> {
        self.count += 1;
        component.kind = component.kind.to_ascii_lowercase().replace('_', "-");
        if component.version == "NOASSERTION" {
            component.version.clear();
        }
        if component.kind == "operating-system" && !component.version.is_empty() {
            self.system = Some(format!("{}-{}", component.name, component.version));
        }
        let lacks_release =
            self.system.is_none() && component.is_of_system() && !component.url.contains("distro=");
        let waits = (lacks_release || !self.waiting.is_empty())
            && self.system.is_none()
            && self.waiting.len() < MOST_WAITING;
        self.waiting.push((self.count, component));
        if waits { Ok(()) } else { self.finish(sink) }
    }

    pub(super) fn finish(&mut self, sink: &mut Sink<'_>) -> io::Result<()> {
        for (place, component) in self.waiting.drain(..) {
            // A file, an image or a system is no package.
            let is_package =
                matches!(&*component.kind, "" | "library" | "framework") && !component.version.is_empty();
            if !component.url.is_empty() {
                sink.put(place, &component.url, Ok(&component.full_url(self.system.as_deref())))?;
            } else if is_package {
                sink.put(
                    place,
                    &format!("{} {}", component.name, component.version),
                    Err("it has no package URL"),
                )?;
            }
        }
        Ok(())
    }
}
