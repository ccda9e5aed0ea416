import signal
import tempfile
from pathlib import Path

import pytest

from harness import SANITIZED, Orrery

# A shell starts background jobs with SIGINT ignored, which the programs under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_runtest_setup(item):
    if SANITIZED and item.get_closest_marker("long"):
        pytest.skip("takes minutes under the sanitizers, in code that other tests run there")


@pytest.fixture
def orrery(tmp_path):
    driver = Orrery(tmp_path)
    yield driver
    for process in driver.started:
        process.kill()


@pytest.fixture
def private():
    """A TMPDIR for a run, short enough for sockets, by which its processes can be told."""
    with tempfile.TemporaryDirectory(prefix="t") as folder:
        yield Path(folder)
