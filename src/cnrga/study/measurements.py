"""The experiments that are no studies, such as the cost of the tree: one job for each function."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from cnrga.functions import FUNCTIONS, SCALABLE
from cnrga.study.code_digest import Code, code_of_runs, digest
from cnrga.study.design import Config
from cnrga.study.store import LAYOUT, MEASUREMENTS

# The module of cnrga.experiments that has each experiment's function.
EXPERIMENTS = {
    **dict.fromkeys(["order", "mechanism", "cost", "timings", "landscape"], "regions"),
    **dict.fromkeys(["repeats", "replay"], "archive"),
    **dict.fromkeys(["trap_bounds", "trapped_population"], "trap"),
}


@dataclass(frozen=True)
class Measurement:
    """One call of an experiment's function."""

    experiment: str
    arguments: dict[str, Any]
    seed: int
    cost: float  # Its time, in runs of DE. It only weights the progress bar.

    @property
    def callable(self) -> str:
        return f"cnrga.experiments.{EXPERIMENTS[self.experiment]}:{self.experiment}"

    @property
    def key(self) -> str:
        """Equal for those that differ only in their number of runs."""
        return digest([self.experiment, self.arguments | {"runs": None}])

    @cached_property
    def code(self) -> Code:
        return code_of_runs([self.callable])

    @property
    def settings(self) -> dict[str, Any]:
        """What `cnrga.study.job` is given."""
        code = {"code": self.code.name, "callables": [self.callable], "data": []}
        return {"seed": self.seed, "arguments": self.arguments} | code

    @cached_property
    def file(self) -> str:
        name = f"{self.arguments['function']}-{digest([LAYOUT, self.settings])}"
        return f"{MEASUREMENTS}/{self.experiment}/{name}.csv"


def measurements(config: Config) -> list[Measurement]:
    found = []
    for name, experiment in config.get("experiments", {}).items():
        size = dict(experiment["sizes"].get(config["preset"]) or experiment["sizes"]["quick"])
        functions, cost = size.pop("functions"), experiment.get("cost", {}).get(config["preset"], 0)
        if "runs" in size:
            size["runs"] = config.get("runs", size["runs"])
        if experiment.get("narrows") and "functions" in config:
            possible = [*(SCALABLE if "dimensions" in size else FUNCTIONS), *functions]
            functions = [function for function in config["functions"] if function in possible]
        for function in functions:
            found.append(Measurement(name, {"function": function} | size, config["seed"], cost))
    return found
