"""An adapter for py-rattler."""

import json
import sys
from typing import Any

from rattler import Version, VersionSpec


def answer(request: dict[str, Any]) -> dict[str, Any]:
    try:
        constraint = VersionSpec(request["constraint"])
    except Exception as error:
        return {"valid": False, "error": repr(error)}

    def mark(text: str) -> str:
        try:
            return str(int(constraint.matches(Version(text))))
        except Exception:
            return "-"

    return {"valid": True, "matches": "".join(map(mark, request["versions"]))}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
