"""What a further column of a file of runs means. Only its whole heading tells."""

import re
from enum import Enum
from functools import cache

_SYMBOL = r"\(.*?\)|\[.*?\]"  # As in "Dimension (D)".
_FILLERS = r"no|nr|n|num|number|of|max|maximum|id|idx|index|total|count|used|the|problem|size"


class Meaning(Enum):
    """Each with its usual names, without punctuation and fillers."""

    DIMENSION = r"d|dims?|dimensions?|dimensionality|(decision)?(vars?|variables)"
    BUDGET = r"(eval(uation)?s?|fes?)?budget"
    EVALUATIONS = r"(f|func?|function|fitness|objective)?(eval(uation)?s?|calls)|fes?|fevs?"
    GENERATIONS = r"gens?|generations?|it|iters?|iterations?|epochs?"
    POPULATION = r"pop|population|np|swarm|particles"
    OPTIMUM = r"(known|global|true)?(optimum|optimal)(value)?|(known|global|true)minimum|fopt"
    NAME = r"(function|func|benchmark)?(name|title)|functionlabel|benchmark"
    RUN = r"runs?|trial|rep|repeat|repetition|replicate|replication"
    SEED = r"(random|rng|master)?seed|randomstate"
    SUMMARY = (
        r"(best)?(mean|average|avg|median|worst|stde?v?|stddev|sd|(standard)?deviation|variance)"
        r"(best|fitness|value|error)?"
    )
    LABEL = r"label|stat|statistic|measure|metric|type|row|notes?|remarks?|comments?|column\d+"


@cache
def meaning_of(heading: str) -> Meaning | None:
    words = re.findall(r"[^\W_]+", re.sub(_SYMBOL, "", heading.lower()))
    core = "".join(word for word in words if not re.fullmatch(_FILLERS, word))
    whole = "".join(words)
    if whole in ("step", "steps"):  # With any further word, it is a step's size.
        return Meaning.GENERATIONS
    if whole in ("max", "nruns", "numruns") or (core == "runs" and "of" in words):
        return Meaning.SUMMARY
    if not core:  # Such as "No.", which may count rows, runs or functions.
        return {"problemsize": Meaning.DIMENSION, "problem": Meaning.NAME}.get(whole, Meaning.LABEL)
    for meaning in Meaning:  # The fillers may also be glued on, as in nfev and popsize.
        if re.fullmatch(rf"(n|num|max)?({meaning.value})(id|no|nr|size|count)?", core):
            is_limit = meaning is Meaning.EVALUATIONS and "max" in whole
            return Meaning.BUDGET if is_limit else meaning
    return None
