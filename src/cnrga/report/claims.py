"""The words of the paper's claims and of their parts. `analysis/claims.py` has their outcomes."""

from typing import Any

from cnrga.analysis.claims import Claim, ClaimPart
from cnrga.analysis.effects import Effect
from cnrga.published.claimed import FACTOR, MEAN_RANK, PROPOSED_WORST_RANK
from cnrga.published.results import NAMES
from cnrga.report import numbers

STATEMENTS = {
    1: "cNrGA/RP/OGF beats cNrGA on every function",
    2: "On some functions it does so by a factor of 100",
    3: "It is often first, mostly in the top three, never below fifth",
    4: "CMA-ES is first more often, but sometimes near the end",
    5: "cNrGA/RP/OGF has the best and steadiest rank",
    6: "cNrGA's regions depend on the archive's order; reshuffling ends that",
    7: "Skipping regions without a child gives a smaller tree, sooner",
    8: "One-gene-flip disrupts less, and so converges faster",
    9: "Both mechanisms contribute",
}
SHORT_STATEMENTS = {  # For the terminal's summary.
    1: "RP/OGF beats cNrGA on all functions",
    2: "on some by a factor of 100",
    3: "is often first, never below fifth",
    4: "CMA-ES is first more often, but erratic",
    5: "RP/OGF has the best, steadiest rank",
    6: "reshuffling ends the order's influence",
    7: "skipping regions saves nodes and time",
    8: "OGF disrupts less, converges faster",
    9: "both mechanisms contribute",
}
NEEDS = {  # What a claim that is not judged lacks.
    1: "two runs of both GAs on all 19 functions",
    2: "both GAs on all 19 functions",
    **dict.fromkeys([3, 4, 5], "all seven algorithms on all 19 functions"),
    **dict.fromkeys([6, 8, 9], "more runs of the ablation"),
    7: "the tables cost and timings",
}


def deciding_figure(claim: Claim) -> str:
    return in_words(claim.deciding_part)[1] if claim.parts else f"needs {NEEDS[claim.number]}"


def in_words(part: ClaimPart) -> tuple[str, str]:
    """What the paper states, and what we find."""
    kind_and_figures: tuple[Any, ...] = part.kind, *part.figures
    match kind_and_figures:
        case "wins", stated, found:
            return f"better on {stated}", f"better on {found}"
        case "sure wins", stated, found, level:
            return f"at {level:g}% on {stated}", f"at {level:g}% on {found}"
        case "some factor", found:
            return f"factor {FACTOR} on some", f"factor {FACTOR} on {found}"
        case "factor", name, found:
            return f"factor {FACTOR} on {name}", f"factor {numbers.cut_factor(found)} on {name}"
        case "place", stated, found, place:
            return f"{place} on {stated}", f"{place} on {found}"
        case "worst rank", found:
            return f"worst rank at most {PROPOSED_WORST_RANK}", f"worst rank {found:.0f}"
        case "best rank", ours, rival, theirs:
            return "the best mean rank", f"{ours:.2f}, {NAMES[rival]} {theirs:.2f}"
        case "some best rank", leads, rankings:
            return "the best mean rank", f"best in {leads} of {rankings} ways to rank"
        case "mean rank", found:
            return f"mean rank {MEAN_RANK}", f"mean rank {found:.3f}"
        case "range of ranks", ours, rival, theirs:
            ours, theirs = (f"{ranks.min():.0f}-{ranks.max():.0f}" for ranks in (ours, theirs))
            return "the narrowest range of ranks", f"ranks {ours}, {NAMES[rival]} {theirs}"
        case "regions change", share:
            found = f"a shuffle changes {share:.0%} of the regions"
            return "most regions change with the order", found
        case "stored order", p:
            found = f"effect of the stored order: p = {p:.2g}"
            return "reshuffled regions ignore the stored order", found
        case "nodes", a1, full, size:
            return "the tree is smaller", f"{a1:,.0f} nodes against {full:,.0f} at {size:,} points"
        case "seconds", a1, full, size:
            found = f"{1000 * a1:.3g} ms against {1000 * full:.3g} at {size:,} points"
            return "it is built faster", found
        case "survival", without, reshuffled:
            found = f"survival {_points(without)} without, {_points(reshuffled)} with"
            return "more of its mutants survive, with or without reshuffling", found
        case "lower error", without, reshuffled:
            found = f"error divided by {_gain(without)} without, {_gain(reshuffled)} with"
            return "it ends at a lower error, with or without reshuffling", found
        case "added last", rp, ogf:
            found = f"factor when added last: RP {_gain(rp)}, OGF {_gain(ogf)}"
            return "without either, the error grows", found
        case "shapley", rp, ogf:
            found = f"Shapley value: RP {_gain(rp)}, OGF {_gain(ogf)}"
            return "each has a Shapley value above 1", found
    raise ValueError(f"there are no words for a part of the kind {part.kind!r}")


def _points(effect: Effect) -> str:
    return f"{100 * effect.value:+.0f} percentage points{_doubt(effect)}"


def _gain(effect: Effect) -> str:
    return numbers.factor(10**effect.value) + _doubt(effect)


def _doubt(effect: Effect) -> str:
    if effect.is_clear:
        return ""
    return " (interval spans no effect)" if effect.is_significant else " (not significant)"
