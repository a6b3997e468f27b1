"""The figures that Chow and Yuen (2010) state in their text (sections IV and V)."""

WINS = 19  # Functions on which cNrGA/RP/OGF beats cNrGA.
WINS_BY_CONFIDENCE = {99.95: 17, 95.0: 2, 75.0: 1}
FACTOR = 100  # It does so by this factor or more on some functions, with these as examples.
FACTOR_EXAMPLES = ("f1", "f18")

PROPOSED_PLACES = {"first": 7, "second": 3, "in the top three": 16}
PROPOSED_WORST_RANK = 5
CMA_ES_PLACES = {"first": 10, "in the top three": 11, "sixth": 2, "last": 1}
MEAN_RANK = 2.263  # That of cNrGA/RP/OGF in the conclusion.
MEAN_RANK_IN_RESULTS = 2.236  # The same, in the section on results.
