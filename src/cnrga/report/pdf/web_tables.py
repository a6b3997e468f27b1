"""Our LaTeX tables as web pages, for `snakemake --report`."""

import re
from collections.abc import Iterator
from html import escape

from cnrga.report.pdf.latex import REPLACEMENTS

_STYLE = (
    "body{font:14px sans-serif}table{border-collapse:collapse}"
    "td,th{padding:.25em .6em;border-bottom:1px solid #ddd}th{border-color:#222}"
)
_TOKEN = re.compile(r"\\[a-zA-Z]+ ?|\\.|--|.", re.S)
# The first of two signs with one command wins, and a Greek capital in Latin type stays Latin.
_SIGNS = [pair for pair in reversed(REPLACEMENTS.items()) if not pair[1].isalpha()]
_BARE = {re.sub(r"^\$|(?<!\\)\$$|{}$", "", tex): text for text, tex in _SIGNS}
_TEXT = _BARE | {
    "-": "-",
    r"\approx": "≈",
    r"\checkmark": "✓",
    r"\dag": "†",
    r"\dagger": "†",
    r"\infty": "∞",
    r"\rpogf": "cNrGA/RP/OGF",
    **dict.fromkeys([r"\newline", r"\quad", r"\qquad", "\\", "~"], " "),
}
_TAGS = {r"\best": "b", r"\emph": "i", "_": "sub", "^": "sup"}
_DROPS_ARGUMENT = {r"\textcolor", r"\cite"}


def page(title: str, tex: str) -> str:
    """A table of `latex.tabular` or `latex.longtable`."""
    head = tex.partition(r"\toprule")[2].partition(r"\midrule")[0]
    body = tex.partition(r"\endfoot" if r"\endfoot" in tex else r"\midrule")[2]
    rows = "\n".join([*_rows(head, "th"), *_rows(body, "td")])
    top = f'<!doctype html>\n<meta charset="utf-8">\n<title>{escape(title)}</title>'
    return f"{top}\n<style>{_STYLE}</style>\n<table>\n{rows}\n</table>\n"


def _rows(tex: str, tag: str) -> Iterator[str]:
    for line in tex.splitlines():
        row, end, _ = line.rpartition(r"\\")
        if end:
            yield f"<tr>{''.join(_cell(cell, tag) for cell in re.split(r'(?<=[ ])&', row))}</tr>"


def _cell(tex: str, tag: str) -> str:
    tokens, span = iter(_TOKEN.findall(tex.strip().removeprefix(r"\multicolumn"))), ""
    if tex.strip().startswith(r"\multicolumn"):
        span = f' colspan="{_argument(tokens)}"'
        _argument(tokens)
    return f"<{tag}{span}>{_group(tokens).strip()}</{tag}>"


def _group(tokens: Iterator[str]) -> str:
    return "".join(_item(token, tokens) for token in iter(lambda: next(tokens, "}"), "}"))


def _argument(tokens: Iterator[str]) -> str:
    return _item(next(tokens, ""), tokens)


def _item(token: str, tokens: Iterator[str]) -> str:
    name = token.rstrip()
    if name == "{":
        return _group(tokens)
    if name in _TAGS:
        return f"<{_TAGS[name]}>{_argument(tokens)}</{_TAGS[name]}>"
    if name in _DROPS_ARGUMENT:
        _argument(tokens)
    only_layout = name == "$" or name.startswith("\\")
    return escape(_TEXT.get(name, "" if only_layout else token))
