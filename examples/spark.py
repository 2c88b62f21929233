"""Filters a list of versions on Spark with a predicate from semvm, and checks it against semvm.

Needs `semvm` on the PATH, Java, and `pip install pyspark`:

    python examples/spark.py '^1.2.3-0 || ~4.1' corpus/versions/npm.txt
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from pyspark.sql import SparkSession
from pyspark.sql.functions import col


def semvm(*arguments: str) -> str:
    result = subprocess.run(["semvm", *arguments], stdout=subprocess.PIPE, text=True)
    if result.returncode > 1:
        sys.exit(result.returncode)
    return result.stdout


def main(constraint: str, versions: str) -> None:
    spark = SparkSession.builder.master("local[*]").config("spark.driver.host", "127.0.0.1")
    session = spark.config("spark.ui.enabled", "false").getOrCreate()
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "versions.tsv")
        table.write_text(semvm("key", "--table", "--file", versions))
        rows = session.read.csv(str(table), sep="\t", schema="version_key STRING, flag INT, version STRING")
        rows = rows.withColumn("is_prerelease", col("flag") == 1)
        selected = rows.where(semvm("translate", "--to", "sql", "--backticks", constraint))
        found = sorted(row.version for row in selected.collect())

    expected = sorted(semvm("filter", constraint, versions).split())
    print(f"Spark selects {len(found)} versions, and semvm filter selects {len(expected)}")
    sys.exit(found != expected)


if __name__ == "__main__":
    main(*sys.argv[1:])
