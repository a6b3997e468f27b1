"""The paper's five figures and four tables: what our counterpart of each shows, and its files."""

ITEMS = {
    "fig1": "The points of the worked example.",
    "fig2": "Algorithm A1 builds the partition and its tree, step by step.",
    "fig3": "Two other orders of the same points give other partitions.",
    "fig4": "The flow of one generation of cNrGA/RP/OGF.",
    "fig5": "Each algorithm's rank on each function.",
    "table1": "The mean ranks of the seven algorithms.",
    "table2": "The mean, standard deviation and confidence on f1 to f7.",
    "table3": "The mean, standard deviation and confidence on f8 to f14.",
    "table4": "The mean, standard deviation and confidence on f15 to f19.",
}
EXAMPLE = "fig1", "fig2", "fig3", "fig4"
OF_MEANS = "table2", "table3", "table4"
TABLES = "table1", *OF_MEANS
ANIMATION = "figures/partition.gif"

# In the order in which the items show them.
STUDIES = {
    "as-written": "the functions and the settings that the paper states",
    "fair": "the functions of the authors' code and the stated settings",
    "as-run": "the functions of the authors' code and settings that we infer",
}
UNLIKE_TASK = (
    "In as-run, CMA-ES has no bounds, and runs on the paper's version of $f_6$, $f_9$ and $f_{10}$."
)


def title(item: str) -> str:
    return item.replace("fig", "Fig. ").replace("table", "Table ")


def files(item: str) -> list[str]:
    """Those that need no TeX, in a build's folder."""
    return [f"tables/{item}.csv", f"tables/{item}.tex"] if item in TABLES else figure_files(item)


def pdf(item: str) -> list[str]:
    """The one that does."""
    return [f"tables/{item}.pdf"] if item in TABLES else []


def figure_files(name: str) -> list[str]:
    return [f"figures/{name}.pdf", f"figures/{name}.png"]
