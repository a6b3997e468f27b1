# Each question is a target. cnrga.questions defines the built-in ones, and the config a user's.


rule answer:
    """A built-in question's answer in words, with a table and a slide."""
    input:
        tables_of(f"{BUILD}/questions/{{question}}"),
    output:
        answer_files(ANSWER),
    log:
        f"{BUILD}/logs/answers/{{question}}.log",
    wildcard_constraints:
        question=questions_with(ANSWER),
    params:
        record=subpath(input[0], parent=True),
        folder=subpath(output[0], parent=True),
        code=lambda wildcards: code(
            "cnrga.report.topics.answers",
            topics.answering(wildcards.question).partition(":")[0],
            data=PRINTED,
        ).name,
    shell:
        call("cnrga.report.topics.answers {params.record:q} {params.folder:q}")


rule comparison:
    """Some algorithms against the first of them: the answer to `compare`, or to a user's question."""
    input:
        tables_of(f"{BUILD}/questions/{{question}}"),
    output:
        answer_files(COMPARISON),
    log:
        f"{BUILD}/logs/answers/{{question}}.log",
    wildcard_constraints:
        question=questions_with(COMPARISON),
    params:
        record=subpath(input[0], parent=True),
        folder=subpath(output[0], parent=True),
        code=version_of("cnrga.report.topics.comparison"),
    shell:
        call("cnrga.report.topics.comparison {params.record:q} {params.folder:q}")


# With a sweep, the figure shows the result against the value, and the curves get one of their own.
use rule comparison as comparison_with_sweep with:
    output:
        answer_files(SWEEP),
    wildcard_constraints:
        question=questions_with(SWEEP),


rule ablation:
    """The answers to all questions of the ablation."""
    input:
        lambda _: ablation_answers(),


for question, description in DESCRIPTIONS.items():
    refusing(require_free)(question)

    rule:
        name:
            question
        input:
            lambda _, question=question: answer_to(question),

    describe_last_rule(description)
