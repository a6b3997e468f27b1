"""Run a module as `python -m` does, but start and end sooner. The workflow starts every job so.

python launch.py MODULE [ARGUMENT ...]
"""

import atexit
import gc
import runpy
import sys
from pathlib import Path

# Imports make many objects and no garbage. Looking for it takes a third of a short job.
gc.set_threshold(100_000)
atexit.register(gc.freeze)  # Spares the last search, just before the process ends.

sys.path[0] = str(Path.cwd())
del sys.argv[0]
runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
