import os
import sys
from itertools import count
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the app does
if sys.platform == "win32":  # off screen, Qt finds no font there by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("quick")

_HOMES = count()


@pytest.fixture(autouse=True)
def users_folder_of_its_own(tmp_path_factory, monkeypatch):
    """It is not made until something is put in it."""
    monkeypatch.setenv("GTI_BENCH_HOME", str(tmp_path_factory.getbasetemp() / f"home-{next(_HOMES)}"))


@pytest.fixture
def pbest():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data" / "experiments" / "pbest"
    if not folder.is_dir():
        pytest.skip("the published P-BEST experiment is not beside this checkout")
    return folder
