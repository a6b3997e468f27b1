import sys

import pytest

from cnrga.optimize.parallel import pool


@pytest.fixture
def forking(monkeypatch):
    """Workers start as from a plain script. Beside pytest's threads, each would import anew."""
    if sys.platform == "linux":
        monkeypatch.setattr(pool, "should_fork", lambda: True)
