import sys

import pytest

from cnrga.optimize import workers


@pytest.fixture
def forking(monkeypatch):
    """Workers start as from a plain script. Beside pytest's threads, each would import anew."""
    if sys.platform == "linux":
        monkeypatch.setattr(workers, "should_fork", lambda: True)
