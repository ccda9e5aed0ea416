import pytest

from harness import Orrery


@pytest.fixture
def orrery(tmp_path):
    return Orrery(tmp_path)
