"""Findings as plain text and as JSON, for the terminal."""
