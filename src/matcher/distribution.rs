//! Whose build of a package is meant: a vendor, a line of products and a release.

/// What is empty is not known.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distribution {
    vendor: Box<str>,
    /// Empty for the vendor's main line.
    product: Box<str>,
    /// Dotted numbers, or the name of a rolling release.
    release: Box<str>,
    /// The stream of an RPM module, as `nodejs:20`.
    stream: Box<str>,
}

/// Debian's, with their numbers.
const DEBIAN: &str = "buzz 1.1 rex 1.2 bo 1.3 hamm 2.0 slink 2.1 potato 2.2 woody 3.0 sarge 3.1 etch 4.0 lenny 5.0 \
    squeeze 6.0 wheezy 7 jessie 8 stretch 9 buster 10 bullseye 11 bookworm 12 trixie 13 forky 14 duke 15 \
    unstable sid";

/// Ubuntu's, one every six months from 4.10 on. 6.06 came two months late.
const UBUNTU: &str = "warty hoary breezy dapper edgy feisty gutsy hardy intrepid jaunty karmic lucid maverick natty \
    oneiric precise quantal raring saucy trusty utopic vivid wily xenial yakkety zesty artful bionic cosmic disco \
    eoan focal groovy hirsute impish jammy kinetic lunar mantic noble oracular plucky questing resolute stonking";

const ROLLING: [&str; 5] = ["sid", "experimental", "edge", "tumbleweed", "stream"];

/// The names that other tools give vendors.
const VENDORS: [(&str, &str); 11] = [
    ("rhel", "redhat"),
    ("red hat", "redhat"),
    ("alma", "almalinux"),
    ("rocky", "rocky"),
    ("sle", "suse"),
    ("opensuse", "opensuse"),
    ("photon", "photon"),
    ("azure", "azurelinux"),
    ("mariner", "azurelinux"),
    ("cbl-mariner", "azurelinux"),
    ("suse", "suse"),
];

/// The vendor and the number of a code name.
fn code_name(name: &str) -> Option<(&'static str, String)> {
    let debian = DEBIAN
        .split(' ')
        .step_by(2)
        .zip(DEBIAN.split(' ').skip(1).step_by(2))
        .find(|&(known, _)| known == name);
    let ubuntu = |index: usize| match index {
        3 => "6.06".to_owned(),
        _ => format!("{}.{}", 4 + index.div_ceil(2), if index.is_multiple_of(2) { "10" } else { "04" }),
    };
    let debian = debian.map(|(_, number)| ("debian", number.to_owned()));
    debian.or_else(|| Some(("ubuntu", ubuntu(UBUNTU.split(' ').position(|known| known == name)?))))
}

impl Distribution {
    /// `release` may be as in `v3.18`, `debian-12.4`, `bookworm`, `Pro:FIPS:22.04:LTS`, `rhel_eus:9.2::baseos`
    /// or `Linux Enterprise Server 15 SP5`.
    pub(super) fn new(vendor: &str, release: &str) -> Distribution {
        let (vendor, text) = (vendor.to_ascii_lowercase(), release.to_ascii_lowercase());
        let vendor =
            VENDORS.iter().find(|(start, _)| vendor.starts_with(start)).map_or(&*vendor, |(_, name)| name);
        let words: Vec<&str> = text.split([':', '-', ' ', '/']).filter(|word| !word.is_empty()).collect();
        let is_number = |word: &&str| word.starts_with(|c: char| c.is_ascii_digit());
        let number = words.iter().map(|word| word.trim_start_matches('v')).find(is_number);
        let number = number
            .map(|word| word.split(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap_or_default());
        let named = words.iter().find_map(|word| code_name(word)).map(|(_, number)| number);
        let rolling = words.iter().find(|word| ROLLING.contains(word)).map(|&word| word.to_owned());
        let mut release = named.or(rolling).or(number.map(str::to_owned)).unwrap_or_default();
        let mut product = String::new();
        match vendor {
            "ubuntu" => {
                let is_line = |word: &&&str| {
                    ["pro", "fips", "updates", "preview", "realtime", "nvidia", "bluefield"].contains(word)
                };
                product = words.iter().filter(is_line).copied().collect::<Vec<&str>>().join("-");
            }
            // A CPE. A product on top of the system names that in its last part.
            "redhat" if text.contains(':') => {
                match words.iter().find_map(|word| word.strip_prefix("el").filter(is_number)) {
                    _ if words[0] == "enterprise_linux" => {
                        release.truncate(release.find('.').unwrap_or(release.len()))
                    }
                    Some(system) => (product, release) = (words[0].to_owned(), system.to_owned()),
                    None if words[0].starts_with("rhel_") || words[0].starts_with("enterprise_linux_") => {}
                    None => (product, release) = (words[0].to_owned(), String::new()),
                }
            }
            // A product that is named with no service pack is the one before the first.
            "suse" | "openeuler" if !release.is_empty() => match words
                .iter()
                .find_map(|word| word.strip_prefix("sp").filter(is_number))
            {
                Some(pack) => release = format!("{release}.{pack}"),
                None if text.contains("enterprise") && !release.contains('.') || words.contains(&"lts") => {
                    release += ".0"
                }
                None => {}
            },
            _ => {}
        }
        Distribution {
            vendor: vendor.into(),
            product: product.into(),
            release: release.into(),
            stream: "".into(),
        }
    }

    /// The same in the stream that a label such as `nodejs:20:8090020231101:a75119d5` names.
    pub(super) fn in_stream(self, label: &str) -> Distribution {
        Distribution { stream: label.split(':').take(2).collect::<Vec<&str>>().join(":").into(), ..self }
    }

    pub(super) fn stream(&self) -> &str {
        &self.stream
    }

    /// From text that may name the vendor too, as `debian-12`, `Ubuntu:Pro:22.04:LTS` and `jammy` do.
    pub(super) fn parse(text: &str) -> Distribution {
        let (vendor, release) = text.split_once(':').or(text.split_once('-')).unwrap_or((text, ""));
        match code_name(&vendor.to_ascii_lowercase()) {
            Some((own, _)) => Distribution::new(own, text),
            None if vendor == "sid" => Distribution::new("debian", text),
            None => Distribution::new(vendor, release),
        }
    }

    pub(super) fn has_release(&self) -> bool {
        !self.release.is_empty()
    }

    /// This one, or `other` if that says more of the same vendor.
    pub(super) fn or(self, other: &Distribution) -> Distribution {
        let is_same = self.vendor.is_empty() || self.vendor == other.vendor;
        let says_more = !self.has_release()
            || self.product.is_empty() && !other.product.is_empty() && self.release == other.release;
        if is_same && says_more { Distribution { stream: self.stream, ..other.clone() } } else { self }
    }

    /// How well a rule for this distribution fits a package of `its`, if it may apply at all. Of one
    /// rule's entries, only those with the lowest number count.
    pub(super) fn fit(&self, its: &Distribution, version: &str) -> Option<u8> {
        // The build of a module says so in its release, even where the inventory does not name the stream.
        let is_in_stream =
            if its.stream.is_empty() { version.contains("module") } else { its.stream == self.stream };
        if !self.stream.is_empty() && !is_in_stream {
            return None;
        }
        if self.vendor.is_empty() || its.vendor.is_empty() || self.vendor == its.vendor && !its.has_release()
        {
            return Some(0);
        }
        let [ours, theirs] = [self, its].map(|side| side.release.split_terminator('.'));
        if self.vendor != its.vendor || ours.clone().zip(theirs.clone()).any(|(a, b)| a != b) {
            return None;
        }
        let has = |mark: &str| version.to_ascii_lowercase().contains(mark);
        match (&*self.vendor, &*self.product) {
            (_, product) if !its.product.is_empty() => match product {
                _ if product == &*its.product => Some(0),
                "pro" => Some(1),
                "" => Some(2),
                _ => None,
            },
            ("ubuntu", "pro") => Some(if has("esm") { 1 } else { 3 }),
            ("ubuntu", "") => Some(2),
            ("ubuntu", product) => (product.contains("fips") && has("fips")).then_some(0),
            // Red Hat's stream for one minor release fits that better than the main line does.
            ("redhat", "") if ours.clone().count() > 1 => Some(if theirs.count() > 1 { 0 } else { 2 }),
            ("redhat", product) => Some(if product.is_empty() { 1 } else { 3 }),
            _ => Some(0),
        }
    }

    /// As `debian-12` or `ubuntu-pro-22.04`.
    pub(super) fn label(&self) -> String {
        [&*self.vendor, &self.product, &self.release, &self.stream]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<&str>>()
            .join("-")
    }
}
