"""Puts the same servers on loopback to Helm, git, Terraform and semvm, and compares what they pick.

    python3 corpus/picks.py target/release/semvm [SEED]

It needs helm, terraform, git, openssl, docker-registry and htpasswd on the PATH. Every program runs with
an empty HOME. The exit status is 1 if a pick differs.
"""

import contextlib
import functools
import hashlib
import http.server
import io
import json
import os
import random
import re
import socket
import ssl
import subprocess
import sys
import tarfile
import tempfile
import threading
import time
import urllib.request
from collections.abc import Callable, Iterator
from pathlib import Path

PAIRS = 200
Pair = tuple[list[str], str]
Picks = list[str | None]


def version(rng: random.Random) -> str:
    numbers = ".".join(str(rng.randrange(limit)) for limit in (3, 4, 3))
    return numbers + rng.choice([""] * 6 + ["-rc.1", "-beta", "-0", "+b1"])


def tag(rng: random.Random) -> str:
    """A version, now and then with a `v` or without its last number."""
    text = version(rng)
    return rng.choice([text] * 6 + ["v" + text, ".".join(text.split(".")[:2])])


def rank(text: str) -> str:
    """What equal versions have in common: `v1.2` and `1.2.0+b1` both give `1.2.0`."""
    return re.sub(r"^(\d+\.\d+)$", r"\1.0", text.lstrip("v").split("+")[0])


def pairs(
    rng: random.Random, make: Callable[[random.Random], str], operators: list[str], joins: list[str]
) -> list[Pair]:
    """Lists with no two equal versions, each with a constraint whose bounds are mostly from the list."""

    def pair() -> Pair:
        listed = list({rank(text): text for text in (make(rng) for _ in range(rng.randint(1, 9)))}.values())

        def term() -> str:
            bound = rng.choice([*listed, version(rng)])
            short = ".".join(bound.split(".")[: rng.randint(1, 2)])
            wild = [short + ".x"] if "^" in operators else []
            return rng.choice(operators) + rng.choice([bound, bound, short, *wild])

        return listed, term() + (rng.choice(joins) + term() if rng.random() < 0.4 else "")

    return [pair() for _ in range(PAIRS)]


def chart_pairs(rng: random.Random, make: Callable[[random.Random], str] = tag) -> list[Pair]:
    return pairs(rng, make, ["", "", "=", "^", "~", ">=", ">", "<", "<=", "!="], [", ", " ", " || "])


def chart_archive(name: str, chart_version: str) -> bytes:
    text, packed = (
        json.dumps({"apiVersion": "v2", "name": name, "version": chart_version}).encode(),
        io.BytesIO(),
    )
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        member = tarfile.TarInfo(f"{name}/Chart.yaml")
        member.size = len(text)
        archive.addfile(member, io.BytesIO(text))
    return packed.getvalue()


class Files(http.server.SimpleHTTPRequestHandler):
    """Serves a folder, lets git answer for its repositories, and notes each path that is asked for."""

    asked: list[str] = []  # noqa: RUF012

    def do_GET(self) -> None:
        self.asked.append(self.path)
        path, _, query = self.path.partition("?")
        if not path.endswith("/info/refs"):
            return super().do_GET()
        request = {
            "PATH_INFO": path,
            "QUERY_STRING": query,
            "REQUEST_METHOD": "GET",
            "GIT_HTTP_EXPORT_ALL": "1",
        }
        request |= {"GIT_PROJECT_ROOT": self.directory, "PATH": os.environ["PATH"]}
        self.wfile.write(
            b"HTTP/1.0 200 OK\r\n" + subprocess.check_output(["git", "http-backend"], env=request)
        )

    def log_message(self, format: str, *args: object) -> None:
        pass


class Trial:
    """A folder with an empty HOME, in which the tools run."""

    def __init__(self, root: Path, semvm: str) -> None:
        self.root, self.semvm = root, semvm
        self.env = {"PATH": os.environ["PATH"], "HOME": str(root / "home"), "CHECKPOINT_DISABLE": "1"}
        (root / "home").mkdir()

    def run(self, *command: str, folder: str = ".", check: bool = True, text: str = "") -> str:
        place = self.root / folder
        return subprocess.run(
            command, cwd=place, env=self.env, input=text, text=True, capture_output=True, check=check
        ).stdout

    def write(self, path: str, content: str | bytes) -> None:
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_bytes(content.encode() if isinstance(content, str) else content)

    def serve(self, tls: ssl.SSLContext | None = None) -> str:
        server = http.server.ThreadingHTTPServer(
            ("127.0.0.1", 0), functools.partial(Files, directory=str(self.root / "www"))
        )
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        return f"127.0.0.1:{server.server_port}"

    def our_picks(self, folder: str) -> Picks:
        rows = json.loads(self.run(self.semvm, "outdated", "--format", "json", folder, check=False))
        assert len(rows) == PAIRS and all(
            row["error"] in (None, "its constraint is not valid") for row in rows
        ), rows
        return [row["pick"] for row in sorted(rows, key=lambda row: row["file"])]

    def helm_picks(self, folder: str, repository: str, cases: list[Pair], *flags: str) -> Picks:
        """The version of each chart that `helm dependency update` downloads."""

        def pick(number: int, constraint: str) -> str | None:
            dependency, app = (
                {"name": f"c{number}", "version": constraint, "repository": repository},
                f"{folder}/{number:03}",
            )
            self.write(
                f"{app}/Chart.yaml",
                json.dumps(
                    {"apiVersion": "v2", "name": "app", "version": "1.0.0", "dependencies": [dependency]}
                ),
            )
            self.run("helm", "dependency", "update", *flags, folder=app, check=False)
            names = [path.name for path in (self.root / app).glob("charts/*.tgz")]
            return names[0].removeprefix(f"c{number}-").removesuffix(".tgz") if names else None

        return [pick(number, constraint) for number, (_, constraint) in enumerate(cases)]


def helm_index(trial: Trial, cases: list[Pair]) -> tuple[Picks, Picks]:
    for number, (listed, _) in enumerate(cases):
        for text in listed:
            trial.write(f"www/c{number}-{text}.tgz", chart_archive(f"c{number}", text))
    url = "http://" + trial.serve()
    trial.run("helm", "repo", "index", "www")
    trial.run("helm", "repo", "add", "trial", url)
    return trial.helm_picks("apps", url, cases, "--skip-refresh"), trial.our_picks("apps")


@contextlib.contextmanager
def oci_registry(trial: Trial, auth: dict[str, object]) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    storage = {"filesystem": {"rootdirectory": str(trial.root / "blobs")}}
    trial.write(
        "registry.yml",
        json.dumps({"version": 0.1, "storage": storage, "http": {"addr": f"127.0.0.1:{port}"}, **auth}),
    )
    quiet = subprocess.DEVNULL
    server = subprocess.Popen(
        ["docker-registry", "serve", "registry.yml"],
        cwd=trial.root,
        env=trial.env,
        stdout=quiet,
        stderr=quiet,
    )
    try:
        time.sleep(2)
        yield f"127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait()


def push(host: str, name: str, text: str) -> None:
    """Stores a chart under a tag, also one that `helm push` would not make."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def send(method: str, url: str, body: bytes, kind: str = "application/octet-stream") -> str:
        with opener.open(urllib.request.Request(url, body, {"Content-Type": kind}, method=method)) as reply:
            return str(reply.headers["Location"])

    def blob(kind: str, body: bytes) -> dict[str, object]:
        digest = "sha256:" + hashlib.sha256(body).hexdigest()
        send(
            "PUT",
            send("POST", f"http://{host}/v2/charts/{name}/blobs/uploads/", b"") + f"&digest={digest}",
            body,
        )
        return {"mediaType": f"application/vnd.cncf.helm.{kind}", "digest": digest, "size": len(body)}

    config = blob("config.v1+json", json.dumps({"name": name, "version": text}).encode())
    layer = blob("chart.content.v1.tar+gzip", chart_archive(name, text))
    manifest = json.dumps({"schemaVersion": 2, "config": config, "layers": [layer]}).encode()
    send(
        "PUT",
        f"http://{host}/v2/charts/{name}/manifests/{text.replace('+', '_')}",
        manifest,
        "application/vnd.oci.image.manifest.v1+json",
    )


def oci(trial: Trial, cases: list[Pair], has_password: bool = False) -> tuple[Picks, Picks]:
    with oci_registry(trial, {}) as host:
        for number, (listed, _) in enumerate(cases):
            for text in listed:
                push(host, f"c{number}", text)
    trial.run("htpasswd", "-Bbc", "passwords", "user", "secret")
    auth: dict[str, object] = (
        {"auth": {"htpasswd": {"realm": "trial", "path": "passwords"}}} if has_password else {}
    )
    with oci_registry(trial, auth) as host:
        if has_password:
            trial.run(
                "helm",
                "registry",
                "login",
                "--plain-http",
                "-u",
                "user",
                "--password-stdin",
                host,
                text="secret",
            )
        theirs = trial.helm_picks("apps", f"oci://{host}/charts", cases, "--plain-http")
        return theirs, [pick and pick.replace("_", "+") for pick in trial.our_picks("apps")]


def git(trial: Trial, cases: list[Pair]) -> tuple[Picks, Picks]:
    """git picks nothing. So the tags are compared with its own, and the pick with Helm's from such a list."""
    theirs, host = helm_index(trial, cases)[0], trial.serve()
    for number, (listed, constraint) in enumerate(cases):
        url, own = (
            f"http://{host}/r{number}",
            ["git", "-C", f"www/r{number}", "-c", "user.name=a", "-c", "user.email=a@example.com"],
        )
        trial.run("git", "init", f"www/r{number}")
        trial.run(*own, "commit", "--allow-empty", "-m", "first")
        for position, text in enumerate([*listed, "latest"]):
            trial.run(*own, "tag", *(["-m", "annotated"] if position % 2 else []), text)
        tags = re.findall(r"refs/tags/(\S+)", trial.run("git", "ls-remote", "--tags", "--refs", url))
        assert trial.run(trial.semvm, "versions", f"git+{url}").split() == tags
        spec = {"url": url, "ref": {"semver": constraint}}
        source = {
            "apiVersion": "source.toolkit.fluxcd.io/v1",
            "kind": "GitRepository",
            "metadata": {"name": f"r{number}"},
            "spec": spec,
        }
        trial.write(f"flux/{number:03}.yaml", json.dumps(source))
    return theirs, trial.our_picks("flux")


def certificate(trial: Trial) -> ssl.SSLContext:
    """Terraform speaks only HTTPS, so the trial has an authority of its own."""
    new = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes"]
    trial.run(*new, "-subj", "/CN=trial", "-keyout", "ca.key", "-out", "ca.pem")
    leaf = [
        "-addext",
        "subjectAltName=IP:127.0.0.1",
        "-addext",
        "basicConstraints=CA:FALSE",
        "-CA",
        "ca.pem",
        "-CAkey",
        "ca.key",
    ]
    trial.run(*new, "-subj", "/CN=loopback", "-keyout", "key.pem", "-out", "cert.pem", *leaf)
    trial.env["SSL_CERT_FILE"] = str(trial.root / "ca.pem")
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(trial.root / "cert.pem", trial.root / "key.pem")
    return tls


def terraform(trial: Trial, cases: list[Pair], is_module: bool = False) -> tuple[Picks, Picks]:
    """Terraform's pick is the version that `terraform init` asks to download."""
    host, theirs = trial.serve(certificate(trial)), Picks()
    trial.write("www/.well-known/terraform.json", json.dumps({"providers.v1": "/v1/", "modules.v1": "/v1/"}))
    for number, (listed, constraint) in enumerate(cases):
        name = f"team/p{number}/aws" if is_module else f"team/p{number}"
        versions = {"versions": [{"version": text} for text in listed]}
        trial.write(f"www/v1/{name}/versions", json.dumps({"modules": [versions]} if is_module else versions))
        wanted = {"a": {"source": f"{host}/{name}", "version": constraint}}
        trial.write(
            f"apps/{number:03}/main.tf.json",
            json.dumps({"module": wanted} if is_module else {"terraform": {"required_providers": wanted}}),
        )
        Files.asked.clear()
        trial.run("terraform", "init", folder=f"apps/{number:03}", check=False)
        downloads = re.findall(r"/([^/]+)/download", " ".join(Files.asked))
        # It asks for a module by the normal form of the version that the registry lists.
        theirs.append({rank(text): text for text in listed}[rank(downloads[0])] if downloads else None)
    return theirs, trial.our_picks("apps")


def main(semvm: str, seed: int) -> int:
    rng, differences = random.Random(seed), 0
    hashicorp = (["", "", "= ", "~> ", "~> ", ">= ", "> ", "< ", "<= ", "!= "], [", "])
    sources: list[tuple[str, Callable[[Trial, list[Pair]], tuple[Picks, Picks]], list[Pair]]] = [
        ("Helm repository", helm_index, chart_pairs(rng)),
        ("OCI registry", oci, chart_pairs(rng)),
        ("OCI registry with a password", functools.partial(oci, has_password=True), chart_pairs(rng)),
        ("git", git, chart_pairs(rng, lambda rng: rng.choice(["", "v"]) + version(rng))),
        ("Terraform providers", terraform, pairs(rng, version, *hashicorp)),
        ("Terraform modules", functools.partial(terraform, is_module=True), pairs(rng, tag, *hashicorp)),
    ]
    for title, compare, cases in sources:
        with tempfile.TemporaryDirectory() as root:
            theirs, ours = compare(Trial(Path(root), semvm), cases)
        differing = [row for row in zip(cases, theirs, ours, strict=True) if row[1] != row[2]]
        agreed, picked = PAIRS - len(differing), sum(map(bool, theirs))
        print(f"{title}: {agreed} of {PAIRS} agree; the tool picks a version in {picked}", flush=True)
        for (listed, constraint), their, our in differing:
            print(f"  {constraint!r} in {listed}: the tool picks {their}, and semvm {our}")
        differences += len(differing)
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main(os.path.abspath(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 1))
