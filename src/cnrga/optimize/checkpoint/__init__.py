"""Checkpoints: their file format, their lock, and resuming from one."""
