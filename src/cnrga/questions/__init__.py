"""Each built-in question, which is also a target of the workflow: its words and what it needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from cnrga.questions.variants import BOTH, CHANGES, CNRGA, RP_OGF, TREELESS, subsets, variant
from cnrga.terms import ABLATION, FURTHER, PREDICTIONS, STUDIES

ALL = "all"  # In place of a list of algorithms: every one of the study.
Member = tuple[str, str]  # A study, and one of its algorithms.

TERMS = (
    "cNrGA mutates a child within its region of a partition that all evaluated points define. "
    "Re-partitioning draws that partition anew in each generation, and one-gene-flip mutates one "
    "variable in place of all."
)
BUDGET = (
    "These ratios depend on the budget, since a search without re-partitioning stalls: see the "
    "target ablation_trap."
)
ON_REVISITS = "cNrGA mutates only a child that repeats an earlier point."


@dataclass(frozen=True)
class Gains:
    """An answer that consists of gains: by how much each step divides the error."""

    steps: Mapping[str, tuple[Member, Member]]  # By the label of its row: before, and after.
    conclusion: str  # A row's label in braces stands for what that step does.
    about: str  # How to read the rows.
    caveat: str = ""

    @property
    def members(self) -> list[Member]:
        return list(dict.fromkeys(member for pair in self.steps.values() for member in pair))


@dataclass(frozen=True)
class Question:
    asks: str
    answer: str | Gains  # A text names a function of `cnrga.report.topics`.
    studies: Mapping[str, Sequence[str]] = field(default_factory=dict)  # With their algorithms.
    experiments: Sequence[str] = ()
    rests_on: Sequence[str] = ()  # The studies without which there is no answer, if not all.
    resizable: bool = False  # It takes `dimension`, `budget`, BBOB and a user's functions.


def _of_gains(asks: str, gains: Gains) -> Question:
    studies: dict[str, list[str]] = {}
    for study, algorithm in gains.members:
        studies.setdefault(study, []).append(algorithm)
    return Question(asks, gains, studies, resizable=True)


def _with(*switches: str) -> Member:
    return ABLATION, variant(switches)


def _one_of_the_pair(switch: str, other: str) -> Question:
    """The paper leaves it to future work to tell its two changes apart."""
    change, partner = CHANGES[switch], CHANGES[other]
    alone, added = f"{change} alone", f"{change} on top of {partner}"
    steps = {
        alone: (_with(), _with(switch)),
        f"{partner} alone": (_with(), _with(other)),
        "the pair": (_with(), _with(*BOTH)),
        added: (_with(other), _with(*BOTH)),
    }
    conclusion = f"{alone} {{{alone}}}, and on top of {partner} it {{{added}}}"
    about = f"{TERMS} The last row is against cNrGA with {partner}, and the others against cNrGA."
    asks = f"What does {change} add to cNrGA, alone and with {partner}?"
    return _of_gains(asks, Gains(steps, conclusion, about, BUDGET))


def _rebuilding(mutation: str, words: str) -> dict[str, tuple[Member, Member]]:
    """From one growing tree to chronological rebuilding, and from there to random order."""
    rebuilt = "chronological", f"chronological-{mutation}"
    return {
        f"rebuilding with {words}": ((ABLATION, f"incremental-{mutation}"), rebuilt),
        f"then shuffling with {words}": (rebuilt, (ABLATION, f"reshuffled-{mutation}")),
    }


_SUMMARY = Gains(
    {
        " + ".join(CHANGES[each] for each in on): (_with(), _with(*on))
        for on in subsets(CHANGES)[1:]
    },
    "making all three changes {re-partitioning + one-gene-flip + mutating every child}, "
    "and making all but re-partitioning {one-gene-flip + mutating every child}",
    f"{TERMS} {ON_REVISITS} Every row is against cNrGA.",
    BUDGET,
)
_TRIGGER = Gains(
    {
        "the paper's two changes": (_with(), _with(*BOTH)),
        "mutating every child, alone": (_with(), _with("trigger")),
        "mutating every child, added last": (_with(*BOTH), _with(*BOTH, "trigger")),
    },
    "mutating every child {mutating every child, alone}, "
    "and after the paper's two changes it {mutating every child, added last}",
    f"{ON_REVISITS} The last row is against cNrGA with both changes, and the others against cNrGA.",
)
_ORDER = Gains(
    _rebuilding("gene-always", "one-gene-flip") | _rebuilding("box-revisit", "cNrGA's mutation"),
    "with one-gene-flip, rebuilding the regions {rebuilding with one-gene-flip}, "
    "and shuffling the points first {then shuffling with one-gene-flip}",
    "cNrGA divides the space by each point as it comes. Rebuilding does that anew in each "
    "generation, and shuffling in a random order. Each row is against the step before.",
)
_MECHANISM = Gains(
    {
        "one-gene-flip without regions": (_with(), ("treeless", TREELESS)),
        "adding cNrGA's regions": (("treeless", TREELESS), _with("ogf", "trigger")),
        "adding re-partitioned regions": (("treeless", TREELESS), _with(*CHANGES)),
    },
    "confining one-gene-flip to cNrGA's regions {adding cNrGA's regions}, "
    "and confining it to re-partitioned ones {adding re-partitioned regions}",
    f"{TERMS} The first row is against cNrGA, and the others against the first.",
)
PLACEMENTS = {
    ABLATION: "as they are",
    "shifted-anew": "shifted",
    "rotated-anew": "rotated",
    "shifted-rotated-anew": "shifted and rotated",
}
_INVARIANCE = Gains(
    {
        f"cNrGA/RP/OGF on the functions {how}": ((study, CNRGA), (study, RP_OGF))
        for study, how in PLACEMENTS.items()
    },
    "after a shift the paper's algorithm {cNrGA/RP/OGF on the functions shifted}, "
    "and after a rotation it {cNrGA/RP/OGF on the functions rotated}",
    "Every row is against cNrGA. A shift moves the optimum, and a rotation makes the variables "
    "interact, but for those of the sphere f1. Each run draws its own.",
)
_PROBES = (
    *("probe-pairing", "probe-tournament", "probe-population", "probe-corner", "probe-crossover"),
    *("probe-rate", "probe-swap", "probe-inertia", "probe-kicks", "probe-appendix"),
)

# In the order of the short report.
QUESTIONS = {
    "verdicts": Question(
        "Do we reproduce the published means?",
        "verdicts:of_printed_means",
        dict.fromkeys(STUDIES, ALL),
    ),
    "readings": Question(
        "Do the inferred settings give more of the published means than the stated ones?",
        "readings:of_readings",
        dict.fromkeys(["as-run", "fair", "readings", *_PROBES], ALL),
        rests_on=["as-run", "fair"],
    ),
    "prediction": Question(
        "Do the inferred settings give published means that had no part in them?",
        "readings:of_prediction",
        # One rival forecast is fitted to the baselines of `fair`.
        dict.fromkeys(PREDICTIONS, ALL) | {"fair": ["cma-es", "de", "ode", "dpso", "sepso"]},
        rests_on=FURTHER,
    ),
    "ranking": Question(
        "Does cNrGA/RP/OGF have the best mean rank?",
        "ranking:of_ranks",
        dict.fromkeys(STUDIES, ALL),
    ),
    "robustness": Question(
        "Which of our own choices change who has the best mean rank?",
        "ranking:of_robustness",
        {"robust-choices": ALL, "robust-shifted": ALL},
    ),
    "ablation_summary": _of_gains(
        "How does each combination of the changes compare with cNrGA?", _SUMMARY
    ),
    "ablation_ogf": _one_of_the_pair("ogf", other="reshuffling"),
    "ablation_reshuffling": _one_of_the_pair("reshuffling", other="ogf"),
    "ablation_trigger": _of_gains(
        "How much of the improvement comes from mutating every child?", _TRIGGER
    ),
    "ablation_trap": Question(
        "Why does cNrGA stall, and what is re-partitioning for?",
        "trap:answer",
        {"trap": ALL, "trap-further": ALL},
        experiments=["trap_bounds", "trapped_population"],
    ),
    "ablation_order": _of_gains(
        "Does re-partitioning work by rebuilding the regions, or by its random order?", _ORDER
    ),
    "ablation_mechanism": _of_gains("Does one-gene-flip need the regions at all?", _MECHANISM),
    "ablation_invariance": _of_gains(
        "Does the improvement over cNrGA survive a shift and a rotation?", _INVARIANCE
    ),
    "ablation_scale": Question(
        "From what budget on does each change help?",
        "ablation:scale",
        {"scale": ALL},
        resizable=True,
    ),
    "ablation_archive": Question(
        "Is the archive needed, or does the Breeder GA's mutation do as well without one?",
        "archive:is_needed",
        dict.fromkeys(["archive", "archive-listed", "archive-further", "archive_bbob"], ALL),
        rests_on=["archive"],
        resizable=True,
    ),
    "ablation_replay": Question(
        "Does a GA without an archive do as well, if it replays the step sizes?",
        "archive:of_replays",
        experiments=["replay"],
    ),
    "bbob": Question(
        "How does the optimiser compare with its peers on BBOB?",
        "bbob:of_optimizers",
        {"bbob": ALL},
        resizable=True,
    ),
}
