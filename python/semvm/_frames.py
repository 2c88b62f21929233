"""What columns need of Polars and pandas. Each is imported only when one of its objects has been given."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ._semvm import Column

if TYPE_CHECKING:
    import polars as pl


def types() -> "dict[str, pl.DataType]":
    import polars as pl

    purl = {"package": pl.String(), "version_key": pl.String(), "is_prerelease": pl.Boolean()}
    return {"flags": pl.Boolean(), "keys": pl.String(), "ranks": pl.UInt32(), "purls": pl.Struct(purl)}


def expression(given: "pl.Expr", work: Callable[[Any], Column], kind: str) -> "pl.Expr":
    import polars as pl

    # A rank depends on the other rows, so Polars must not work on a part of the column at a time.
    return given.map_batches(
        lambda series: pl.Series(series.name, work(series)), types()[kind], is_elementwise=kind != "ranks"
    )


def for_pandas(column: Column, is_mask: bool) -> Any:
    """pandas' own mask keeps its nulls, and selects no row for one."""
    from importlib import import_module

    if not is_mask:
        return column.to_numpy()
    true, false = column.to_numpy(), (~column).to_numpy()
    return import_module("pandas").arrays.BooleanArray(true, ~(true | false))
