"""The command that an answer names, so that somebody else can make it again.

It reaches the jobs through the environment. As a parameter of their rules, another spelling of the
same config would outdate an answer.
"""

import json
import os
import shlex
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from pathlib import Path

_VARIABLE = "CNRGA_COMMAND"


def remember(program: str, files: Iterable[str | Path], options: Mapping[str, object]) -> None:
    """The outermost command counts: `cnrga reproduce` starts Snakemake, which may start itself."""
    paths = [os.path.relpath(file) for file in files]
    pairs = [
        f"{key}={value if isinstance(value, str) else json.dumps(value, default=str)}"
        for key, value in options.items()
    ]
    words = [*(["--configfile", *paths] if paths else []), *(["--config", *pairs] if pairs else [])]
    os.environ.setdefault(_VARIABLE, json.dumps([program, shlex.join(words)]))


def made_by(target: str) -> str:
    """Empty outside a workflow."""
    if _VARIABLE not in os.environ:
        return ""
    program, options = json.loads(os.environ[_VARIABLE])
    return f"Made by cnrga {version('cnrga')}, with:\n{program} {target} {options}".rstrip()
