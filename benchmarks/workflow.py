"""What the workflow adds to the runs, and how it scales."""

import heapq
import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from benchmarks.table import Row, markdown
from benchmarks.timing import Time, snakemake
from cnrga.record.reader import Record
from cnrga.report import topics
from cnrga.study import kernels

TOPICS = topics.ALWAYS | topics.ARTICLE
CORES = (2, 16, 64, 256)
# The ablation's eight variants on two functions, at the paper's budget: 8 jobs of 30 runs.
MODEST = {
    "name": "benchmark",
    "preset": "quick",
    "functions": ["f1", "f7"],
    "presets": {"quick": {"runs": 15, "runs_per_job": 90}},
}
QUESTION = "ablation_summary"
MODEST_RECORD = f"results/quick-benchmark/questions/{QUESTION}"


@dataclass
class Bill:
    """Times in seconds."""

    preset: str
    jobs: pd.DataFrame  # Those of the record.
    one_core: float  # The wall times of the modest build.
    two_cores: float
    scheduling: float  # The CPU time of that build outside its jobs,
    modest_jobs: int  # of which it has so many.
    rendering: float
    typesetting: float

    def rows(self) -> Iterator[Row]:
        work = self.jobs["seconds"].sum()
        parts = {
            "start-up": self.jobs["total_seconds"].sum() - work,
            # Too high, as Snakemake's own start is counted again for every few jobs.
            "scheduling": self.scheduling * len(self.jobs) / self.modest_jobs,
            "rendering": self.rendering + self.typesetting,
        }
        share = sum(parts.values()) / work
        items = ", ".join(f"{name} {seconds:,.0f} s" for name, seconds in parts.items())
        yield Row(
            f"the workflow's overhead in the {self.preset} preset",
            f"{share:.1%} of {work:,.0f} s in runs ({items})",
        )
        gain = self.one_core / self.two_cores
        measured = f"{gain:.2f} times faster ({self.one_core:.1f} s, {self.two_cores:.1f} s)"
        yield Row("two cores against one", measured)

    def scaling(self) -> str:
        """The estimated wall time of the record's build on more cores."""
        alone = self.jobs["kind"] == "timings"
        shared = self.jobs[~alone].set_index("job")["total_seconds"]
        serial = self.jobs["total_seconds"][alone].sum() + self.scheduling + self.typesetting

        def total(cores: int) -> float:
            return float(
                makespan(shared, cores) + self.rendering / min(cores, len(TOPICS)) + serial
            )

        def limit(cores: int) -> str:
            busy = shared.sum() / cores > shared.max()
            return "the cores" if busy else f"the longest job, {shared.max():.0f} s"

        total_share = self.jobs["total_seconds"].sum() / shared.max()
        rows = [
            [str(n), f"{total(n) / 60:.1f} min", f"{total(1) / total(n):.1f}", limit(n)]
            for n in CORES
        ]
        return (
            f"{markdown(['cores', 'estimate', 'against one core', 'limited by'], rows)}\n\n"
            f"The {self.preset} preset has {len(self.jobs)} jobs. The longest is "
            f"`{shared.idxmax()}`, with 1/{total_share:.0f} of the CPU "
            "time. Starting, the timings, rendering and typesetting "
            f"always add {serial + self.rendering / len(TOPICS):.0f} s."
        )


def makespan(seconds: Iterable[float], cores: int) -> float:
    """When the last job ends, if each in turn goes to the first free core."""
    free = [0.0] * cores
    for job in seconds:
        heapq.heapreplace(free, free[0] + job)
    return max(free)


def measure(record: Record) -> Bill:
    kernels.main()  # Or the first build would pay for the compilation.
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        one, two = (_build(scratch / str(cores), cores) for cores in (1, 2))
        jobs = Record(scratch / "1" / MODEST_RECORD).table("jobs")
        shutil.copytree(record.folder, scratch / "record")
        whole = snakemake(scratch, "report_from_record", "--cores", 1).cpu
        (scratch / "results/from-record/report.pdf").unlink()
        typesetting = snakemake(scratch, "report_from_record", "--cores", 1).cpu
    rendering = whole - typesetting
    scheduling = one.cpu - jobs["total_seconds"].sum()
    times = one.wall, two.wall, scheduling, len(jobs), rendering, typesetting
    return Bill(record.preset, record.table("jobs"), *times)


def _build(folder: Path, cores: int) -> Time:
    folder.mkdir()
    (folder / "modest.json").write_text(json.dumps(MODEST))
    target = f"{MODEST_RECORD}/provenance.json"
    return snakemake(folder, target, "--configfile", "modest.json", "--cores", cores)
