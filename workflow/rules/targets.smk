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
for question in QUESTIONS:

    rule:
        name:
            question
        input:
            provenance=f"{BUILD}/questions/{question}/provenance.json",
        output:
            f"{BUILD}/{question}.txt",
        log:
            f"{BUILD}/logs/targets/{question}.log",
        localrule: True
        params:
            launch=launch,
            code=lambda _, question=question: rendering([question]),
            topic=question,
            record=subpath(input.provenance, parent=True),
            build=subpath(output[0], parent=True),
            folders=[f"{BUILD}/{kind}/{question}" for kind in ("tables", "figures")],
        message:
            "The answer to {rule}, and its tables and figures:"
        shell:
            "({params.launch} cnrga.report.pdf.render {params.record:q} {params.build:q} 1 {params.topic} &&"
            " find {params.folders:q} -name answer.txt -exec cat {{}} + &&"
            " find {params.folders:q} -name '*.pdf' -o -name '*.png' -o -name '*.tex' ! -name macros.tex | sort)"
            " 2> {log:q} | tee {output:q}"


rule ablation:
    """Every question of the ablation."""
    input:
        [f"{BUILD}/{question}.txt" for question in ABLATIONS],
    output:
        f"{BUILD}/ablation.txt",
    log:
        f"{BUILD}/logs/targets/ablation.log",
    localrule: True
    shell:
        "cat {input:q} > {output:q} 2> {log:q}"
