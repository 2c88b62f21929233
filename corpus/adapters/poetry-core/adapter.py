"""An adapter for poetry-core."""

import json
import sys
from typing import Any

from poetry.core.constraints.version import Version, parse_constraint


def answer(request: dict[str, Any]) -> dict[str, Any]:
    try:
        constraint = parse_constraint(request["constraint"])
    except (ValueError, AssertionError) as error:
        return {"valid": False, "error": repr(error)}

    def mark(text: str) -> str:
        try:
            return str(int(constraint.allows(Version.parse(text))))
        except ValueError:
            return "-"

    return {"valid": True, "matches": "".join(map(mark, request["versions"]))}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
