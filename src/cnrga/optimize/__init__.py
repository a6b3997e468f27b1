"""The library on top of the GA: `minimize` and `Optimizer`."""
