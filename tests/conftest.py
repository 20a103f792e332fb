import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("quick")


@pytest.fixture
def pbest():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data" / "experiments" / "pbest"
    if not folder.is_dir():
        pytest.skip("the published P-BEST experiment is not beside this checkout")
    return folder
