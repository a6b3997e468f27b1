"""Names as people type them, and a refusal that lists the choices."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches


def named(
    text: str, choices: Iterable[str], what: str, aliases: Mapping[str, str] | None = None
) -> str:
    """The choice that `text` means, whatever its case and punctuation. 9 and F09 mean f9."""
    choices = list(choices)
    if text in choices:
        return text
    for spellings in (dict(zip(choices, choices, strict=True)), aliases or {}):
        meant = {name for each, name in spellings.items() if _squeezed(each) == _squeezed(text)}
        if len(meant) == 1:
            return meant.pop()
    raise _unknown(text, choices, what)


def require(names: Iterable[str], choices: Iterable[str], what: str) -> None:
    """For names that must be exact, such as a function's keywords."""
    choices = list(choices)
    for name in names:
        if name not in choices:
            raise _unknown(name, choices, what)


def listing(items: Iterable[str]) -> str:
    """a, b and c."""
    *most, last = list(items) or ["none"]
    return f"{', '.join(most)} and {last}" if most else last


def _squeezed(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).lower()
    plain = re.sub(r"(?<=.)[\s/_\-‐–—−]", "", plain.strip())
    return re.sub(r"^(f|bbob|)0*(\d+)$", lambda found: (found[1] or "f") + found[2], plain)


def _unknown(name: object, choices: list[str], what: str) -> ValueError:
    text = str(name)[:60]
    message = f"unknown {what}: {text!r}. Choose from {', '.join(choices) or 'none'}"
    near = get_close_matches(text.lower(), choices, n=1)
    return ValueError(f"{message}. Did you mean {near[0]!r}?" if near else message)
