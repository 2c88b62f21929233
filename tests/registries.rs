//! `outdated`, `versions` and `lint --online`, against servers on loopback and with an empty home.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;
mod common;
#[path = "common/server.rs"]
mod server;

use std::io::Write;
use std::net::TcpStream;
use std::path::Path;
use std::process::Command;

use command::{Output, SEMVM, folder, run};
use serde_json::json;
use server::{Server, index, reply};

/// The home is the project's folder `home`.
fn semvm(project: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(SEMVM);
    command.env_clear().env("HOME", project.join("home")).env("SEMVM_TIMEOUT", "3");
    run(command.current_dir(project).args(arguments), "")
}

fn chart(repository: &str, dependencies: &[(&str, &str)]) -> String {
    let entry = |(name, range): &(&str, &str)| {
        format!("  - name: {name}\n    version: \"{range}\"\n    repository: {repository}\n")
    };
    format!(
        "apiVersion: v2\nname: app\nversion: 1.0.0\ndependencies:\n{}",
        dependencies.iter().map(entry).collect::<String>()
    )
}

/// Every protocol, with the same tags.
fn everything() -> Server {
    const TAGS: [&str; 6] = ["1.2.0", "1.2.5", "v1.3.0", "1.4.0-rc.1", "2.1.3", "latest"];
    Server::start(|head, stream| {
        let versions =
            || json!(["1.2.0", "1.2.5", "1.4.0-rc.1", "2.1.3"].map(|version| json!({ "version": version })));
        let packet = |line: String| format!("{:04x}{line}", line.len() + 4);
        let references = || TAGS.map(|tag| packet(format!("{} refs/tags/{tag}\n", "a".repeat(40)))).concat();
        match head.split(' ').nth(1).unwrap() {
            "/index.yaml" if head.contains("if-none-match: \"one\"") => reply(stream, 304, "", ""),
            "/index.yaml" => reply(
                stream,
                200,
                "ETag: \"one\"\r\n",
                &index(&[("lamp", &TAGS), ("old", &["1.0.0"]), ("other", &["9.0.0"])]),
            ),
            "/v2/team/lamp/tags/list" => reply(
                stream,
                200,
                "Link: </v2/team/lamp/tags/list?last=3>; rel=\"next\"\r\n",
                &json!({ "tags": TAGS[..3] }).to_string(),
            ),
            "/v2/team/lamp/tags/list?last=3" => {
                reply(stream, 200, "", &json!({ "tags": TAGS[3..] }).to_string())
            }
            "/.well-known/terraform.json" => {
                reply(stream, 200, "", r#"{"providers.v1": "/p/", "modules.v1": "/m/"}"#)
            }
            "/p/team/lamp/versions" => reply(stream, 200, "", &json!({ "versions": versions() }).to_string()),
            "/m/team/lamp/aws/versions" => {
                reply(stream, 200, "", &json!({ "modules": [{ "versions": versions() }] }).to_string())
            }
            "/lamp.git/info/refs?service=git-upload-pack" => {
                let body =
                    format!("{}0000{}0000", packet("# service=git-upload-pack\n".into()), references());
                reply(stream, 200, "Content-Type: application/x-git-upload-pack-advertisement\r\n", &body)
            }
            _ => reply(stream, 404, "", r#"{"errors": [{"code": "NAME_UNKNOWN"}]}"#),
        }
    })
}

#[test]
fn each_tool_finds_its_source_and_picks_by_its_own_rules() {
    let server = everything();
    let flux = |kind: &str, spec: &str| {
        format!(
            "---\n{{apiVersion: a.toolkit.fluxcd.io/v1, kind: {kind}, metadata: {{name: a}}, spec: {{{spec}}}}}\n"
        )
    };
    let sources =
        flux("HelmRepository", "url: 'http://HOST'") + &flux("ImageRepository", "image: 'HOST/team/lamp'");
    let argo = |url: &str, chart: &str, revision: &str| {
        format!("source: {{repoURL: '{url}', chart: '{chart}', targetRevision: '{revision}'}}")
    };
    let provider = "terraform {\n required_providers {\n lamp = {\n source = \"HOST/team/lamp\"\n version = \"~> 1.2\"\n }\n }\n}\n";
    for (name, text, pick) in [
        ("Chart.yaml", chart("http://HOST", &[("lamp", "^1")]), Some("v1.3.0")),
        ("Chart.yaml", chart("oci://HOST/team", &[("lamp", "^1")]), Some("1.2.5")),
        ("Chart.yaml", chart("oci://HOST/team", &[("lamp", "^1.0.0-0")]), Some("1.4.0-rc.1")),
        ("helmfile.yaml", "repositories: [{name: r, url: 'http://HOST'}]\nreleases: [{chart: r/lamp, version: ~1.2}]".into(), Some("1.2.5")),
        ("kustomization.yaml", "helmCharts: [{name: lamp, repo: 'http://HOST', version: 1.2.0}]".into(), Some("1.2.0")),
        ("a.yaml", flux("HelmRelease", "chart: {spec: {chart: lamp, version: '1.2', sourceRef: {kind: HelmRepository, name: a}}}"), Some("1.2.5")),
        ("a.yaml", flux("OCIRepository", "url: 'oci://HOST/team/lamp', ref: {semver: ^1}"), Some("v1.3.0")),
        ("a.yaml", flux("GitRepository", "url: 'http://HOST/lamp.git', ref: {semver: '>=1'}"), Some("2.1.3")),
        ("a.yaml", flux("ImagePolicy", r"imageRepositoryRef: {name: a}, filterTags: {pattern: '^(?P<v>\d.*[03])$', extract: $v}, policy: {semver: {range: ^1}}"), Some("1.2.0")),
        ("a.yaml", argo("http://HOST", "lamp", "1.2"), None),
        ("a.yaml", argo("HOST/team", "lamp", "1.*"), Some("v1.3.0")),
        ("a.yaml", argo("http://HOST/lamp.git", "", "1.2.*"), Some("1.2.5")),
        ("a.yaml", "{kind: PackageManifest, spec: {dependencies: [{image: {package: 'HOST/team/lamp', range: =1.2.x}}]}}".into(), Some("1.2.5")),
        ("main.tf", provider.into(), Some("1.2.5")),
        ("main.tf", "module \"a\" {\n source = \"HOST/team/lamp/aws//inner\"\n version = \"< 2\"\n}\n".into(), Some("1.2.5")),
        ("main.tf", "module \"a\" {\n source = \"git::http://HOST/lamp.git//inner?ref=v1.3.0\"\n}\n".into(), Some("v1.3.0")),
    ] {
        let project = folder(&[(name, &text.replace("HOST", &server.host)), ("deep/sources.yaml", &sources.replace("HOST", &server.host))]);
        let output = semvm(project.path(), &["outdated", "--format", "json"]);
        let rows = output.json();
        assert_eq!((rows[0]["pick"].as_str(), &rows[0]["newest"], rows.as_array().unwrap().len()), (pick, &json!("2.1.3"), 1), "{text}");
        assert_eq!(output.status, i32::from(pick != Some("2.1.3")), "{text}");
    }
}

#[test]
fn findings_name_the_cause_and_what_is_unresolved_is_counted() {
    let server = everything();
    let (web, oci) = (format!("http://{}", server.host), format!("oci://{}/team", server.host));
    let project = folder(&[
        (
            "a/Chart.yaml",
            &chart(&web, &[("lamp", "~1.4"), ("lamp", "~1.9"), ("lump", "1.0.0"), ("old", "1.0.0")]),
        ),
        ("b/Chart.yaml", &chart(&oci, &[("lamp", "~1.3"), ("lump", "1.0.0")])),
        ("c/Chart.yaml", &chart("'@stable'", &[("lamp", "1.0.0")])),
    ]);
    let output = semvm(project.path(), &["lint", "--online"]);
    output
        .says("1 constraint could not be looked up")
        .says("c/Chart.yaml:6: lamp: its repository is an alias");
    let expected = [
        ("no-such-version", "1.4.0-rc.1 is only a prerelease"),
        ("no-such-version", "the nearest are 1.4.0-rc.1 and 2.1.3"),
        ("no-such-package", "/lump is not published"),
        ("deprecated", "/old is marked"),
        ("no-such-version", "Helm passes over the tag v1.3.0"),
        ("no-such-package", "/team/lump is not published"),
    ];
    assert_eq!((output.status, output.out.lines().count()), (1, expected.len()), "{output:?}");
    for (line, (rule, words)) in output.out.lines().zip(expected) {
        assert!(line.contains(&format!("[{rule}]")) && line.contains(words), "{line}");
    }
    assert_eq!(server.requests().iter().filter(|head| head.contains("index.yaml")).count(), 1);
}

/// Masterminds takes `~0.0.0` for any version, and so does Helm 4.2.
#[test]
fn a_pick_follows_the_librarys_defects() {
    let server = everything();
    let project =
        folder(&[("Chart.yaml", &chart(&format!("http://{}", server.host), &[("lamp", "~0.0.0")]))]);
    assert_eq!(semvm(project.path(), &["outdated", "--format", "json"]).json()[0]["pick"], "2.1.3");
}

/// As Terraform 1.15 does.
#[test]
fn a_modules_prerelease_is_picked_only_by_its_bare_name() {
    let server = everything();
    for (constraint, pick) in [("=1.4.0-rc.1", Some("1.4.0-rc.1")), ("= 1.4.0-rc.1", None)] {
        let module = json!({"module": {"a": {"source": format!("{}/team/lamp/aws", server.host), "version": constraint}}});
        let project = folder(&[("main.tf.json", &module.to_string())]);
        assert_eq!(semvm(project.path(), &["outdated", "--format", "json"]).json()[0]["pick"].as_str(), pick);
    }
}

#[test]
fn an_update_keeps_the_authors_style() {
    let server = everything();
    let text =
        |ranges: [&str; 6]| chart(&format!("http://{}", server.host), &ranges.map(|range| ("lamp", range)));
    let before = text(["~1.2", "1.2.x", "^1.2.0-0", "1.2.0", ">=1.0.0 <2.0.0", ">=1"]);
    let project = folder(&[("Chart.yaml", &before)]);
    let saved = || std::fs::read_to_string(project.path().join("Chart.yaml")).unwrap();
    assert!(
        semvm(project.path(), &["outdated", "--diff"])
            .out
            .contains("-    version: \"~1.2\"\n+    version: \"~2.1\"\n")
    );
    semvm(project.path(), &["outdated", "--update=lump"]).is(2, "").says("no constraint is about `lump`");
    assert_eq!(saved(), before);
    semvm(project.path(), &["outdated", "--update=lamp"]).is(0, "");
    assert_eq!(saved(), text(["~2.1", "2.1.x", "^2.1.3-0", "2.1.3", ">=1.0.0 <3.0.0", ">=1"]));
    semvm(project.path(), &["outdated"]).is(0, "").says("6 constraints looked up");
}

#[test]
fn a_source_that_fails_is_named_and_never_taken_for_an_absence() {
    type Answer = fn(&str, &mut TcpStream);
    let endless: Answer = |_, stream| {
        let _ = stream.write_all(b"HTTP/1.1 200 X\r\n\r\n");
        while stream.write_all(&[b' '; 1 << 16]).is_ok() {}
    };
    let cases: [(&str, Answer, &str); 12] = [
        ("http", |_, stream| reply(stream, 401, "", ""), "401 Unauthorized"),
        ("http", |_, stream| reply(stream, 404, "", ""), "404 Not Found"),
        ("oci", |_, stream| reply(stream, 404, "", "<html>"), "404 Not Found"),
        ("http", |_, stream| reply(stream, 429, "Retry-After: 3600\r\n", ""), "429 Too Many Requests"),
        ("oci", |_, stream| reply(stream, 500, "", ""), "500 Internal Server Error"),
        ("http", |_, _| std::thread::sleep(std::time::Duration::from_secs(10)), "timeout"),
        (
            "http",
            |_, stream| drop(stream.write_all(b"HTTP/1.1 200 X\r\nContent-Length: 999\r\n\r\nentries:\n")),
            "broke off",
        ),
        ("oci", endless, "over the limit of 32 MiB"),
        ("http", |_, stream| reply(stream, 200, "", "<html>Log in</html>"), "no index of charts"),
        ("oci", |_, stream| reply(stream, 200, "", "{}"), "not the JSON"),
        (
            "oci",
            |_, stream| reply(stream, 200, "Link: <?page=2>; rel=\"next\"\r\n", r#"{"tags": []}"#),
            "in a circle",
        ),
        ("http", |_, stream| reply(stream, 302, "Location: /index.yaml\r\n", ""), "more than 5 times"),
    ];
    for (scheme, answer, cause) in cases {
        let server = Server::start(answer);
        let text =
            chart(&format!("{scheme}://{}/team", server.host), &[("lamp", "^1")]) + "kubeVersion: '>=1.25'\n";
        let output = semvm(folder(&[("Chart.yaml", &text)]).path(), &["lint", "--online"]);
        output.says(cause).says(&server.host);
        assert!(
            output.status == 2
                && output.out.contains("prerelease-excluded")
                && !output.out.contains("no-such"),
            "{output:?}"
        );
    }
}

#[test]
fn a_short_wait_is_honoured_and_a_registrys_text_stays_text() {
    let asked = std::sync::atomic::AtomicBool::new(false);
    let server =
        Server::start(move |_, stream| match asked.swap(true, std::sync::atomic::Ordering::Relaxed) {
            false => reply(stream, 429, "Retry-After: 1\r\n", ""),
            true => reply(stream, 200, "", r#"{"tags": ["1.0.0", "\u001b[2J\n9.0.0"]}"#),
        });
    let output = semvm(folder(&[]).path(), &["versions", &format!("oci://{}/lamp", server.host)]);
    assert!(
        output.status == 0 && output.out.lines().count() == 2 && !output.out.contains('\u{1b}'),
        "{output:?}"
    );
}

#[test]
fn the_cache_spares_requests_but_an_absence_is_asked_again() {
    let server = everything();
    let text = |range: &str| chart(&format!("http://{}", server.host), &[("lamp", range)]);
    let project = folder(&[("a/Chart.yaml", &text("^2")), ("b/Chart.yaml", &text("^3"))]);
    let lint = |path: &str| semvm(project.path(), &["lint", "--online", path]).status;
    std::thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| lint("a"))).map(|run| assert_eq!(run.join().unwrap(), 0))
    });
    let first = server.requests().len();
    assert_eq!((lint("a"), server.requests().len()), (0, first));
    assert_eq!((lint("b"), server.requests().len()), (1, first + 1));
    assert!(server.requests()[first].contains("if-none-match"));
    for file in project.path().join("home/.cache/semvm").read_dir().unwrap() {
        std::fs::write(file.unwrap().path(), "{\"source\": ").unwrap();
    }
    assert_eq!((lint("a"), server.requests().len()), (0, first + 2));
}

#[test]
fn a_credential_reaches_its_own_host_and_nothing_else() {
    // `user:secret`, which the server sees in lower case.
    const BASIC: &str = "dXNlcjpzZWNyZXQ=";
    let other = everything();
    let elsewhere = other.host.clone();
    let own = Server::start(move |head, stream| {
        let (path, host) =
            (head.split(' ').nth(1).unwrap(), head.split("host: ").nth(1).unwrap().lines().next().unwrap());
        let has_password = head.contains(&format!("basic {}", BASIC.to_lowercase()));
        match path {
            _ if path.starts_with("/token") && has_password => {
                reply(stream, 200, "", r#"{"token": "secret"}"#)
            }
            "/index.yaml" if has_password => {
                reply(stream, 302, &format!("Location: http://{elsewhere}{path}\r\n"), "")
            }
            _ if head.contains("bearer secret") => {
                reply(stream, 307, &format!("Location: http://{elsewhere}{path}\r\n"), "")
            }
            _ => reply(
                stream,
                401,
                &format!("WWW-Authenticate: Bearer realm=\"http://{host}/token\",service=\"a\"\r\n"),
                "",
            ),
        }
    });
    let host = &own.host;
    let project = folder(&[
        (
            "home/.config/helm/repositories.yaml",
            &format!(
                "repositories:\n- {{name: a, url: 'http://{host}/', username: user, password: secret}}\n"
            ),
        ),
        ("home/.docker/config.json", &json!({ "auths": { host: { "auth": BASIC } } }).to_string()),
        ("home/.terraformrc", &format!("credentials \"{host}\" {{\n  token = \"secret\"\n}}\n")),
    ]);
    let is_clean =
        |text: &str| !text.contains("secret") && !text.to_lowercase().contains(&BASIC.to_lowercase());
    for source in [
        format!("helm+http://me:secret@{host}/lamp"),
        format!("oci://{host}/team/lamp"),
        format!("provider:{host}/team/lamp"),
    ] {
        let output = semvm(project.path(), &["versions", &source]);
        assert!(output.status == 0 && output.out.contains("2.1.3") && is_clean(&output.err), "{output:?}");
        let stranger = semvm(folder(&[]).path(), &["versions", &source]);
        assert!(
            stranger.status == 2 && stranger.err.contains("401") && is_clean(&stranger.err),
            "{stranger:?}"
        );
    }
    assert!(
        other.requests().len() >= 3 && other.requests().iter().all(|head| !head.contains("authorization"))
    );
    let cached: Vec<String> = project
        .path()
        .join("home/.cache/semvm")
        .read_dir()
        .unwrap()
        .map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap())
        .collect();
    assert!(cached.len() == 3 && cached.iter().all(|text| is_clean(text)));

    // A registry may name a token service on another host, which then gets no password.
    let realm = format!("WWW-Authenticate: Bearer realm=\"http://{}/token\"\r\n", other.host);
    let sly = Server::start(move |_, stream| reply(stream, 401, &realm, ""));
    let project = folder(&[(
        "home/.docker/config.json",
        &json!({ "auths": { &sly.host: { "auth": BASIC } } }).to_string(),
    )]);
    semvm(project.path(), &["versions", &format!("oci://{}/lamp", sly.host)]).is(2, "");
    assert!(
        other
            .requests()
            .last()
            .is_some_and(|head| head.starts_with("get /token") && !head.contains("authorization"))
    );
}

#[test]
fn nothing_in_a_checkout_makes_lint_ask() {
    let server = everything();
    for settings in ["", "online = true", "[rules]\nno-such-version = \"error\"\ndeprecated = \"error\""] {
        let project = folder(&[
            ("Chart.yaml", &chart(&format!("http://{}", server.host), &[("lamp", "^9")])),
            ("semvm.toml", settings),
        ]);
        assert_eq!(
            semvm(project.path(), &["lint"]).status,
            if settings.starts_with("online") { 2 } else { 0 }
        );
    }
    assert_eq!(server.requests(), [""; 0]);
}
