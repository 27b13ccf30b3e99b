from zipfile import ZipFile

import numpy as np
import pytest

from tmstudio import npz
from tmstudio.search.arrays import Column

ARRAYS = {
    "long": np.arange(100_000, dtype=np.int32),
    "odd name é": np.arange(3, dtype=np.uint8),
    "table": np.ones(5, [("key", "i8"), ("number", "i4")]),
    "by column": np.arange(6.0).reshape(2, 3).T,
    "empty": np.empty((0, 4)),
    "one": np.array(7),
}


@pytest.fixture(params=["read", "mapped"])
def path(request, tmp_path, monkeypatch):
    if request.param == "mapped":
        monkeypatch.setattr(npz, "_LARGE_FILE", 0)
    with ZipFile(tmp_path / "a.npz", "w") as archive:
        npz.write_arrays(archive, ARRAYS)
    return tmp_path / "a.npz"


def read(path):
    with ZipFile(path) as archive:
        return npz.read_arrays(archive)


def assert_same(arrays):
    assert list(arrays) == list(ARRAYS)
    for name, array in arrays.items():
        np.testing.assert_array_equal(array, ARRAYS[name], strict=True)
        assert array.flags.aligned and array.flags.writeable


def test_numpy_reads_ours_and_we_read_numpys(path):
    assert_same(read(path))
    with np.load(path) as theirs:
        assert_same(dict(theirs))
    np.savez(other := path.with_stem("b"), **ARRAYS)
    assert_same(read(other))


def test_a_column_grows_in_place_and_harms_neither_the_file_nor_the_next_array(path):
    arrays = read(path)
    column = Column(arrays["long"])
    for added in range(1, 200):
        column.extend(np.full(100, -1))
        assert added > 100 or np.shares_memory(column.values, arrays["long"])
    assert column.values.tolist() == [*range(100_000), *[-1] * 19_900]
    assert_same(arrays)
    arrays["long"][:] = 0
    assert_same(read(path))


def test_a_changed_byte_is_noticed(path):
    content = bytearray(path.read_bytes())
    content[200_000] ^= 1
    path.write_bytes(content)
    with pytest.raises(ValueError, match="changed"):
        read(path)


def test_objects_are_never_unpickled(tmp_path):
    np.savez(tmp_path / "a.npz", a=np.array([{}], object))
    with pytest.raises(ValueError):
        read(tmp_path / "a.npz")
