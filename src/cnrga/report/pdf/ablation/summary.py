"""The whole ablation at a glance: the eight variants, each switch's part, and how far it holds."""

import math
from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cnrga.analysis.ablation import questions
from cnrga.analysis.ablation.design import CNRGA, RP_OGF, SWITCHES, VARIANTS, subsets, variant
from cnrga.analysis.ablation.effects import Effect, Estimate, step
from cnrga.analysis.ablation.panel import Comparison, Panel
from cnrga.analysis.ablation.questions import Answer, Shares
from cnrga.analysis.summaries import CONTROL, FLOOR
from cnrga.record.reader import Record
from cnrga.report import labels
from cnrga.report.pdf import latex, plotting
from cnrga.report.pdf.ablation import common
from cnrga.report.pdf.ablation.common import PART_NAMES
from cnrga.report.pdf.output import Output

SHORT = {"reshuffling": "RP", "ogf": "OGF", "trigger": "always"}
PAPERS_TWO = ("reshuffling", "ogf")
SHOWN = {
    variant(["reshuffling"]): "reshuffling alone",
    variant(["ogf"]): "one-gene-flip alone",
    variant(PAPERS_TWO): "both",
    RP_OGF: "both, and every child\nmutates (cNrGA/RP/OGF)",
    variant(["trigger"]): "every child mutates,\nwith neither",
    CONTROL: "random sampling",
}


def render(record: Record, out: Output) -> None:
    if not (runs := questions.factorial(record)):
        return
    main = runs.main
    variants = questions.against_cnrga(runs)
    three, two = questions.shares(main), questions.shares(main, PAPERS_TWO)
    out.value("runs", runs.runs)
    out.value("main.count", len(main.functions))
    out.finding("split", runs.parts)
    out.value("floor", rf"\ensuremath{{10^{{{math.log10(FLOOR):.0f}}}}}")
    _define_variants(out, variants)
    out.finding("synergy.helps", questions.synergy(main).helps)
    out.finding("trigger.minor", questions.trigger_is_minor(main))
    out.finding("reshuffling.flips", two.reverses("reshuffling"))
    scope = f", {PART_NAMES['high']}" if runs.parts else ""
    steps = {rf"To \rpogf{{}}{scope}": three, f"Mutating on a revisit throughout{scope}": two}
    if runs.parts:
        steps[r"To \rpogf{}, all functions"] = questions.shares(runs)
    out.finding("available", True)
    out.table("shares", _shares_table(steps))
    scopes = {PART_NAMES[name]: part for name, part in runs.parts.items()} | {"all functions": runs}
    terms = {title: questions.factorial_terms(part) for title, part in scopes.items()}
    out.table("terms", _terms_table(terms))
    mains = {name: comparison.main for name, comparison in variants.items()}
    out.finding("sampling", sampled := questions.beside_sampling(record))
    if sampled:
        _sampling(out, sampled.main)
        mains |= sampled.main.compare({CONTROL: step(CNRGA, CONTROL)})
    moved = questions.invariance(record, anew=True) or questions.invariance(record, anew=False)
    out.figure("summary", _figure(mains, moved), png=True)


def _define_variants(out: Output, variants: Mapping[str, Comparison]) -> None:
    """Their gains over cNrGA with more than two variables, and in the plane."""
    high, plane = {}, {}
    for on in subsets(SWITCHES)[1:]:
        key, found = "-".join(SHORT[switch].lower() for switch in on), variants[variant(on)]
        high[key], plane[key] = found.main.overall, found.parts.get("plane", found).overall
    common.define_gain(out, "ogf", high["ogf"])
    alone = (variants[variant([switch])].overall for switch in PAPERS_TWO)
    out.finding("all.alone.clear", any(effect.is_clear for effect in alone))
    for key in ("rp-ogf", "rp-ogf-always"):
        out.value(f"{key}.gain", common.gain(high[key]))
    for key in ("rp", "rp-ogf-always"):
        out.value(f"{key}.plane.gain", common.factor(plane[key].value, 2))
    out.value("rp.loss", common.loss(high["rp"]))
    out.value("ogf.plane.loss", common.factor(-plane["ogf"].value, 2))
    out.value("ogf-always", common.factor(high["ogf-always"].value, 2))
    out.finding("always.hurts", high["always"].hurts)
    out.finding("ogf.plane.hurts", plane["ogf"].on_these.hurts)
    out.finding("rp.plane.helps", plane["rp"].on_these.helps)


def _sampling(out: Output, runs: Panel) -> None:
    """The eight variants' errors beside those of uniform sampling."""
    columns = [runs.typical_errors(name) for name in (*VARIANTS, CONTROL)]
    rows = []
    for function in runs.functions:
        errors = [each[function] for each in columns]
        texts = (latex.bold(latex.number(e, 2, compact=True), e == min(errors)) for e in errors)
        rows.append([latex.function(function), *texts])
    names = ["+".join(SHORT[switch] for switch in on) for on in subsets(SWITCHES)[1:]]
    head = ["", "cNrGA", *names[:-1], r"\rpogf", "sampling"]
    out.table("errors", latex.tabular("l" + "r" * len(columns), [head], rows))
    out.value("always.poor", questions.no_better_than_sampling(runs, variant(["trigger"])))


def _share(share: Estimate) -> list[str]:
    ends = f"[{latex.fixed(100 * share.low)}, {latex.fixed(100 * share.high)}]"
    return [latex.percent(share.value), "" if math.isnan(share.low) else rf"{{\scriptsize {ends}}}"]


def _shares_table(steps: Mapping[str, Shares]) -> str:
    rows: list[latex.Row] = []
    for title, shares in steps.items():
        total = f"{common.factor(shares.total.value)} {common.interval(shares.total)}"
        rows.append(r"\addlinespace")
        rows.append([latex.span(rf"\emph{{{title}: a factor of}} {total}", 9, "@{}l")])
        for switch, share in shares.share.items():
            effects = shares.first[switch], shares.last[switch], shares.shapley[switch]
            cells = common.cells(effects)
            rows.append([labels.SWITCHES[switch], *cells, *_share(share)])
    titles = "turned on first", "turned on last", "Shapley value", "Shapley share"
    head = ["", *(latex.span(title, 2) for title in titles)]
    return latex.tabular("l" + r"@{\qquad}r@{\ }l" * len(titles), [head], rows[1:])


def _terms_table(scopes: Mapping[str, Mapping[str, Effect]]) -> str:
    def entry(effect: Effect) -> list[str]:
        return [*common.cells([effect]), latex.pvalue(effect.p)]

    rows = [
        [r" $\times$ ".join(SHORT[switch] for switch in term.split("-"))]
        + [cell for terms in scopes.values() for cell in entry(terms[term])]
        for term in next(iter(scopes.values()))
    ]
    head = latex.grouped([""], dict.fromkeys(scopes, (latex.span("factor", 2), "$p$")))
    return latex.tabular("l" + r"r@{\ }lr" * len(scopes), head, rows)


def _figure(variants: Mapping[str, Comparison], moved: Answer | None) -> Figure:
    fig = plotting.figure(2.5)
    changes, places = fig.subplots(1, 2, width_ratios=[1.5, 1])
    _draw(changes, {label: variants[name] for name, label in SHOWN.items() if name in variants})
    count = len(variants[RP_OGF].by_function)
    changes.set_title(f"Changes to cNrGA, on {count} functions")
    if moved is None:
        places.set_axis_off()
    else:
        placed = {how.replace("-", "\nand "): each.main for how, each in moved.comparisons.items()}
        _draw(places, placed)
        places.set_title(f"cNrGA/RP/OGF, on {len(moved.runs.main.functions)} functions")
    return fig


def _draw(ax: Axes, comparisons: Mapping[str, Comparison]) -> None:
    common.draw_comparisons(ax, comparisons)
    common.factor_axis(ax, list(comparisons))
    ax.set(xlabel="gain over cNrGA", ylim=(len(comparisons) - 0.5, -0.7))
