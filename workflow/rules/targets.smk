rule tables:
    input:
        f"{BUILD}/tables/macros.tex",


rule figures:
    input:
        f"{BUILD}/figures/results/ranks.pdf",


rule report:
    input:
        f"{BUILD}/report.pdf",
        f"{BUILD}/supplement.pdf",


rule report_from_record:
    """All tables, figures and both PDFs from record/ alone, without a single run."""
    input:
        f"{FROM_RECORD}/report.pdf",
        f"{FROM_RECORD}/supplement.pdf",


rule check:
    """Print how many of the printed numbers and claims this build reproduces."""
    input:
        f"{BUILD}/check.txt",
    log:
        f"{BUILD}/logs/targets/check.log",
    localrule: True
    shell:
        "tee {log:q} < {input:q}"


# Each question is a rule of its own. It has no output, so it runs and shows its answer every time.
for target, questions in {
    "compare": ["compare"],
    **{question: [question] for question in QUESTIONS},
    "ablation": ABLATIONS,
}.items():

    rule:
        name:
            target
        input:
            answers_to(questions),
        log:
            f"{BUILD}/{target}.txt",
        localrule: True
        message:
            "Collect the answer to {rule}"
        shell:
            "cat {input:q} > {log:q}"
