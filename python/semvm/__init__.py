"""Version constraints as Helm, Terraform, npm, Cargo, pip, Maven, dpkg and others read them."""

from ._records import Error, Finding, Hit, Translation
from ._semvm import (
    VERSION as __version__,
)
from ._semvm import (
    Column,
    Constraint,
    Matcher,
    Version,
    VersionSet,
    lint,
    prerelease_flags,
    purl_keys,
    ranks,
    sort,
    sort_keys,
)

__all__ = [
    "Column",
    "Constraint",
    "Error",
    "Finding",
    "Hit",
    "Matcher",
    "Translation",
    "Version",
    "VersionSet",
    "__version__",
    "lint",
    "prerelease_flags",
    "purl_keys",
    "ranks",
    "sort",
    "sort_keys",
]
