"""A cache on disk for functions of a source's text, which every process of a build asks about."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from cnrga.support.files import NOTES

FOLDER = (NOTES / "sources").absolute()  # Only a build makes it. Without it, nothing is written.


def remembered(function: Callable[..., Any]) -> Callable[..., Any]:
    """For a function that returns plain data, and depends only on its arguments and its module."""
    module = hashlib.sha256(Path(function.__code__.co_filename).read_bytes()).hexdigest()

    @cache
    def recall(*arguments: bytes | str) -> Any:
        key = repr((module, function.__name__, arguments))
        file = FOLDER / hashlib.sha256(key.encode()).hexdigest()
        with suppress(OSError, ValueError):  # A file that was cut short is no JSON.
            return json.loads(file.read_bytes())
        result = function(*arguments)
        with suppress(OSError):
            file.write_text(json.dumps(result))
        return result

    return recall
