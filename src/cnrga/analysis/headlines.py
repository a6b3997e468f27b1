"""The article's headline statements, each with what must be true of a full build for it."""

from cnrga.analysis import ablation, archive, trap
from cnrga.analysis.findings import Findings
from cnrga.analysis.robustness import Choice, contest
from cnrga.published.results import CMA_ES, FUNCTIONS, GAS, ORIGINAL, PLANAR, PROPOSED
from cnrga.questions.variants import variant
from cnrga.record.reader import Record
from cnrga.terms import PLANE, STATED_STUDIES


def headlines(record: Record) -> dict[str, bool]:
    findings = Findings(record)
    return _of_means(findings) | _of_changes(record) | _of_trap(record) | _of_contest(findings)


def _of_means(findings: Findings) -> dict[str, bool]:
    fair, baselines = findings.studies["fair"], findings.counts["fair"]["baselines"]
    gas = fair.count(fair.select(GAS, set(FUNCTIONS) - set(PLANAR)))
    _, stated, _ = findings.deviation_score("de", "sd", "stated")
    _, inferred, _ = findings.deviation_score("de", "sd", "inferred")
    confirmed = findings.further.confirmed if findings.further else []
    return {
        "The two GAs replicate at D = 40": gas.reproduced > 0.8 * gas.judged,
        "The baselines' stated settings give a minority of their means": (
            baselines.reproduced < baselines.judged / 2
        ),
        "DE's inferred settings also give figures that they were not fitted to": (
            inferred > stated and "de" in confirmed
        ),
    }


def _of_changes(record: Record) -> dict[str, bool]:
    runs = ablation.factorial(record)
    assert runs is not None
    variants = ablation.against_cnrga(runs)
    flip, reshuffling = (variants[variant([switch])] for switch in ("ogf", "reshuffling"))
    return {
        "At D = 40, one-gene-flip helps alone, and re-partitioning does harm alone": (
            flip.main.overall.helps and reshuffling.main.overall.hurts
        ),
        "At D = 2, one-gene-flip does harm on most functions": (
            len(flip.parts[PLANE].harmed) > len(flip.parts[PLANE].by_function) / 2
        ),
    }


def _of_trap(record: Record) -> dict[str, bool]:
    bounds, budgets = record.table("trap_bounds"), trap.interventions(record)
    states, held_out = trap.final_states(bounds), budgets.values()
    changes = bounds.groupby(trap.RUN)["is_trapped"].diff()
    early = trap.by_function(bounds, min(budgets)).xs("f1", level="function")["early"]
    *_, sphere = trap.interventions(record, trap.OF_AUTHORS).values()
    return {
        "Nearly all runs with a fixed tree are trapped": states["is_trapped"].mean() > 0.9,
        "No trapped run escapes": not (changes < 0).any(),
        "On the sphere, the trap soon fixes the final error": bool((early > trap.TIGHT).all()),
        "Re-partitioning frees the search on the sphere": sphere.gains[1].overall.helps,
        "On held-out functions, no rate of re-partitioning has a significant mean effect": not any(
            gain.overall.is_clear for each in held_out for gain in each.gains.values()
        ),
        "Our prediction of where it helps fails at all budgets": not any(
            each.is_as_predicted for each in held_out
        ),
    }


def _of_contest(findings: Findings) -> dict[str, bool]:
    record, standings = findings.record, [findings.standings[study] for study in STATED_STUDIES]
    duels = [standing.duel(ORIGINAL) for standing in standings]
    choices, sets = contest(record), archive.on_sets(record)
    assert choices is not None
    breeder = [archive.by_measure(sets[name].runs) for name in archive.UNSEEN_SETS]
    return {
        "cNrGA/RP/OGF beats cNrGA on most functions": all(w > t + n for w, t, n in duels),
        "It does not rank first with the stated settings": all(
            standing.ranking.place > 1 for standing in standings
        ),
        "CMA-ES has the best or joint best mean rank": all(
            CMA_ES in standing.ranking.leaders for standing in standings
        ),
        "No single choice of ours puts cNrGA/RP/OGF first": all(
            choices.place(frozenset([choice])) > 1 for choice in choices.choices
        ),
        "It leads only in combinations in which CMA-ES is clipped": all(
            Choice(CMA_ES, "repair", "clip") in combination
            for combination, leader in choices.leaders.items()
            if leader == PROPOSED
        ),
        "In the study fair, it does rank first against the baselines' published means": (
            findings.studies["fair"].against_printed_baselines.place == 1
        ),
        "The Breeder GA's mutation does no worse on held-out functions, by all three measures": all(
            each.overall.is_no_loss for measures in breeder for each in measures.values()
        ),
    }
