import signal
import tempfile
from pathlib import Path

import pytest

from harness import Orrery

# A shell starts background jobs with SIGINT ignored, which the programs under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def orrery(tmp_path):
    return Orrery(tmp_path)


@pytest.fixture
def private():
    """A TMPDIR for a run, short enough for sockets, by which its processes can be told."""
    with tempfile.TemporaryDirectory(prefix="t") as folder:
        yield Path(folder)
