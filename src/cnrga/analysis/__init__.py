"""Every finding, from a record. No module here computes a run, or decides how a finding is shown.

They write `scipy.stats.NAME`, since SciPy then loads that slow module only if a test is made.
"""
