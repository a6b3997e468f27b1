"""What a build with `reuse=true` may take from the record, and on which evidence."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from cnrga.record.lookup import Stock
from cnrga.study.config import Config
from cnrga.study.design import Entry
from cnrga.study.experiment_parts import Part
from cnrga.study.offers import Offer, rows_digest, runs_digest
from cnrga.study.plan import Plan, Task
from cnrga.support.locations import record_folder

SAMPLED_RUNS = 3
SAMPLE, WITNESS = "sample", "witness"


class Reuse:
    """A witness is a build that the record's own code has made on this processor."""

    def __init__(self, seed: int, record: Path, witnesses: Iterable[Path] = ()) -> None:
        self.seed, self.stock = seed, Stock(record)
        self.witnesses = [Stock(folder) for folder in witnesses]
        for witness in self.witnesses:
            if witness.record.config["seed"] != self.stock.record.config["seed"]:
                raise ValueError(f"the witness {witness.record.folder} has another seed")
            if not any(self._vouches(witness, key) for key in witness.origins.of):
                raise ValueError(f"the record's code did not build {witness.record.folder}")

    def offer(self, task: Task, code: str) -> Offer | None:
        if self.seed != self.stock.record.config["seed"]:
            return None
        same_code = code in self.stock.origins.codes_of(task.key)
        return (
            self._cell(task, same_code) if isinstance(task, Entry) else self._part(task, same_code)
        )

    def _cell(self, entry: Entry, same_code: bool) -> Offer | None:
        runs = self.stock.runs(entry.key)
        if not runs or not (entry.side or self.stock.curve(entry.key)):
            return None
        if same_code:
            return Offer(len(runs), None, {})
        # Runs that all end alike, as at the optimum, would pass for another algorithm's too.
        telling = next((n for n, run in enumerate(runs, 1) if run != runs[0]), None)
        if telling is None or (count := max(telling, min(SAMPLED_RUNS, len(runs)))) > entry.runs:
            return None

        def sampled(stock: Stock) -> str | None:
            first = stock.runs(entry.key)[:count]
            return runs_digest(first) if len(first) == count else None

        return Offer(len(runs), count, self._accepted(entry.key, sampled))

    def _part(self, part: Part, same_code: bool) -> Offer | None:
        if not self.stock.rows(part):
            return None
        if same_code:
            return Offer(0, None, {})
        sample = replace(part, size={name: _thinned(name, x) for name, x in part.size.items()})

        def sampled(stock: Stock) -> str | None:
            return rows_digest(rows) if (rows := stock.rows(sample)) else None

        return Offer(0, sample.arguments, self._accepted(part.key, sampled))

    def _accepted(self, key: str, sampled: Callable[[Stock], str | None]) -> dict[str, str]:
        vouching = [(each, WITNESS) for each in self.witnesses if self._vouches(each, key)]
        stocks = [*vouching, (self.stock, SAMPLE)]
        return {found: evidence for stock, evidence in stocks if (found := sampled(stock))}

    def _vouches(self, witness: Stock, key: str) -> bool:
        return bool(witness.origins.codes_of(key) & self.stock.origins.codes_of(key))


def planned(config: Config) -> tuple[Plan, Stock | None]:
    """A build's plan, and the record that it takes from, if it does."""
    if not config.get("reuse"):
        return Plan(config), None
    witnesses = [Path(folder).expanduser() for folder in config.get("witness", [])]
    reuse = Reuse(config["seed"], record_folder(), witnesses)
    return Plan(config, reuse.offer), reuse.stock


def _thinned(name: str, value: object) -> object:
    """An experiment's sample is its first run or instance, on every fifth function."""
    if isinstance(value, list):
        return {"instances": value[:1], "functions": value[::5]}.get(name, value)
    return 1 if name == "runs" else value
