"""Try some cells before the first job, which also compiles each kernel once for all jobs.

It has a process of its own, so that nothing that a user's code does can reach Snakemake.

python -m cnrga.study.rehearsal < CELLS
"""

import json
import sys
import tempfile
from pathlib import Path

from cnrga.study.cells import Cell
from cnrga.study.job import explained
from cnrga.support.callables import search_working_folder
from cnrga.support.jit import cache_of_others

if __name__ == "__main__":
    search_working_folder()
    with tempfile.TemporaryDirectory() as cache, cache_of_others(Path(cache)):
        for place, cell in json.load(sys.stdin):
            with explained(place):
                Cell(**cell).rehearse()
