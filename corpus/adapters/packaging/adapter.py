"""An adapter for packaging."""

import json
import sys
from typing import Any

from packaging.specifiers import InvalidSpecifier, SpecifierSet
from packaging.version import InvalidVersion, Version


def answer(request: dict[str, Any]) -> dict[str, Any]:
    options = set(request.get("options") or []) - {"bug-compatible"}
    if request["dialect"] != "pypi" or options - {"include-prerelease"}:
        return {"unsupported": True}
    try:
        specifiers = SpecifierSet(request["constraint"])
    except InvalidSpecifier as error:
        return {"valid": False, "error": str(error)}
    # As when pip has a release to choose.
    prereleases = bool(options or specifiers.prereleases)

    def mark(text: str) -> str:
        try:
            Version(text)
        except InvalidVersion:
            return "-"
        return str(int(specifiers.contains(text, prereleases=prereleases)))

    return {"valid": True, "matches": "".join(map(mark, request["versions"]))}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
