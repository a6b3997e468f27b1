"""The printed means, each over 100 runs, with their digits as printed.

results_2010.csv has Tables 3 and 4 of Chow and Yuen (2010) and two means from its text; our copy
lacks Tables 1 and 2. baselines_2011.csv has f1-f7 for the five baselines from the same authors'
paper of 2011, read from an OCR copy. They probably equal Table 2, but are never shown as it.
baselines_2011_d30.csv has that paper's means at D = 30, and baselines_2011_further.csv those on
f20-f34. These test the readings, and choose none. The last file lacks CMA-ES and ODE on f26, whose
means look swapped: ODE's is the optimum, with a deviation in the thousands.
"""

from decimal import Decimal
from importlib.resources import files

import pandas as pd

RUNS = 100
FUNCTIONS = tuple(f"f{number}" for number in range(1, 20))
FURTHER_FUNCTIONS = tuple(f"f{number}" for number in range(20, 35))
PLANAR = FUNCTIONS[10:14]
HELD_OUT_DIMENSION = 30
NAMES = {
    "rp-ogf": "cNrGA/RP/OGF",
    "cnrga": "cNrGA",
    "cma-es": "CMA-ES",
    "de": "DE",
    "ode": "ODE",
    "dpso": "DPSO",
    "sepso": "SEPSO",
}
"""The paper's seven algorithms: our id and its name, in the order of its tables."""

PROPOSED, ORIGINAL, CMA_ES = "rp-ogf", "cnrga", "cma-es"
GAS = (PROPOSED, ORIGINAL)
BASELINES = tuple(name for name in NAMES if name not in GAS)
SWARMS = ("dpso", "sepso")
TABLES = {2: FUNCTIONS[:7], 3: FUNCTIONS[7:14], 4: FUNCTIONS[14:]}
"""The functions in each of the paper's tables of results."""


def printed() -> pd.DataFrame:
    """One row for each printed mean: the 86 of 2010, then the 35 of 2011.

    Columns: function, algorithm (our id), year, mean, sd (NaN if none is printed), unit (one unit
    of the mean's last digit), sd_unit, mean_text, sd_text, confidence (text, such as "99.95" or
    "<50"; empty if none is printed), bold, source.
    """
    return _parsed(_read("results_2010.csv", 2010), _read("baselines_2011.csv", 2011))


def printed_held_out() -> pd.DataFrame:
    """The 75 means of the baselines at D = 30, with the columns of `printed`."""
    return _parsed(_read("baselines_2011_d30.csv", 2011).assign(confidence_percent="", bold=""))


def printed_further() -> pd.DataFrame:
    """The 67 means on f20-f34 that can be scored, with the columns of `printed`.

    On f31 all errors are alike, as no mean reaches a thousandth of the optimum. CMA-ES seems to
    have run on the other f25 that the article's appendix prints.
    """
    rows = _parsed(_read("baselines_2011_further.csv", 2011).assign(confidence_percent="", bold=""))
    other_f25 = (rows["function"] == "f25") & (rows["algorithm"] == CMA_ES)
    return rows[(rows["function"] != "f31") & ~other_f25].reset_index(drop=True)


def _parsed(*parts: pd.DataFrame) -> pd.DataFrame:
    text = pd.concat(parts, ignore_index=True).fillna("")
    return pd.DataFrame(
        {
            "function": text["function"],
            "algorithm": text["algorithm"].map({name: id_ for id_, name in NAMES.items()}),
            "year": text["year"],
            "mean": [float(mean) for mean in text["mean"]],
            "sd": [float(sd or "nan") for sd in text["sd"]],
            "unit": [last_unit(mean) for mean in text["mean"]],
            "sd_unit": [last_unit(sd or "1") for sd in text["sd"]],
            "mean_text": text["mean"],
            "sd_text": text["sd"],
            "confidence": text["confidence_percent"],
            "bold": text["bold"] == "1",
            "source": text["source"],
        }
    )


def last_unit(digits: str) -> float:
    """One unit of the last digit: 0.001 for "-7187.400"."""
    return float(f"1e{Decimal(digits).as_tuple().exponent}")


def _read(name: str, year: int) -> pd.DataFrame:
    with files("cnrga.published").joinpath(name).open("rb") as file:
        return pd.read_csv(file, dtype=str, keep_default_na=False).assign(year=year)
