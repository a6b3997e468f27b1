"""The names and sizes of the paper's experiment that planning, analysis and report share."""

STUDIES = "as-written", "fair", "as-run"
STATED_STUDIES = "as-written", "fair"  # Those in which nothing is fitted to the printed numbers.
# Those whose printed means are in the authors' later article: with 30 variables, and on f20 to f34.
SMALLER, FURTHER = (
    ("prediction-stated", "prediction-inferred"),
    ("further-stated", "further-inferred"),
)
PREDICTIONS = *SMALLER, *FURTHER
ABLATION = "ablation"
CONTROL = "random"

HIGH, PLANE = "high", "plane"
EVALUATIONS_PER_VARIABLE = 1000  # The paper's budget with 40 variables, which others follow.


def scope(dimension: int) -> str:
    """The paper gives functions of two variables another population and budget."""
    return HIGH if dimension > 2 else PLANE
