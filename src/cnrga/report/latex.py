"""Text, numbers and booktabs tables as LaTeX."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from cnrga.support import numbers
from cnrga.support.names import listing

MISSING = "--"

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathrm{o} pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
REPLACEMENTS = {
    **{character: "\\" + character for character in "_%&$#{}"},
    **{chr(ord("α") + i): f"$\\{name}$" for i, name in enumerate(_GREEK.split())},
    **{
        chr(ord("Α") + i): latin
        for i, latin in enumerate("AB__EZH_IK_MN_O_P__TY_X")
        if latin != "_"
    },
    **{letter: f"$\\{name}$" for letter, name in zip("ΓΔΘΛΞΠΣΦΨΩ", _CAPITALS.split(), strict=True)},
    **{chr(ord("₀") + digit): f"$_{digit}$" for digit in range(10)},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After a table's \\, a bare [ or * would be read as its argument.
    "[": "{[}",
    "*": "{*}",
    "–": "--",
    "—": "---",
    "’": "'",
    "−": "$-$",
    "×": r"$\times$",
    "·": r"$\cdot$",
    "±": r"$\pm$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "→": r"$\to$",
    "²": "$^2$",
    "\N{MICRO SIGN}": r"$\mu$",
}
# pdfLaTeX reads these, and the accented Latin letters, as they are.
READABLE = "ßøØłŁæÆœŒåÅðÐþÞđĐıŋŊ‘“”„‚«»‹›¡¿°§¶©®™€£¥¢¹³¼½¾÷…†‡•‰"


def escape(text: object) -> str:
    """Any text, typeset as it reads. A character that pdfLaTeX lacks shows as its code point."""
    composed = unicodedata.normalize("NFC", str(text))  # macOS may give an accent as its own mark.
    return "".join(map(_character, " ".join(composed.split())))


def _character(character: str) -> str:
    if character in REPLACEMENTS:
        return REPLACEMENTS[character]
    accented = "À" <= character <= "ž" and unicodedata.normalize("NFD", character) != character
    if " " <= character <= "~" or accented or character in READABLE:
        return character
    return f"{{[}}U+{ord(character):04X}]"


def function(name: str) -> str:
    """f9 as $f_9$; a user's name as text."""
    return f"$f_{{{name[1:]}}}$" if re.fullmatch(r"f\d+", name) else escape(name)


def functions(names: Iterable[str]) -> str:
    return listing(map(function, names))


def number(value: float, digits: int = 3, compact: bool = False) -> str:
    """`digits` significant digits; a power of ten, or 1.2e7 if `compact`, when large or small."""
    if math.isnan(value):
        return MISSING
    if math.isinf(value):
        return r"\ensuremath{\infty}" if value > 0 else r"\ensuremath{-\infty}"
    if value == 0:
        return "0"
    mantissa, _, exponent = numbers.significant(value, digits).partition("e")
    if not exponent:
        return _signs(mantissa)
    if compact:
        return rf"\ensuremath{{{mantissa}\mathrm{{e}}{{{exponent}}}}}"
    return rf"\ensuremath{{{mantissa}\times10^{{{exponent}}}}}"


def fixed(value: float, decimals: int = 0) -> str:
    return _signs(numbers.fixed(value, decimals)) if math.isfinite(value) else number(value)


def _signs(digits: str) -> str:
    return digits.replace(",", "{,}").replace("-", r"\ensuremath{-}")


def percent(share: float, decimals: int = 0) -> str:
    return MISSING if math.isnan(share) else fixed(100 * share, decimals) + r"\%"


def pvalue(p: float) -> str:
    return r"\ensuremath{{<}0.001}" if p < 0.001 else fixed(p, 3)


def bold(tex: str, when: object = True) -> str:
    return rf"\best{{{tex}}}" if when else tex


def study(name: str) -> str:
    return rf"\study{{{escape(name)}}}"


def mean(value: float, sd: float) -> str:
    """To the precision that its deviation supports."""
    return number(value, numbers.mean_digits(value, sd, most=6), compact=True)


def as_printed(digits: str) -> str:
    return digits.replace("-", r"\ensuremath{-}").replace("<", r"\ensuremath{<}")


def heading(tex: str, columns: int) -> list["Row"]:
    """Lines that begin a group of rows."""
    return [r"\addlinespace", span(rf"\emph{{{tex}}}", columns, "@{}l") + r" \\*"]


def span(tex: str, columns: int, align: str = "c") -> str:
    return rf"\multicolumn{{{columns}}}{{{align}}}{{{tex}}}"


Row = Sequence[str] | str  # A table's row: its cells, or a line of LaTeX such as \midrule.


def grouped(
    before: Sequence[str], groups: Mapping[str, Sequence[str]], after: Sequence[str] = ()
) -> list[Row]:
    """A head of two rows: each group's title, with a rule, above the heads of its columns."""
    titles, rules, heads, last = [""] * len(before), "", [*before], len(before)
    for title, own in groups.items():
        spans = (re.match(r"\\multicolumn{(\d+)}", head) for head in own)
        width = sum(int(found[1]) if found else 1 for found in spans)
        titles.append(span(title, width))
        if width > 1:
            rules += rf"\cmidrule(lr){{{last + 1}-{last + width}}}"
        heads += own
        last += width
    return [[*titles, *[""] * len(after)], rules, [*heads, *after]]


def tabular(columns: str, head: Sequence[Row], rows: Iterable[Row]) -> str:
    """A booktabs table. `head` is a list of rows, like `rows`."""
    lines = [rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}", r"\toprule", *_lines(head), r"\midrule"]
    return "\n".join([*lines, *_lines(rows), r"\bottomrule", r"\end{tabular}%"])


def longtable(columns: str, head: Sequence[Row], rows: Iterable[Row], label: str) -> str:
    r"""A table that may break across pages. The article's `\longtableof` sets `\legend`."""
    top = [r"\toprule", *_lines(head), r"\midrule"]
    begin = rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}"
    first_head = [rf"\caption{{\legend}}\label{{{label}}}\\", *top, r"\endfirsthead"]
    later_heads = [r"\caption[]{continued}\\", *top, r"\endhead"]
    body = [r"\bottomrule", r"\endfoot", *_lines(rows)]
    return "\n".join([begin, *first_head, *later_heads, *body, r"\end{longtable}"])


def _lines(rows: Iterable[Row]) -> list[str]:
    return [row if isinstance(row, str) else " & ".join(row) + r" \\" for row in rows]
