"""Do the inferred settings give the means at D = 30, on which none of them was chosen?"""

from cnrga.analysis.counts import Count, count
from cnrga.analysis.prediction import carried_over, predictions
from cnrga.published.results import HELD_OUT_DIMENSION, NAMES
from cnrga.record.reader import Record
from cnrga.report.pdf import cells, latex
from cnrga.report.pdf.error_figure import factor_figure
from cnrga.report.pdf.output import Output


def render(record: Record, out: Output) -> None:
    found = predictions(record)
    out.finding("available", found)
    if not found:
        return
    judged = found["inferred"].cells
    groups = {name: [name] for name in NAMES if name in set(judged["algorithm"])}
    groups["all"] = list(groups)
    counts = {
        settings: {
            group: count(each.cells[each.cells["algorithm"].isin(names)], each.pairs)
            for group, names in groups.items()
        }
        for settings, each in found.items()
    }
    carried = carried_over(judged)
    repeated = {
        g: carried[carried["algorithm"].isin(n)]["reproduced"].sum() for g, n in groups.items()
    }
    for settings, by_group in counts.items():
        cells.define_count(out, settings, by_group["all"])
    stated, inferred = (by_group["all"] for by_group in counts.values())
    out.value("runs", judged["runs"].min())
    out.value("carried", repeated["all"])
    hard = judged.merge(carried.loc[~carried["reproduced"], ["function", "algorithm"]])
    out.value("moved", len(hard))
    out.value("moved.reproduced", hard["reproduced"].sum())
    out.finding("gains", inferred.reproduced > max(stated.reproduced, inferred.by_chance.best))
    out.answer(
        f"How many of {inferred.judged} means printed for D = {HELD_OUT_DIMENSION} are predicted "
        f"to within a factor of two? ({judged['runs'].min()} runs)\n"
        + "".join(
            f"  {settings + ' settings':18}{each.reproduced:3}  "
            f"(a wrong algorithm: {each.by_chance.mean:.1f})\n"
            for settings, each in (("inferred", inferred), ("stated", stated))
        )
        + f"  Repeating the means printed for D = 40 would give {repeated['all']}.\n\n"
    )
    out.table("counts", _table(counts, repeated))
    panels = {f"{settings} settings": each.cells for settings, each in found.items()}
    out.figure("prediction", factor_figure(panels))


def _table(counts: dict[str, dict[str, Count]], repeated: dict[str, int]) -> str:
    rows = [
        [NAMES.get(group, group)]
        + [cell for each in counts.values() for cell in cells.counted(each[group])[:2]]
        + [str(repeated[group])]
        for group in repeated
    ]
    head: list[latex.Row] = [
        ["", *(latex.span(f"{settings} settings", 2) for settings in counts), "by copying"],
        latex.rules(len(counts), 2),
        ["", *["predicted", "by chance"] * len(counts), "from $D = 40$"],
    ]
    return latex.tabular("lrrrrr", head, [*rows[:-1], r"\midrule", rows[-1]])
