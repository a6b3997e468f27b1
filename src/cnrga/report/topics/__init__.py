"""One module for each topic. It puts questions to `cnrga.analysis`, and shows what that finds.

A topic has a function that gives the `Answer` to each of its questions, and `write`, which gives
the article its numbers, tables and figures.
"""

ALWAYS = "method", "results"
ARTICLE = "verdicts", "ranking", "readings", "ablation", "archive", "cost"
# Each question's module and function, in the order of the short report.
ANSWERS = {
    "verdicts": "verdicts:of_printed_means",
    "readings": "readings:of_readings",
    "prediction": "readings:of_prediction",
    "ranking": "ranking:of_ranks",
    "robustness": "ranking:of_robustness",
    "ablation_summary": "ablation:summary",
    "ablation_ogf": "ablation:ogf",
    "ablation_reshuffling": "ablation:reshuffling",
    "ablation_trigger": "ablation:trigger",
    "ablation_order": "ablation:order",
    "ablation_mechanism": "ablation:mechanism",
    "ablation_invariance": "ablation:invariance",
    "ablation_scale": "ablation:scale",
    "ablation_archive": "archive:is_needed",
    "ablation_replay": "archive:of_replays",
    "bbob": "bbob:of_optimizers",
}
# `render.py` imports these only when it needs them, since one answer takes few of them.
MODULES = [f"{__name__}.{name}" for name in (*ALWAYS, *ARTICLE, "bbob", "comparison")]
