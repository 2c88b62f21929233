import random

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import semvm
from packaging.version import Version

TEXTS = ["1.10", "latest", "1.9.0", None, "2.0rc1", "1.9", " 1.10 "]


def test_ranks_are_dense_and_null_for_what_is_no_version():
    expected = [2, None, 1, None, 3, 1, 2]
    chunked = pa.chunked_array([TEXTS[:2], TEXTS[2:]])
    for column in [TEXTS, chunked, pa.array(TEXTS).dictionary_encode(), pl.Series(TEXTS), pd.Series(TEXTS)]:
        assert semvm.ranks(column, "pypi").to_list() == expected
    assert pd.Series(semvm.ranks(TEXTS, "pypi").to_numpy()).equals(pd.Series(expected, dtype=float))
    assert semvm.ranks(["1.10", "1.9"]).to_numpy().tolist() == [2, 1]
    assert semvm.ranks([]).to_list() == []


def test_ranks_of_more_versions_than_are_remembered_are_those_of_packaging():
    rng = random.Random(1)
    endings = ["", "", "", ".0", "rc1", ".post2", "+a.1", ".1.2.3.4"]
    texts = [
        f"{rng.randrange(9)}.{rng.randrange(300)}.{rng.randrange(30)}{rng.choice(endings)}"
        for _ in range(250_000)
    ]
    versions = [Version(text) for text in texts]
    rank = {version: at for at, version in enumerate(sorted(set(versions)), 1)}
    assert len(rank) > 2**17
    assert semvm.ranks(texts, "pypi").to_list() == [rank[version] for version in versions]


def test_masks_combine_as_in_sql():
    one = semvm.Constraint("^1")
    left, right = one.mask(["1.0", "2.0", "x"] * 3), one.mask(["1.0"] * 3 + ["2.0"] * 3 + ["x"] * 3)
    a, b = pl.Series(left), pl.Series(right)
    assert [mask.to_list() for mask in [~left, left & right, left | right]] == [
        mask.to_list() for mask in [~a, a & b, a | b]
    ]
    with pytest.raises(ValueError, match="9 and 1 rows"):
        left & one.mask(["1.0"])
    with pytest.raises(TypeError, match="only masks"):
        ~semvm.ranks(["1.0"])


def test_a_mask_selects_from_pandas_and_leaves_out_what_is_no_version():
    frame = pd.DataFrame({"v": TEXTS}, index=range(70, 0, -10))
    mask = semvm.Constraint(">=1.10", "pypi").mask(frame["v"])
    assert frame[mask].index.tolist() == [70, 10]
    assert frame.loc[~mask, "v"].tolist() == ["1.9.0", "2.0rc1", "1.9"]
    assert frame["v"][~mask & ~semvm.prerelease_flags(frame["v"], "pypi")].tolist() == ["1.9.0", "1.9"]
    assert frame.assign(matches=mask)["matches"].isna().tolist() == [
        text in ("latest", None) for text in TEXTS
    ]


def test_an_expression_stands_where_a_column_can():
    frame, version = pl.DataFrame({"v": TEXTS, "group": [0, 0, 0, 1, 1, 1, 1]}), pl.col("v")
    new = semvm.Constraint(">=1.10", "pypi")
    assert frame.lazy().filter(~new.mask(version)).collect()["v"].to_list() == ["1.9.0", "2.0rc1", "1.9"]
    assert frame.sort(semvm.ranks(version, "pypi"), descending=True, nulls_last=True)["v"][0] == "2.0rc1"
    assert frame.select(semvm.ranks(version, "pypi").over("group"))["v"].to_list() == [
        2,
        None,
        1,
        None,
        3,
        1,
        2,
    ]
    for function in [semvm.ranks, semvm.sort_keys, semvm.prerelease_flags]:
        assert (
            frame.select(function(version, "pypi"))["v"].to_list() == function(frame["v"], "pypi").to_list()
        )
    purls = pl.DataFrame({"v": ["pkg:pypi/a@1.0", "no"]})
    assert purls.select(semvm.purl_keys(version))["v"].to_list() == semvm.purl_keys(purls["v"]).to_list()
    with pytest.raises(semvm.Error, match="no dialect"):
        semvm.ranks(version, "pipy")
