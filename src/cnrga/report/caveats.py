"""What a reader of an answer's numbers alone would get wrong."""

import pandas as pd

from cnrga.record.reader import Record
from cnrga.report.labels import counted
from cnrga.support.names import listing

RELOCATE = "cnrga.functions.relocate:"
TRANSFORMS = {
    "shifted_anew": "shifted at random, anew in each run",
    "rotated_anew": "rotated at random, anew in each run",
    "shifted_rotated_anew": "shifted and rotated at random, anew in each run",
}


def caveats(record: Record) -> list[str]:
    plans, sentences = record.config["studies"], []
    transforms = {name: plans.get(name, {}).get("transform") for name in record.cells["study"]}
    for transform in filter(None, dict.fromkeys(transforms.values())):
        studies = {record.original_of(name) for name in transforms if transforms[name] == transform}
        where = f"In {listing(sorted(studies))}, the" if len({*transforms.values()}) > 1 else "The"
        how = TRANSFORMS.get(transform.removeprefix(RELOCATE), f"changed by {transform}")
        sentences.append(f"{where} functions are {how}.")
    return sentences + repeated_runs(record)


def repeated_runs(record: Record) -> list[str]:
    """A sentence for each algorithm that has some."""
    cells = record.cells[record.cells["repeated_runs"] != ""]
    return [
        f"On {some_functions(own)}, runs of {label} are identical in every point, and so "
        "count as one run. It may be deterministic, or use its own seed in place of `rng`."
        for label, own in cells.groupby("algorithm_label", sort=False)
    ]


def some_functions(cells: pd.DataFrame) -> str:
    names = cells["function"].unique()
    return listing(names) if len(names) <= 3 else counted(len(names), "function")
