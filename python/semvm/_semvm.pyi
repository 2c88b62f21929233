from collections.abc import Iterable, Sequence
from os import PathLike
from typing import Protocol, TypeVar, final

from ._records import Finding, Hit, Translation

__all__ = [
    "Column",
    "Constraint",
    "Matcher",
    "Version",
    "VersionSet",
    "lint",
    "prerelease_flags",
    "purl_keys",
    "run",
    "sort",
    "sort_keys",
]

_V = TypeVar("_V", bound=str | Version)

class _Array(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...

class _Stream(Protocol):
    def __arrow_c_stream__(self) -> object: ...

@final
class Column:
    """An Arrow array, for `pyarrow.array`, `polars.Series` and the like."""

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...
    def __len__(self) -> int: ...

@final
class Version:
    """A version, which compares in the order of its dialect."""

    def __new__(cls, text: str, dialect: str = "universal") -> Version: ...
    @property
    def dialect(self) -> str: ...
    @property
    def numbers(self) -> list[int]: ...
    @property
    def is_prerelease(self) -> bool: ...
    def sort_key(self) -> str:
        """A text whose plain order is version order."""
    def __lt__(self, other: Version, /) -> bool: ...
    def __le__(self, other: Version, /) -> bool: ...
    def __gt__(self, other: Version, /) -> bool: ...
    def __ge__(self, other: Version, /) -> bool: ...
    def __getnewargs__(self) -> tuple[str, str]: ...

@final
class Constraint:
    """A constraint in one dialect, or a vers range."""

    def __new__(
        cls,
        text: str,
        dialect: str = "universal",
        include_prerelease: bool = False,
        zero_padding: bool = False,
        bug_compatible: bool = False,
        loose: bool = False,
    ) -> Constraint: ...
    @property
    def dialect(self) -> str: ...
    def matches(self, version: str | Version) -> bool:
        """It raises `Error` for what is no version of this dialect."""
    def why_not(self, version: str | Version) -> str | None: ...
    def filter(self, versions: Iterable[_V], *, strict: bool = False) -> list[_V]:
        """The matching items in order. Text that is no version is skipped, unless `strict`."""
    def newest(self, versions: Iterable[_V], *, strict: bool = False) -> _V | None:
        """The greatest of those that `filter` gives, and of equal ones the first."""
    def mask(self, column: _Array | _Stream) -> Column:
        """Whether each string matches. A null or a non-version gives null."""
    def to_set(self) -> VersionSet: ...
    def translate(self, dialect: str, *, releases_only: bool = False) -> Translation:
        """The same set in another dialect, or in "vers"."""
    def __contains__(self, version: str | Version, /) -> bool: ...
    def __getnewargs__(self) -> tuple[str, str, bool, bool, bool, bool]: ...

@final
class VersionSet:
    """The versions that a constraint matches. It is false if it is empty."""

    def __or__(self, other: VersionSet, /) -> VersionSet: ...
    def __and__(self, other: VersionSet, /) -> VersionSet: ...
    def __sub__(self, other: VersionSet, /) -> VersionSet: ...
    def __invert__(self) -> VersionSet: ...
    def __le__(self, other: VersionSet, /) -> bool: ...
    def __ge__(self, other: VersionSet, /) -> bool: ...
    def __ror__(self, other: VersionSet, /) -> VersionSet: ...
    def __rand__(self, other: VersionSet, /) -> VersionSet: ...
    def __rsub__(self, other: VersionSet, /) -> VersionSet: ...
    def __bool__(self) -> bool: ...
    def __contains__(self, version: str | Version, /) -> bool: ...
    def relation(self, other: VersionSet) -> str:
        """One of "equal", "subset", "superset", "overlap" and "disjoint"."""
    def example(self) -> str | None: ...
    def to_sql(
        self,
        key_column: str = "version_key",
        prerelease_column: str = "is_prerelease",
        *,
        backticks: bool = False,
    ) -> str:
        """A predicate over `sort_keys` and `prerelease_flags`."""

@final
class Matcher:
    """OSV records as JSON or in paths, and rules of an id, a package and a constraint."""

    def __new__(
        cls, osv: Sequence[str | PathLike[str]] = ..., rules: Sequence[tuple[str, str, Constraint]] = ...
    ) -> Matcher: ...
    @property
    def omissions(self) -> list[str]:
        """The parts of the records that it cannot judge by."""
    def matches(self, package: str, version: str | None = None, *, distro: str | None = None) -> list[Hit]:
        """The hits for a package URL, or for a name and a version."""
    def __len__(self) -> int: ...
    def __getnewargs__(self) -> tuple[list[str | PathLike[str]], list[tuple[str, str, Constraint]]]: ...

def sort(versions: Iterable[_V], dialect: str = "universal") -> list[_V]:
    """The items in rising order. Equal ones keep their places."""

def sort_keys(column: _Array | _Stream, dialect: str = "universal") -> Column:
    """Each string's sort key, or null."""

def prerelease_flags(column: _Array | _Stream, dialect: str = "universal") -> Column: ...
def purl_keys(column: _Array | _Stream) -> Column:
    """For each package URL, a struct of `package`, `version_key` and `is_prerelease`."""

def lint(text: str, dialect: str = "universal", *, path: str | PathLike[str] | None = None) -> list[Finding]:
    """The mistakes in a constraint or, with `path`, in the text of a manifest of that name."""

def run(arguments: Sequence[str]) -> int: ...
