"""The speed targets, measured. docs/performance.md describes the method."""
