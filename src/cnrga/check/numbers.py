"""A column of numbers, with a decimal point or a decimal comma. Nothing is guessed."""

import math
import re
from collections.abc import Sequence

_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_SIGNS |= {0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)}  # Full-width forms.
_THOUSANDS = {".": ", '", ",": ". '"}
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}([{groups}])\d{{3}}(?:\1\d{{3}})*(?!e))(?:[{mark}]\d*)?"
        rf"|[{mark}]\d+)(?:e[+-]?\d+)?",
        re.ASCII,
    )
    for mark, groups in _THOUSANDS.items()
}
_TO_PYTHON = {mark: str.maketrans(mark, ".", groups) for mark, groups in _THOUSANDS.items()}


def read_numbers(cells: Sequence[tuple[int, str]], separator: str) -> list[float]:
    """The values of (line, text) cells.

    1,234 and 1.234 can each be read in two ways. The other cells decide, or else the separator,
    if the cell has the decimal mark that goes with it.
    """
    readings = [_readings(line, text) for line, text in cells]
    marks = {mark for reading in readings if len(reading) == 1 for mark in reading}
    usual = "," if separator == ";" else "."
    values = []
    for (line, text), reading in zip(cells, readings, strict=True):
        if len(set(reading.values())) == 1:
            values.append(next(iter(reading.values())))
        elif len(marks) == 1:
            values.append(reading[min(marks)])
        elif usual in text:
            values.append(reading[usual])
        else:
            small, large = sorted(reading.values(), key=abs)
            raise ValueError(
                f"line {line}: {text!r} is ambiguous, {small:g} or {large:.0f}; "
                "write it with a fourth decimal, or without a thousands separator"
            )
    return values


def _readings(line: int, text: str) -> dict[str, float]:
    """The value under each decimal mark that gives one."""
    plain = text.translate(_SIGNS).lower()
    found = {
        mark: float(plain.translate(_TO_PYTHON[mark]))
        for mark, form in _FORMS.items()
        if form.fullmatch(plain)
    }
    if not found or not all(map(math.isfinite, found.values())):
        cause = f"{text[:40]!r} is not a finite number" if text else "is empty"
        raise ValueError(f"line {line}: best {cause}")
    return found
