"""What a build shows: its progress, any failure, and its result. The log file has the rest.

Snakemake finds a logger by the name of its package. The workflow speaks to this one through three
fields of a log record: `costs` (the expected time of each output), `stopping` and `result`.
"""

import sys
import time
from contextlib import suppress
from logging import ERROR, WARNING, LogRecord
from pathlib import Path
from typing import Any, TextIO

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from tqdm import tqdm

from cnrga.launch import DONE

BAR = "{percentage:3.0f}% |{bar}| {elapsed} so far, {remaining} left"
LINE = "{percentage:3.0f}% done after {elapsed}, about {remaining} left"
LINES = 10  # Without a terminal: at most so many, and none within SILENCE seconds of the last.
SILENCE = 10
LOG_LINES, CRASH_LINES = 20, 7
# How Snakemake begins the messages that only repeat that a job has failed, or that do no harm.
ECHOES = (
    *("RuleException", "WorkflowError:\nAt least one job", "Exiting because a job"),
    *("Job failed, going on", "Shutting down", "At least one job did not"),
    "Warning: the following output files",  # Another build has just computed them.
    "Cannot restore",  # An output that a failed job never wrote.
)


class LogHandler(LogHandlerBase):
    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        settings: Any = self.common_settings
        self._shows_all = settings.verbose or settings.dryrun or settings.printshellcmds
        self._stream = sys.stdout if settings.stdout else sys.stderr
        self._held: list[str] | None = []  # Shown in the end if no build begins, as for --lint.
        self._progress = Progress({})
        self._causes: set[str] = set()
        self._is_stopping = False

    def filter(self, record: LogRecord) -> bool:
        """Not even --quiet hides a failure or the result."""
        is_ours = not vars(record).keys().isdisjoint(["costs", "stopping", "result"])
        return is_ours or record.levelno >= ERROR or bool(super().filter(record))

    def emit(self, record: LogRecord) -> None:
        facts, event = vars(record), getattr(record, "event", None)
        if "result" in facts:
            self._progress.close()
            self._held = None
            self._say(record.getMessage(), sys.stdout)
        elif self._shows_all:
            self._say(self.format(record))
        elif "costs" in facts:
            self._held, self._progress = None, Progress(facts["costs"])
        elif event == LogEvent.JOB_INFO:
            self._progress.start(facts["jobid"], facts["output"])
        elif event == LogEvent.JOB_FINISHED:
            self._progress.finish(facts["job_id"])
        elif self._is_stopping:
            pass  # The jobs fail because they were killed.
        elif event == LogEvent.JOB_ERROR:
            self._explain(record)
        elif event == LogEvent.GROUP_ERROR:
            for log in map(Path, facts["aux_logs"]):  # It ends with a time limit, for example.
                self._say(
                    f"A group of jobs failed. Its log {log} ends: {''.join(_lines(log)[-1:])}"
                )
        elif record.levelno >= WARNING and not record.getMessage().startswith(ECHOES):
            self._is_stopping = "stopping" in facts
            self._say(self.format(record))
        elif self._held is not None:
            self._held.append(self.format(record))

    def close(self) -> None:
        self._progress.close()
        held, self._held = self._held or [], None
        for text in held:
            self._say(text)
        super().close()

    def _explain(self, record: LogRecord) -> None:
        """The end of the job's log. In a failed group, Snakemake also blames the other members."""
        facts = vars(record)
        own, *of_cluster = [Path(log) for log in facts["log"]] or [Path()]
        lines = _lines(own)
        if facts["rule_msg"]:  # Such as a cluster's time limit.
            self._say_once(" ".join(map(str, [facts["rule_msg"], *of_cluster])))
        if lines and lines[-1] != DONE:
            cause = _cause(lines)
            self._say_once(cause, f"\nA job failed:\n{cause}\nIts log is {own}.\n")
        elif not facts["indent"]:
            self._say_once(f"The rule {facts['rule_name']} failed: see .snakemake/log/.")

    def _say_once(self, cause: str, text: str = "") -> None:
        if cause not in self._causes:
            self._causes.add(cause)
            self._say(text or cause)

    def _say(self, text: str | None, stream: TextIO | None = None) -> None:
        if text:
            with suppress(BrokenPipeError):  # The reader, such as `head`, has had enough.
                tqdm.write(text, stream or self._stream)
                (stream or self._stream).flush()


def _cause(lines: list[str]) -> str:
    """Our message. After a crash, what was running and the innermost calls. Otherwise the end."""
    starts = [at for at, line in enumerate(lines) if line.startswith(("cnrga: ", "Running "))]
    *own, ending = lines[starts[-1] :] if starts else lines[-LOG_LINES:]
    if own and own[0].startswith("Running "):
        own = own[:CRASH_LINES]
    return "\n".join([*own, ending]).removesuffix("\nFailed.")


def _lines(log: Path) -> list[str]:
    return log.read_text(errors="replace").splitlines() if log.is_file() else []


class Progress:
    """A bar on a terminal, and elsewhere a line now and then."""

    def __init__(self, costs: dict[str, float]) -> None:
        self._costs, self._total = costs, sum(costs.values())
        self._running: dict[int, float] = {}
        self._done = self._said = 0.0
        self._began = self._said_at = time.monotonic()
        hidden = not (costs and sys.stderr.isatty())
        self._bar = tqdm(
            total=self._total, bar_format=BAR, disable=hidden, leave=False, smoothing=0
        )

    def start(self, job: int, outputs: list[str]) -> None:
        files = (output.partition(" (")[0] for output in outputs)  # Such as "a.csv (update)".
        self._running[job] = sum(self._costs.get(file, 0) for file in files)

    def finish(self, job: int) -> None:
        cost, now = self._running.pop(job, 0), time.monotonic()
        self._done += cost
        self._bar.update(cost)
        is_due = self._done - self._said > self._total / LINES and now > self._said_at + SILENCE
        if is_due and self._done < self._total and not sys.stderr.isatty():
            self._said, self._said_at = self._done, now
            line = tqdm.format_meter(self._done, self._total, now - self._began, bar_format=LINE)
            print(line, file=sys.stderr, flush=True)

    def close(self) -> None:
        self._bar.close()
