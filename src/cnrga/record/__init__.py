"""The stored result of a build: reading, gathering, reusing, verifying and publishing it."""
