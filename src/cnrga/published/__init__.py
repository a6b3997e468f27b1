"""What the authors printed, as data. No algorithm, function or setting reads this package."""
