"""How numbers and names are written, on the page and in a saved file."""

import csv
import io
import math

from cnrga.functions.problem import Problem
from cnrga.published.results import NAMES
from cnrga.report.html.cells import Cell
from cnrga.report.pdf.latex import mean_digits

NAME_COLUMNS = ("study", "function", "algorithm", "function_label", "algorithm_label")
CSV_HEADER = ",".join([*NAME_COLUMNS, "run", "best"])


def number(value: float, digits: int = 3) -> str:
    """At least that many significant digits, with an exponent only if it is far from 1."""
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞" if value > 0 else "−∞"
    if value and not 1e-4 <= abs(value) < 1e7:
        mantissa, exponent = f"{value:.{min(digits, 3) - 1}e}".split("e")
        return minus(f"{mantissa}e{int(exponent)}")
    decimals = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return minus(f"{value:.{max(decimals, 0)}f}")


def mean(value: float, sd: float) -> str:
    return number(value, mean_digits(value, sd, most=7))


def name_of(algorithm: str) -> str:
    return NAMES.get(algorithm, "uniform sampling")


def minus(text: str) -> str:
    return text.replace("-", "−")


def box(problem: Problem) -> str:
    sides = [minus(f"[{a:g}, {b:g}]") for a, b in zip(problem.lower, problem.upper, strict=True)]
    return f"{sides[0]} in each variable" if len(set(sides)) == 1 else " × ".join(sides)


def csv_names(cell: Cell) -> str:
    """The start of a cell's rows. An apostrophe keeps a spreadsheet from running a label."""
    names = (str(cell.facts[column]) for column in NAME_COLUMNS)
    guarded = ["'" * name.lstrip().startswith(tuple("=+-@")) + name for name in names]
    csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL).writerow(guarded)
    return text.getvalue().removesuffix("\r\n")
