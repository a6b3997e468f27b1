"""The article's headline statements, each with what must be true of a full build for it."""

from cnrga.analysis import ablation, archive
from cnrga.analysis.findings import Findings
from cnrga.analysis.ranks import COARSE_FLOOR, leads
from cnrga.analysis.robustness import Choice, contest
from cnrga.published.results import CMA_ES, ORIGINAL, PROPOSED
from cnrga.questions.variants import variant
from cnrga.record.reader import Record
from cnrga.terms import STATED_STUDIES


def headlines(record: Record) -> dict[str, bool]:
    findings = Findings(record)
    written, fitted = (findings.counts[study]["all"] for study in ("as-written", "as-run"))
    _, stated, _ = findings.deviation_score("de", "sd", "stated")
    _, inferred, _ = findings.deviation_score("de", "sd", "inferred")
    confirmed = findings.further.confirmed if findings.further else []
    standings = [findings.standings[study] for study in STATED_STUDIES]
    duels = [standing.duel(ORIGINAL) for standing in standings]
    fine = [leads(record, study)[CMA_ES].overall for study in STATED_STUDIES]
    coarse = [leads(record, study, COARSE_FLOOR)[CMA_ES].overall for study in STATED_STUDIES]
    runs = ablation.factorial(record)
    choices = contest(record)
    assert runs is not None and choices is not None
    variants = ablation.against_cnrga(runs)
    flip, reshuffling = (variants[variant([switch])] for switch in ("ogf", "reshuffling"))
    sets = archive.on_sets(record)
    rivals = [sets[name].comparisons[archive.BREEDER].overall for name in archive.UNSEEN_SETS]
    replays = [each.gains["ordered"].overall for each in archive.by_dimension(record).values()]
    return {
        "The text leads to few of the printed means": written.reproduced < written.judged / 2,
        "The inferred settings lead to most of them": fitted.reproduced > fitted.judged / 2,
        "DE's inferred settings also give numbers that they were not fitted to": (
            inferred > stated and "de" in confirmed
        ),
        "The algorithm beats cNrGA on most functions": all(w > t + n for w, t, n in duels),
        "With 40 variables, one-gene-flip helps alone, and reshuffling does harm alone": (
            flip.main.overall.helps and reshuffling.main.overall.hurts
        ),
        "With two variables, one-gene-flip does harm on most functions": (
            len(flip.parts["plane"].harmed) > len(flip.parts["plane"].by_function) / 2
        ),
        "The algorithm does not rank first with the stated settings": all(
            standing.ranking.place > 1 for standing in standings
        ),
        "No single choice of ours puts it first": all(
            choices.place(frozenset([choice])) > 1 for choice in choices.choices
        ),
        "It leads only in combinations in which CMA-ES is clipped": all(
            Choice(CMA_ES, "repair", "clip") in combination
            for combination, leader in choices.leaders.items()
            if leader == PROPOSED
        ),
        "In the study fair, it does rank first against the baselines' printed means": (
            findings.studies["fair"].against_printed_baselines.place == 1
        ),
        "The lead of CMA-ES is significant, but not at the precision of the paper's tables": (
            all(lead.helps for lead in fine) and not any(lead.helps for lead in coarse)
        ),
        "A mutation without an archive does no worse on unseen functions": all(
            rival.is_no_loss for rival in rivals
        ),
        "Replaying the lengths of the steps does no worse": all(
            each.is_no_loss for each in replays
        ),
    }
