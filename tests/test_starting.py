import subprocess
import sys
from pathlib import Path

IMPORTS = """
import sys, tmstudio.api, tmstudio.cli.translate, tmstudio.ui.application
print(*{name.partition(".")[0] for name in sys.modules})
"""
SLOW = "HanTa markdown_it numba openpyxl pyqtgraph qtpy scipy simplemma spacy spylls torch wordfreq"


def test_slow_libraries_wait_until_they_are_used():
    root = Path(__file__).parents[1]
    imported = subprocess.check_output([sys.executable, "-c", IMPORTS], cwd=root, text=True).split()
    assert "numpy" in imported
    assert not set(SLOW.split()) & set(imported)
