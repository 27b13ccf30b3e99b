import os
from pathlib import Path

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as tmstudio does, but before NumPy loads
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    """Public data that is kept beside the checkout, never in it."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the shared data is absent")
    return SHARED_DATA
