"""Read a table as people save it: in any usual encoding, with any separator and decimal mark."""

import csv
import io
import math
import re
import sys
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import charset_normalizer

MAX_BYTES = 100_000_000
MAX_TITLE_LINES = 1000
SEPARATORS = ",;\t| "

# Names and numbers are ASCII in every code page, so one of them stands for all.
_NARROW, _WIDE = ["utf_8", "cp1252", "latin_1"], ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a ZIP archive",
    b"\xd0\xcf\x11\xe0": "a workbook",
    b"\x1f\x8b": "compressed",
}
# Byte-order marks (also those inside joined files), zero-width spaces and DOS's end of file.
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))
_MARKDOWN_RULE = re.compile(r":?-+:?|")
_NUMERIC = re.compile(r"[-+.,\deE]*\d")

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


class Sheet:
    """The rows below the first line that has all `required` columns, in any letter case."""

    def __init__(self, text: str, required: Collection[str], optional: Collection[str]) -> None:
        """`optional` names the other columns that may not come twice."""
        self.required, self.wanted = set(required), [*required, *optional]
        self.lines = io.StringIO(text.translate(_INVISIBLE), newline=None).readlines()
        self.start, self.separator = self._find_header()
        self.headings: set[str] = set()  # Of all joined files, once read.
        self.comments: list[int] = []  # The numbers of such lines below the header, once read.

    def title(self) -> dict[int, list[str]]:
        """The cells of each line above the header, by its number."""
        above = enumerate(self.lines[: self.start], 1)
        return {number: _cells(line, self.separator) for number, line in above}

    def rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row's line number, and its cells by heading. A new header starts a joined file."""
        columns: dict[str, int] = {}
        width, short, ends_in_number = 0, "", False
        for line, raw in self._records():
            cells = _trimmed(raw)
            if self.separator == " " and cells[:1] in (["#"], ["%"]) and self._is_header(cells):
                cells = cells[1:]
            if all(_MARKDOWN_RULE.fullmatch(cell) for cell in cells) and any(cells):
                continue
            mismatch = f"line {line} has {len(cells)} cells, but the header has {width}"
            if self._is_header(cells):
                columns, width = self._columns(line, cells), len(cells)
                self.headings |= columns.keys()
            elif len(cells) > width:
                raise ValueError(
                    f"{mismatch}; a cell that holds {self.separator!r} needs quotes, and a first "
                    "column of row names needs a header (in R, write with row.names=FALSE)"
                )
            elif cells:
                short = short or (mismatch if len(raw) < width else "")
                cells += [""] * (width - len(cells))
                ends_in_number |= bool(_NUMERIC.fullmatch(cells[-1]))
                yield line, {name: cells[place] for name, place in columns.items()}
        # People leave off a last column of remarks. Without a last number, cells may have slipped.
        if short and ends_in_number:
            raise ValueError(short)

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        """Each with the number of its first line. A quoted cell may go on over further lines."""
        csv.field_size_limit(MAX_BYTES)
        numbered = enumerate(self.lines[self.start :], self.start + 1)
        has_plain_rows = any(self._plain_lines_below(self.start))
        for number, line in numbered:
            is_remark = is_comment(line) and not self._is_header(_cells(line, self.separator))
            if is_remark and has_plain_rows:
                self.comments.append(number)
                continue
            source = chain([line], (following for _, following in numbered))
            reader = csv.reader(source, delimiter=self.separator, skipinitialspace=True)
            try:
                raw = next(reader)
                if reader.line_num > 1:  # A stray quote would take the next rows for its cell.
                    spanned = self.lines[number - 1 : number - 1 + reader.line_num]
                    next(csv.reader(spanned, reader.dialect, strict=True))
            except csv.Error:
                raise ValueError(f"line {number}: a quote is not closed") from None
            yield number, raw

    def _plain_lines_below(self, index: int) -> Iterator[str]:
        return (line for line in self.lines[index + 1 :] if line.strip() and not is_comment(line))

    def _is_header(self, cells: list[str]) -> bool:
        return self.required.issubset(map(_heading, cells))

    def _columns(self, line: int, cells: list[str]) -> dict[str, int]:
        names = list(map(_heading, cells))
        if repeated := [name for name in self.wanted if names.count(name) > 1]:
            raise ValueError(f"line {line}: the column {repeated[0]!r} appears more than once")
        return {name or f"column {at + 1}": at for at, name in enumerate(names)}

    def _find_header(self) -> tuple[int, str]:
        nearest: tuple[int, set[str]] = 0, set()
        for index, line in enumerate(self.lines[:MAX_TITLE_LINES]):
            if not any(name in line.lower() for name in self.required):
                continue
            for separator in SEPARATORS:
                cells = _cells(line, separator)
                # Split at its spaces, a title may well name the columns too.
                if separator == " " and any(other in line for other in SEPARATORS[:-1]):
                    continue
                found = self.required.intersection(map(_heading, cells))
                if found == self.required and self._fits(index, separator, len(cells)):
                    return index, separator
                if len(found) > len(nearest[1]) and found != self.required:
                    nearest = index, found
        needs = f"the header needs the columns {', '.join(self.wanted[: len(self.required)])}"
        if nearest[1]:
            lacking = " and ".join(map(repr, sorted(self.required - nearest[1])))
            raise ValueError(f"line {nearest[0] + 1} lacks {lacking}: {needs}")
        raise ValueError(f"no header found from line 1 on: {needs}")

    def _fits(self, index: int, separator: str, width: int) -> bool:
        """Spaces separate only if the next row is as wide as the header, or has a row name too."""
        following = next(self._plain_lines_below(index), "")
        width -= self.lines[index].split()[0] in ("#", "%")
        return separator != " " or len(_cells(following, separator)) - width in (0, 1)


def read_text(path: Path) -> str:
    """The text of a file, or of standard input if the path is `-`."""
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
    except IsADirectoryError:
        raise ValueError("it is a folder; give a record's folder with --record") from None
    except OSError as error:
        raise ValueError(f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise ValueError(f"the file exceeds the limit of {MAX_BYTES // 10**6} MB")
    return decode(data)


def decode(data: bytes) -> str:
    if not data.strip():
        raise ValueError("the file is empty")
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise ValueError(f"the file is {kind}: save the table as plain CSV")
    encodings = _WIDE if data.count(0) > 20 else _NARROW  # A wide one pads the header's letters.
    guesses = charset_normalizer.from_bytes(data, cp_isolation=encodings, threshold=math.inf)
    if not (texts := [guess for guess in guesses if "\0" not in str(guess)]):
        raise ValueError("the file is no text, or mixes encodings")
    # A table has too few words to rank the guesses by, and no other text is valid UTF-8 by chance.
    return str(max(texts, key=lambda guess: "utf_8" in guess.could_be_from_charset))


def is_comment(text: str) -> bool:
    """A spreadsheet's error, such as #N/A, is none."""
    return bool(re.match(r'\s*"?(#(?!N/A|[A-Z/0]+[!?])|%|//)', text))


def _heading(cell: str) -> str:
    """In lower case, and without the sign that marks a header as a comment, as NumPy's has it."""
    return cell.lower().lstrip("#% ")


def _cells(line: str, separator: str) -> list[str]:
    try:
        return _trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))
    except csv.Error:
        return []


def _trimmed(cells: list[str]) -> list[str]:
    """Without padding, and without the empty cells at the end."""
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def read_numbers(cells: Sequence[tuple[Any, str]], separator: str) -> list[float]:
    """The values of (line, text) cells.

    1,234 and 1.234 can each be read in two ways, and nothing is guessed. The other cells decide, or
    else the separator, if the cell has the decimal mark that goes with it.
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
    if plain.removeprefix("+") in ("inf", "infinity"):  # The run found no finite value.
        return dict.fromkeys(_FORMS, math.inf)
    found = {
        mark: float(plain.translate(_TO_PYTHON[mark]))
        for mark, form in _FORMS.items()
        if form.fullmatch(plain)
    }
    if not found or not all(map(math.isfinite, found.values())):
        cause = f"{text[:40]!r} is not a finite number" if text else "is empty"
        raise ValueError(f"line {line}: best {cause}")
    return found
