//! The questions of lib/api.js. Each is an object whose `ask` names it, and its answer has a `value` or an `error`.
//!
//! `{"ask": "whyNot", "constraint": {"text": "^1", "dialect": "npm", "options": []}, "version": {"text": "1.2.0"}}`
//! gives `{"value": null}`.

use std::ops::Range;

use semvm::lint::{Finding, Linter};
use semvm::{Constraint, Dialect, Error, Options, Version, VersionList};
use serde_json::{Value, json};

/// A value, or the fields of a `SemvmError`.
type Answer<T = Value> = Result<T, Value>;

pub(crate) fn answer(request: &Value, slots: &mut Vec<Option<Constraint>>) -> Value {
    let answer = match text(&request["ask"]) {
        "lint" => lint(request),
        "sort" => sort(request),
        "coerce" => Ok(json!(Version::coerce(text(&request["text"])).as_ref().map(Version::as_str))),
        _ if request["constraint"].is_object() => about_constraint(request, slots),
        _ => about_version(request),
    };
    answer.map_or_else(|error| json!({ "error": error }), |value| json!({ "value": value }))
}

pub(crate) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// JavaScript counts UTF-16 units where the library counts bytes.
pub(crate) fn units(text: &str, span: Range<usize>) -> [usize; 2] {
    let before =
        |end: usize| text.char_indices().take_while(|&(at, _)| at < end).map(|(_, c)| c.len_utf16()).sum();
    [before(span.start), before(span.end)]
}

fn thrown(text: &str) -> impl Fn(Error) -> Value {
    move |error| {
        let kind = format!("{:?}", error.kind()).to_lowercase();
        json!({ "message": error.message(), "kind": kind, "text": text, "span": units(text, error.span()) })
    }
}

fn dialect(name: &Value) -> Answer<Dialect> {
    text(name).parse().map_err(thrown(text(name)))
}

fn constraint(given: &Value) -> Answer<Constraint> {
    let is_on = |name: &str| given["options"][name] == true;
    let options = Options::new()
        .include_prerelease(is_on("includePrerelease"))
        .zero_padding(is_on("zeroPadding"))
        .bug_compatible(is_on("bugCompatible"))
        .loose(is_on("loose"));
    let written = text(&given["text"]);
    Constraint::with_options(written, dialect(&given["dialect"])?, options).map_err(thrown(written))
}

/// The arguments that make the same constraint in JavaScript.
fn described(constraint: &Constraint) -> Value {
    let is_on = |name: &str| constraint.options().names().any(|on| on == name);
    let options = json!({
        "includePrerelease": is_on("include-prerelease"),
        "zeroPadding": is_on("zero-padding"),
        "bugCompatible": is_on("bug-compatible"),
        "loose": is_on("loose"),
    });
    json!([constraint.as_str(), constraint.dialect().name(), options])
}

/// A `Version` comes with its own dialect, and a string is left to `parse`.
fn version(given: &Value, parse: impl Fn(&str) -> Result<Version, Error>) -> Answer<Version> {
    match given.as_str() {
        Some(written) => parse(written).map_err(thrown(written)),
        None => dialect(&given["dialect"])?
            .parse_version(text(&given["text"]))
            .map_err(thrown(text(&given["text"]))),
    }
}

fn about_constraint(request: &Value, slots: &mut Vec<Option<Constraint>>) -> Answer {
    let this = constraint(&request["constraint"])?;
    let read = |given: &Value| version(given, |text| this.parse_version(text));
    let (version, refused) = (|| read(&request["version"]), thrown(this.as_str()));
    Ok(match text(&request["ask"]) {
        "compile" => {
            let slot = request["slot"].as_u64().unwrap_or_default() as usize;
            slots.resize(slots.len().max(slot + 1), None);
            slots[slot] = Some(this.clone());
            this.dialect().name().into()
        }
        "matches" => {
            let version = version()?;
            this.try_matches(&version).map_err(thrown(version.as_str()))?.into()
        }
        "whyNot" => this.why_not(&version()?).into(),
        "newest" => {
            let list: VersionList = items(&request["versions"]).iter().map(read).collect::<Answer<_>>()?;
            let newest = list.newest(&this);
            list.iter().position(|version| Some(version) == newest).into()
        }
        "explain" => this.explain().map_err(refused)?.to_string().into(),
        "admit" if request["replace"] == true => described(&this.move_to(&version()?).map_err(refused)?),
        "admit" => described(&this.admit(&version()?).map_err(refused)?),
        "intersect" => {
            let others = items(&request["others"]).iter().map(constraint);
            let all: Vec<Constraint> = [Ok(this.clone())].into_iter().chain(others).collect::<Answer<_>>()?;
            described(&Constraint::intersect(&all).map_err(refused)?)
        }
        _ => translation(&this, &request["to"], request["releasesOnly"] == true)?,
    })
}

fn translation(constraint: &Constraint, to: &Value, releases_only: bool) -> Answer {
    let found = match text(to) {
        "vers" => constraint.to_vers(releases_only),
        _ if releases_only => constraint.translate_releases(dialect(to)?),
        _ => constraint.translate(dialect(to)?),
    };
    let found = found.map_err(thrown(constraint.as_str()))?;
    Ok(json!({
        "constraint": described(found.constraint()),
        "isExact": found.is_exact(),
        "witness": found.witness().map(Version::as_str),
        "crossesOrders": found.crosses_orders(),
        "rounded": found.rounded().iter().map(Version::as_str).collect::<Value>(),
    }))
}

fn about_version(request: &Value) -> Answer {
    let dialect = dialect(&request["version"]["dialect"])?;
    let read = |given: &Value| version(given, |text| dialect.parse_version(text));
    let this = read(&request["version"])?;
    Ok(match text(&request["ask"]) {
        "compare" => (this.cmp(&read(&request["other"])?) as i8).into(),
        "whyRanked" => this.why_ranked(&read(&request["other"])?).into(),
        "normalized" => this.normalized().as_str().into(),
        "sortKey" => this.sort_key().into(),
        "bump" => {
            let step = text(&request["part"]).parse().map_err(thrown(text(&request["part"])))?;
            this.bump(step, request["preid"].as_str()).map_err(thrown(this.as_str()))?.as_str().into()
        }
        _ => json!({
            "dialect": dialect.name(),
            "first": [this.major(), this.minor(), this.patch()],
            "numbers": this.numbers().collect::<Value>(),
            "isPrerelease": this.is_prerelease(),
            "prerelease": match this.prerelease() {
                "" if this.is_prerelease() => this.ending(),
                label => label,
            },
        }),
    })
}

/// The positions of the versions, in rising order.
fn sort(request: &Value) -> Answer {
    let dialect = dialect(&request["dialect"])?;
    let versions =
        items(&request["versions"]).iter().map(|given| version(given, |text| dialect.parse_version(text)));
    Ok(versions.collect::<Answer<VersionList>>()?.sorted_positions().into())
}

fn lint(request: &Value) -> Answer {
    let written = text(&request["text"]);
    let findings = Linter::new().check(written, dialect(&request["dialect"])?);
    Ok(findings.iter().map(|found| finding(found, written)).collect())
}

pub(crate) fn finding(found: &Finding, text: &str) -> Value {
    json!({
        "rule": found.rule().name(),
        "severity": found.severity().to_string(),
        "message": found.message(),
        "line": found.line(),
        "column": found.column(),
        "span": units(text, found.span()),
        "fix": found.fix(),
        "hasSafeFix": found.has_safe_fix(),
    })
}
