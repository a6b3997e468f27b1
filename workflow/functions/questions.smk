# The inputs and outputs of the rules in ../rules/questions.smk.

from contextlib import suppress
from functools import cache

from cnrga.questions import QUESTIONS

ANSWER = [
    "answer.txt",
    "table.csv",
    "table.tex",
    "details.csv",
    "figure.pdf",
    "figure.png",
]
COMPARISON = [
    *ANSWER,
    "figure-plain.pdf",
    "summary.csv",
    "traces.csv",
    "iohanalyzer.csv",
]
SWEEP = [*COMPARISON, "convergence.pdf", "convergence.png"]
DESCRIPTIONS = (
    {name: "A question of your config." for name in CONFIG["questions"]}
    | {name: question.asks for name, question in QUESTIONS.items()}
    | {
        "compare": "How do the algorithms of compare=A,B,C compare with the first of them?"
    }
)


def files_of_answer(question):
    if question in QUESTIONS:
        return ANSWER
    asked = CONFIG["questions"][question]["studies"]
    members = (PLAN.algorithms_in(study, names) for study, names in asked.items())
    definitions = (
        CONFIG["algorithms"].get(name, {}) for own in members for name in own
    )
    return SWEEP if any("swept" in each for each in definitions) else COMPARISON


def questions_with(kind):
    return any_of(name for name in CONFIG["questions"] if files_of_answer(name) == kind)


def answer_files(kind):
    """Snakemake's own report shows the words, the table and the figure."""
    files = {name: f"{BUILD}/answers/{{question}}/{name}" for name in kind}
    for name in ("answer.txt", "table.csv", "figure.png"):
        labels = {"question": "{question}", "file": name}
        files[name] = report(files[name], category="answers", labels=labels)
    return list(files.values())


@refusing
def answer_to(question):
    if question not in CONFIG["questions"]:
        raise ValueError("say what to compare, as in --config compare=rp-ogf,de")
    answer = [
        f"{BUILD}/answers/{question}/{name}" for name in files_of_answer(question)
    ]
    return [*answer, *tables_of(f"{BUILD}/questions/{question}")]


@cache
@refusing
def ablation_answers():
    """Of the rules that can take the config's options. The others are named."""
    files, refusals = [], []
    for question in (name for name in QUESTIONS if name.startswith("ablation_")):
        try:
            PLAN.question(question)
            files += answer_to(question)
        except ValueError as error:
            refusals.append(str(error))
    if not files:
        raise ValueError(refusals[0])
    for refusal in refusals:
        logger.warning(f"Left out: {refusal}.")
    return files


def require_free(name):
    with suppress(WorkflowError):
        getattr(rules, name)
        raise ValueError(
            f"questions.{name}: that name belongs to a rule of the workflow"
        )
