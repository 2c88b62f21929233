//! One requirement of conda's: `channel::name >=1.2 build`, or `name=1.2=build`.

use super::pins;
use crate::Dialect;
use crate::manifest::Site;
use crate::manifest::format::Value;

pub(super) fn site(item: &Value) -> Option<Site> {
    let text = item.text.rsplit("::").next().filter(|text| !text.contains(['{', '[', '/', '@', ';']))?;
    let (name, rest) = text.split_at(text.find([' ', '\t', '=', '<', '>', '!', '~'])?);
    let rest = rest.trim_start();
    let is_sign = |c: char| "=!|,<>~".contains(c);
    let build = rest.rsplit_once([' ', '=']).filter(|(version, build)| {
        !version.trim_end().ends_with(is_sign)
            && !version.is_empty()
            && !build.contains(|c| is_sign(c) || c == '-')
    });
    // Before a build string conda drops a leading `=`, so that `=>1.2=py_0` means `>1.2`.
    let before_build = |version: &'_ str| usize::from(version.starts_with("=>") || version.starts_with("=<"));
    let version = build.map_or(rest, |(version, _)| version[before_build(version)..].trim_end());
    of_package(name, &item.part(version))
}

pub(super) fn of_package(name: &str, version: &Value) -> Option<Site> {
    let site = Site::new(version, Dialect::Conda).named(name);
    // conda drops every space, and takes a `*` within a version for any text.
    let tight = version.text.replace(' ', "");
    let is_forgiven = tight != version.text
        && site.set().is_none_or(|set| set.is_empty())
        && Dialect::Conda
            .read(&tight, Default::default())
            .is_ok_and(|read| read.as_set().is_some_and(|set| !set.is_empty()));
    let is_glob = tight.split([',', '|']).any(|term| term.trim_end_matches('*').contains('*'));
    match name {
        _ if is_forgiven || is_glob || !tight.contains(|c: char| c.is_ascii_digit()) => None,
        "python" => Some(pins::of_interpreter(site, "Python", true)),
        _ => Some(site),
    }
}
