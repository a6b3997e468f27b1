rule tables:
    input:
        rendered(["tables"]),


rule figures:
    input:
        rendered(["figures"]),


rule report:
    input:
        f"{BUILD}/report.pdf",


rule report_from_record:
    """All tables, figures and the PDF from record/ alone, without a single run."""
    input:
        f"{FROM_RECORD}/report.pdf",


rule check:
    """Print how many of the printed numbers and claims this build reproduces."""
    input:
        f"{BUILD}/check.txt",
    log:
        f"{BUILD}/logs/targets/check.log",
    localrule: True
    shell:
        "tee {log:q} < {input:q}"


# Each question is a rule of its own: it computes what it needs and says where the answer is.
for target, topics in {
    **{question: [question] for question in QUESTIONS},
    "ablation": ABLATIONS,
}.items():

    rule:
        name:
            target
        input:
            rendered(["tables", "figures"], topics),
        output:
            f"{BUILD}/{target}.txt",
        log:
            f"{BUILD}/logs/targets/{target}.log",
        localrule: True
        message:
            "The answer to {rule}, and its tables and figures:"
        shell:
            "(find {input:q} -name answer.txt -exec cat {{}} +;"
            " find {input:q} -name '*.pdf' -o -name '*.png' -o -name '*.tex' ! -name macros.tex | sort)"
            " 2> {log:q} | tee {output:q}"
