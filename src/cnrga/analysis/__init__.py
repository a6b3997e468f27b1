"""Statistics on runs: numbers in, numbers out."""
