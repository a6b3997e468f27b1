"""Fill numba's cache, so that neither the tests' workers nor their build compile the kernels."""

from cnrga.study.config import load
from cnrga.study.design import design

for entry in design(load({"preset": "smoke", "functions": "f1,f19"})):
    entry.cell.rehearse()
