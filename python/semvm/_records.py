"""The plain results, and the exception."""

from dataclasses import dataclass, field

from ._semvm import Constraint


class Error(ValueError):
    """Why `text` was refused. `text[span[0]:span[1]]` is at fault, and `column` counts from 1.

    `kind` is "syntax", "limit", "defect", "unrepresentable" or "order".
    """

    def __init__(self, message: str, kind: str, text: str, span: tuple[int, int]) -> None:
        super().__init__(message, kind, text, span)
        self.message, self.kind, self.text, self.span = message, kind, text, span
        self.column = span[0] + 1

    def __str__(self) -> str:
        return f"{self.text[:80]!r}, column {self.column}: {self.message}"


@dataclass(frozen=True)
class Translation:
    """A constraint in another dialect. If it is not exact, only one of the two matches `witness`."""

    constraint: Constraint
    is_exact: bool
    witness: str | None
    crosses_orders: bool
    rounded: tuple[str, ...] = ()


@dataclass(frozen=True)
class Finding:
    """A mistake. `fix` is the whole constraint as it should be."""

    rule: str
    severity: str
    message: str
    line: int
    column: int
    span: tuple[int, int]
    fix: str | None
    has_safe_fix: bool


@dataclass(frozen=True)
class Hit:
    """A rule that affects a version, with the fix that it names. `severity` has pairs of type and score."""

    id: str
    fixed: str | None
    last_affected: str | None
    aliases: tuple[str, ...] = field(default=(), compare=False)
    summary: str | None = field(default=None, compare=False)
    severity: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    upstream: tuple[str, ...] = field(default=(), compare=False)
