import pytest

from harness import BIN


@pytest.fixture(autouse=True)
def needs_the_bridge():
    if not (BIN / "orrery-bridge-ns3").exists():
        pytest.skip("this build has no ns3 bridge, for want of ns-3 3.37")
