"""Read a config file."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def read(file: Path) -> dict[str, Any]:
    try:
        found = yaml.load(file.read_bytes(), _LOADER) or {}
    except yaml.YAMLError as error:
        cause = " ".join(str(error).split())
        raise ValueError(f"{file.name} is not valid YAML in UTF-8 or UTF-16: {cause}") from None
    if not isinstance(found, dict):
        raise ValueError(f"{file.name} must hold keys and values, such as `runs: 30`")
    return found


def require_unique_keys(file: Path) -> None:
    """Of a repeated key, YAML's readers keep the last value without a word."""
    mappings = []
    with suppress(yaml.YAMLError):  # It may be JSON, or else its reader says what is wrong.
        mappings.append(yaml.compose(file.read_bytes(), _LOADER))
    for node in mappings:
        seen = set()
        for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
            if (name := str(key.value)) in seen and name != "<<":
                line = key.start_mark.line + 1
                raise ValueError(f"{file.name}, line {line}: the key `{name}` is repeated")
            seen.add(name)
            if value not in mappings:  # An alias may lead back.
                mappings.append(value)
