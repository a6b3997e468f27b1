"""`cnrga check`: the verdicts on a record, or on anybody's file of runs."""
