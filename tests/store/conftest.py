import pytest

from tmstudio.store.memory import Memory


@pytest.fixture
def memory(tmp_path):
    with Memory.create(tmp_path / "m.tmstudio", "en", "fr") as memory:
        yield memory
