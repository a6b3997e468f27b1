"""Fill numba's cache, so that neither the tests' workers nor their build compile the kernels."""

from cnrga.study import kernels

if __name__ == "__main__":
    kernels.main()
