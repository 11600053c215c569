import inspect

import pandas as pd
import pyarrow as pa
import pytest


@pytest.mark.parametrize("shape", [lambda series: series, pd.Series.to_frame])
def test_the_array_methods_warn_at_the_callers_line(catalog, shape):
    count = catalog["Count"]
    for convert, series, expected in [
        (count.encode_array, pd.Series([7, None], dtype="Int64"), pa.array(["7", None])),
        (count.decode_array, pd.Series(["7", None]), pa.array([7, None], pa.uint64())),
    ]:
        with pytest.warns(UserWarning, match="use encode_series or decode_series") as warned:
            result, line = convert(shape(series)), inspect.currentframe().f_lineno
        assert result == pa.chunked_array([expected])
        assert [(warning.filename, warning.lineno) for warning in warned] == [(__file__, line)]


def test_an_index_or_a_pandas_array_is_a_plain_array(catalog):
    keys = pd.array([2**53 + 1, None], dtype="Int64")
    for values in [keys, pd.Index(keys), pd.Index([2**53 + 1, None], dtype=object)]:
        assert catalog["Count"].encode_array(values) == pa.array([str(2**53 + 1), None])
