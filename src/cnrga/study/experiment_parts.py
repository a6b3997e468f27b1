"""From the config to the parts of every experiment."""

import itertools
from dataclasses import dataclass
from typing import Any

from cnrga.functions import FUNCTIONS, SCALABLE
from cnrga.study.code_digest import digest
from cnrga.study.membership import Config
from cnrga.support.names import require

# Arguments that choose which rows are measured and change none, each with its column in the rows.
EXTENTS = {"runs": "run", "functions": "function", "instances": "instance"}


@dataclass(frozen=True)
class Part:
    """One call of an experiment's `measure`."""

    experiment: str
    each: dict[str, Any]  # The arguments that tell it from the experiment's other parts.
    size: dict[str, Any]  # The other arguments, which the preset sets.
    alone: bool  # It measures times, so no other job may run beside it.
    per_job: dict[str, int]  # How many values of these arguments one job takes.

    @property
    def measure(self) -> str:
        return f"cnrga.experiments.{self.experiment}:measure"

    @property
    def arguments(self) -> dict[str, Any]:
        return self.each | self.size

    @property
    def pieces(self) -> list[dict[str, Any]]:
        """The arguments of the calls whose rows, one after another, are the part's."""
        slices = (
            [self.size[name][at : at + count] for at in range(0, len(self.size[name]), count)]
            for name, count in self.per_job.items()
        )
        chosen = (zip(self.per_job, values, strict=True) for values in itertools.product(*slices))
        return [self.arguments | dict(pairs) for pairs in chosen]

    @property
    def key(self) -> str:
        """Equal for parts that differ only in their runs, functions or instances."""
        fixed = {name: value for name, value in self.size.items() if name not in EXTENTS}
        return digest([self.experiment, self.each, fixed])


def parts(config: Config) -> list[Part]:
    found = []
    for name, experiment in config.get("experiments", {}).items():
        sizes = experiment["sizes"]
        size = dict(sizes.get(config["preset"]) or sizes["quick"])
        # A preset may have fewer values, and so fewer jobs to start.
        each = {key: size.pop(key, values) for key, values in experiment.get("each", {}).items()}
        if "runs" in size:
            size["runs"] = config.get("runs", size["runs"])
        narrowed = [function for function in config.get("functions", []) if function in FUNCTIONS]
        if "function" in each and narrowed:
            # An experiment that sets the dimension has nothing to measure in the plane.
            each["function"] = [f for f in narrowed if f in SCALABLE or "dimensions" not in size]
        if experiment.get("narrows") and "functions" in config:
            known = sizes["full"]["functions"]
            size["functions"] = [function for function in narrowed if function in known]
            if not size["functions"]:
                continue
        per_job = experiment.get("per_job", {}).get(config["preset"], {})
        lists = [argument for argument in size if isinstance(size[argument], list)]
        require(per_job, lists, f"list among the sizes of {name}")
        for values in itertools.product(*each.values()):
            chosen = dict(zip(each, values, strict=True))
            found.append(Part(name, chosen, size, experiment.get("alone", False), per_job))
    return found
