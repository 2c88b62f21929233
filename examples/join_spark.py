"""Matches package URLs against advisories on Spark, as a range join.

Needs the semvm package, Java, and `pip install pyspark pandas pyarrow`:

    python examples/join_spark.py examples/advisories.jsonl examples/inventory.txt
"""

import os
import sys

import pyarrow as pa
import semvm
from join import QUERY, check
from pyspark.sql import SparkSession
from pyspark.sql.functions import arrow_udf


def purl_keys(urls: pa.Array) -> pa.Array:
    return pa.array(semvm.purl_keys(urls))


def join(rows: str, inventory: str) -> list[tuple[str, str]]:
    os.environ["PYSPARK_PYTHON"] = sys.executable
    builder = SparkSession.builder.master("local[*]").config("spark.driver.host", "127.0.0.1")
    spark = builder.config("spark.ui.enabled", "false").getOrCreate()
    keys = arrow_udf(purl_keys, "package STRING, version_key STRING, is_prerelease BOOLEAN")
    urls = spark.read.text(inventory).toDF("url")
    urls.withColumn("keys", keys("url")).createTempView("keyed")
    rules = spark.read.csv(rows, header=True, escape='"')
    rules.withColumn("is_prerelease", rules.is_prerelease == "1").createTempView("rules")
    return [(row.url, row.id) for row in spark.sql(QUERY).collect()]


if __name__ == "__main__":
    check("Spark", join)
