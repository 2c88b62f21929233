import duckdb
import polars as pl
import pyarrow as pa
import pytest
import semvm

TEXTS = ["1.4", None, "2.0", "latest", "1.5.0.0.0.0.0.0.0.1", "", "1.6rc1"]
CONSTRAINT = semvm.Constraint("~=1.4", dialect="pypi")
COLUMNS = {
    "string": lambda: pa.array(TEXTS),
    "large": lambda: pa.array(TEXTS, pa.large_string()),
    "view": lambda: pa.array(TEXTS, pa.string_view()),
    "slice": lambda: pa.array(["9", None, "9", *TEXTS, "9"])[3:-1],
    "chunks": lambda: pa.chunked_array([TEXTS[:3], [], TEXTS[3:]], pa.string()),
    "dictionary": lambda: pa.array(TEXTS).dictionary_encode(),
    "dictionary with a null": lambda: pa.array(TEXTS).dictionary_encode(null_encoding="encode"),
    "small keys": lambda: pa.array(["9", *TEXTS], pa.dictionary(pa.int8(), pa.string()))[1:],
    "table": lambda: pa.table({"version": TEXTS}),
    "polars": lambda: pl.Series(TEXTS),
    "categorical": lambda: pl.Series(TEXTS, dtype=pl.Categorical),
    "duckdb": lambda: duckdb.sql("select unnest(?)", params=[TEXTS]),
}


def one_by_one(function):
    def answer(text):
        try:
            return None if text is None else function(semvm.Version(text, "pypi"))
        except semvm.Error:
            return None

    return [answer(text) for text in TEXTS]


@pytest.mark.parametrize("layout", COLUMNS)
def test_each_layout_gives_the_answers_of_single_calls(layout):
    column = COLUMNS[layout]
    assert pa.array(CONSTRAINT.mask(column())).to_pylist() == one_by_one(CONSTRAINT.matches)
    assert pl.Series(semvm.sort_keys(column(), "pypi")).to_list() == one_by_one(semvm.Version.sort_key)
    flags = pa.array(semvm.prerelease_flags(column(), "pypi"))
    assert flags.to_pylist() == one_by_one(lambda version: version.is_prerelease)


@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()])
def test_a_mask_of_many_blocks_equals_filter(kind):
    texts = [f"1.{n % 9}{'.0' * (n % 11)}.{n % 997}{['', 'a', 'x', chr(0)][n % 4]}" for n in range(50_000)]
    mask = pa.array(CONSTRAINT.mask(pa.array(["1.5"] * 3 + texts, kind)[3:])).to_pylist()
    assert [text for text, flag in zip(texts, mask, strict=True) if flag] == CONSTRAINT.filter(texts)


def test_the_bytes_under_a_null_do_not_count():
    full = pa.array(["1.5", "1.6"])
    column = pa.Array.from_buffers(pa.string(), 2, [pa.py_buffer(b"\x02"), *full.buffers()[1:]])
    assert list(CONSTRAINT.mask(column)) == [None, True]


def test_empty_columns_work_and_others_are_refused():
    assert len(CONSTRAINT.mask(pa.chunked_array([], pa.string()))) == 0
    for nulls in [
        pa.nulls(2),
        pa.array([None, None], pa.string()).dictionary_encode(),
        pl.Series([None, None]),
    ]:
        assert pa.array(CONSTRAINT.mask(nulls)).null_count == 2
    for wrong in [pa.array([1.4]), pa.table({"a": ["1"], "b": ["1"]}), [1.4], "1.4"]:
        with pytest.raises(TypeError):
            CONSTRAINT.mask(wrong)


def test_a_stream_that_fails_raises_its_cause():
    def batches():
        yield pa.record_batch({"version": ["1.4"]})
        raise OSError("the disk is gone")

    with pytest.raises(ValueError, match="the disk is gone"):
        CONSTRAINT.mask(pa.RecordBatchReader.from_batches(pa.schema({"version": pa.string()}), batches()))


def test_a_mask_selects_the_rows_of_a_frame():
    import pandas

    frame = pandas.DataFrame({"version": ["1.2.0", None, "junk", "2.0.0"]})
    for rows in (frame["version"], frame["version"].astype(object), list(frame["version"])):
        mask = semvm.Constraint("^1").mask(rows)
        assert list(mask) == [True, None, None, False]
        assert list(frame[mask.to_numpy()]["version"]) == ["1.2.0"]


def test_a_long_column_keeps_its_order_across_threads():
    rows = [None if n % 7 == 0 else f"{n % 3}.{n}.0" for n in range(300_001)]
    assert list(semvm.Constraint("^1").mask(rows)) == [row and row[0] == "1" for row in rows]
