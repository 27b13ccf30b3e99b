import os
from pathlib import Path

import pytest

from tmstudio.ui.common.garbage import GarbageCollector

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as tmstudio does, but before NumPy loads
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if "WINDIR" in os.environ:  # off screen, Qt does not ask Windows for its fonts
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """Keep every test out of the real user's log and permits."""
    monkeypatch.setenv("TMSTUDIO_HOME", str(tmp_path_factory.getbasetemp() / "home"))


@pytest.fixture(scope="session")
def collector():
    return GarbageCollector()


@pytest.fixture(autouse=True)
def collect_on_this_thread(collector):
    """Windows of earlier tests leave Qt objects behind, which no other thread may destroy."""
    yield
    collector.collect()


@pytest.fixture(scope="session")
def shared_data():
    """Public data that is kept beside the checkout, never in it."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the shared data is absent")
    return SHARED_DATA
