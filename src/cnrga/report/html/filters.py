"""How numbers and names are written, on the page and in a saved file."""

import csv
import html
import io
import math
import re

from cnrga.functions.problem import Problem
from cnrga.record.layout import CONDITIONS, PLACE
from cnrga.report.html.cells import CellView
from cnrga.support import numbers
from cnrga.support.files import guarded

CELL_COLUMNS = (*PLACE, "function_label", "algorithm_label", *CONDITIONS)


def number(value: float, digits: int = 3) -> str:
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞" if value > 0 else "−∞"
    return minus(numbers.at_least(value, digits))


def mean(value: float, sd: float) -> str:
    if not math.isfinite(value):
        return "not finite"
    return number(value, numbers.mean_digits(value, sd, most=7))


def with_code(text: str) -> str:
    """A note for the terminal as HTML."""
    return re.sub("`([^`]*)`", r"<code>\1</code>", html.escape(text))


def minus(text: str) -> str:
    return text.replace("-", "−")


def box(problem: Problem) -> str:
    sides = [minus(f"[{a:g}, {b:g}]") for a, b in zip(problem.lower, problem.upper, strict=True)]
    return f"{sides[0]} in each variable" if len(set(sides)) == 1 else " × ".join(sides)


def csv_names(cell: CellView) -> str:
    """The start of a cell's rows."""
    names = [guarded(str(cell.facts[column])) for column in CELL_COLUMNS]
    csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL).writerow(names)
    return text.getvalue().removesuffix("\r\n")
