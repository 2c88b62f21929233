"""Matches package URLs against advisories on DuckDB, as a range join.

Needs the semvm package and `pip install duckdb pyarrow`:

    python examples/join_duckdb.py examples/advisories.jsonl examples/inventory.txt
"""

import duckdb
import pyarrow as pa
import semvm
from join import QUERY, check


def join(rows: str, inventory: str) -> list[tuple[str, str]]:
    database = duckdb.connect()
    urls = database.read_csv(inventory, header=False, sep="\t", columns={"url": "VARCHAR"}).to_arrow_table()
    database.register("keyed", urls.append_column("keys", pa.array(semvm.purl_keys(urls))))
    database.read_csv(rows, all_varchar=True).create("rules")
    return database.sql(QUERY).fetchall()


if __name__ == "__main__":
    check("DuckDB", join)
