"""The reuse of a cell or an experiment: what a build with `reuse=true` may take from the record.

A result of the same code is taken as it is, any other only if a recomputed sample equals the
record's or a witness's. A witness is a build that the record's code has made on this processor.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from cnrga.record.stored_results import StoredResults
from cnrga.study.config import Config
from cnrga.study.design import Entry
from cnrga.study.experiment_parts import Part
from cnrga.study.plan import Plan, Task
from cnrga.study.reuse_offer import Offer, rows_digest, runs_digest
from cnrga.support.locations import record_folder

SAMPLED_RUNS = 3
SAMPLE, WITNESS = "sample", "witness"


class Reuse:
    def __init__(self, seed: int, record: Path, witnesses: Iterable[Path]) -> None:
        self.seed, self.stored = seed, StoredResults(record)
        self.witnesses = [StoredResults(folder) for folder in witnesses]
        for witness in self.witnesses:
            if witness.record.config["seed"] != self.stored.record.config["seed"]:
                raise ValueError(f"the witness {witness.record.folder} has another seed")
            if not any(self._has_the_records_code(witness, key) for key in witness.origins.of):
                raise ValueError(f"the record's code did not build {witness.record.folder}")

    def offer(self, task: Task, code: str) -> Offer | None:
        """`code` is the digest of the code that would compute the task now."""
        if self.seed != self.stored.record.config["seed"]:
            return None
        same_code = code in self.stored.origins.codes_of(task.key)
        if isinstance(task, Entry):
            return self._offer_cell(task, same_code)
        return self._offer_part(task, same_code)

    def _offer_cell(self, entry: Entry, same_code: bool) -> Offer | None:
        runs = self.stored.runs(entry.key)
        if not runs or not (entry.side or self.stored.curve(entry.key)):
            return None  # Only a side study can do without the convergence curve.
        if same_code:
            return Offer(len(runs), sample=None, accepted={})
        # Runs that all end alike, as at the optimum, would pass for another algorithm's too.
        # So the sample reaches to the first run that differs.
        first_other = next((n for n, run in enumerate(runs, 1) if run != runs[0]), None)
        if first_other is None:
            return None
        count = max(first_other, min(SAMPLED_RUNS, len(runs)))
        if count > entry.runs:
            return None

        def sample_digest(source: StoredResults) -> str | None:
            first = source.runs(entry.key)[:count]
            return runs_digest(first) if len(first) == count else None

        return Offer(len(runs), count, self._accepted(entry.key, sample_digest))

    def _offer_part(self, part: Part, same_code: bool) -> Offer | None:
        if not self.stored.rows(part):
            return None
        if same_code:
            return Offer(0, sample=None, accepted={})
        sample = replace(part, size={name: _thinned(name, x) for name, x in part.size.items()})

        def sample_digest(source: StoredResults) -> str | None:
            return rows_digest(rows) if (rows := source.rows(sample)) else None

        return Offer(0, sample.arguments, self._accepted(part.key, sample_digest))

    def _accepted(self, key: str, sample: Callable[[StoredResults], str | None]) -> dict[str, str]:
        witnesses = [each for each in self.witnesses if self._has_the_records_code(each, key)]
        # The record comes last, so that it is the evidence where a witness agrees with it.
        digests = {sample(each): WITNESS for each in witnesses} | {sample(self.stored): SAMPLE}
        return {digest: evidence for digest, evidence in digests.items() if digest}

    def _has_the_records_code(self, witness: StoredResults, key: str) -> bool:
        return bool(witness.origins.codes_of(key) & self.stored.origins.codes_of(key))


def planned(config: Config) -> tuple[Plan, StoredResults | None]:
    """A build's plan, and with `reuse=true` the record that it takes results from."""
    if not config.get("reuse"):
        return Plan(config), None
    witnesses = [Path(folder).expanduser() for folder in config.get("witness", [])]
    reuse = Reuse(config["seed"], record_folder(), witnesses)
    return Plan(config, reuse.offer), reuse.stored


def _thinned(name: str, value: object) -> object:
    """An experiment's sample is its first run or instance, on every fifth function."""
    if isinstance(value, list):
        return {"instances": value[:1], "functions": value[::5]}.get(name, value)
    return 1 if name == "runs" else value
