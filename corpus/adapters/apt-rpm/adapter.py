"""An adapter for the orders of apt and rpm, on Debian's python3-apt and python3-rpm.

Neither library has constraints or refuses any version, so the syntax here is the dialects' own.
"""

import json
import re
import sys
from typing import Any

import apt_pkg
import rpm

apt_pkg.init_system()

VERSIONS = {
    "deb": r"\d+:\d([\w.+~:-]*-[\w.+~]+|[\w.+~:]*)|\d([\w.+~-]*-[\w.+~]+|[\w.+~]*)",
    "rpm": r"[\w.+~^:-]+",
    "rpm-requires": r"[\w.+~^:-]+",
}
SIGNS = {"": [0], "=": [0], "!=": [-1, 1], "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1]}
DEBIAN_SIGNS = {**SIGNS, "<<": [-1], ">>": [1]}


def label(text: str) -> tuple[str, str, str | None]:
    epoch, rest = text.split(":", 1) if ":" in text else ("", text)
    version, release = rest.rsplit("-", 1) if "-" in rest else (rest, None)
    # An empty release is above none and below all others, as one of separators alone is.
    return (epoch or "0", version, None if release is None else release or ".")


def is_version(dialect: str, text: str) -> bool:
    is_spelled = re.fullmatch(VERSIONS[dialect], text, re.ASCII) is not None
    return is_spelled and ("_" not in text if dialect == "deb" else label(text)[1] != "")


def sign(dialect: str, left: str, right: str) -> int:
    order: int = (
        apt_pkg.version_compare(left, right)
        if dialect == "deb"
        else rpm.labelCompare(label(left), label(right))
    )
    return (order > 0) - (order < 0)


def holds(dialect: str, text: str, held: list[int], bound: str) -> bool:
    if dialect != "rpm-requires":
        return sign(dialect, text, bound) in held
    flags = sum({-1: rpm.RPMSENSE_LESS, 0: rpm.RPMSENSE_EQUAL, 1: rpm.RPMSENSE_GREATER}[one] for one in held)
    provided = rpm.ds(("a", rpm.RPMSENSE_EQUAL, text), "provides")
    return bool(rpm.ds(("a", flags, bound), "requires").Compare(provided))


def answer(request: dict[str, Any]) -> dict[str, Any]:
    dialect = request["dialect"]
    if dialect not in VERSIONS or set(request.get("options") or []) - {"bug-compatible"}:
        return {"unsupported": True}
    signs = DEBIAN_SIGNS if dialect == "deb" else SIGNS
    branches: list[list[tuple[list[int], str]]] = []
    for branch in request["constraint"].split("||"):
        branches.append([])
        for term in branch.split(","):
            parts = re.fullmatch(r"\s*([<>=!]*)\s*(\S+)\s*", term, re.ASCII)
            if not parts or parts[1] not in signs or not is_version(dialect, parts[2]):
                return {"valid": False, "error": f"{term!r} is no comparison"}
            branches[-1].append((signs[parts[1]], parts[2]))

    def mark(text: str) -> str:
        if not is_version(dialect, text):
            return "-"
        return str(int(any(all(holds(dialect, text, *term) for term in terms) for terms in branches)))

    return {"valid": True, "matches": "".join(map(mark, request["versions"]))}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
