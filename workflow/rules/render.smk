rule render:
    """The tables, macros and figures of every topic."""
    input:
        gathered,
    output:
        # Files, since Snakemake would empty a folder, with whatever a user keeps in it.
        "{build}/tables/macros.tex",
        "{build}/figures/results/ranks.pdf",
    log:
        "{build}/logs/render.log",
    threads: 4  # The longest topic takes about a quarter of the time.
    params:
        launch=launch,
        code=rendering,
        record=untracked(record_for),
    message:
        "Render {wildcards.build}/tables and {wildcards.build}/figures"
    shell:
        "{params.launch} cnrga.report.render report {params.record:q} {wildcards.build:q} {threads}"
        " > {log:q} 2>&1"


rule answer:
    """A question's answer in words, with a table and a figure to take away."""
    input:
        provenance=f"{BUILD}/questions/{{question}}/provenance.json",
    output:
        multiext(
            f"{BUILD}/answers/{{question}}/",
            *("answer.txt", "table.csv", "table.tex", "figure.pdf", "figure.png"),
        ),
    log:
        f"{BUILD}/logs/answers/{{question}}.log",
    params:
        launch=launch,
        code=version_of("cnrga.report.render", *topics.MODULES, data=PRINTED),
        record=subpath(input.provenance, parent=True),
        folder=subpath(output[0], parent=True),
    message:
        "Answer {wildcards.question}"
    shell:
        "{params.launch} cnrga.report.render answer {params.record:q} {params.folder:q}"
        " {wildcards.question} > {log:q} 2>&1"


rule typeset:
    input:
        rules.render.output,
    output:
        report(
            "{build}/report.pdf",
            caption="../report/article.rst",
            category="article",
            labels={"text": "report"},
        ),
        report(
            "{build}/supplement.pdf",
            caption="../report/supplement.rst",
            category="article",
            labels={"text": "supplement"},
        ),
    log:
        "{build}/logs/typeset.log",
    localrule: True  # A cluster's nodes need no TeX.
    params:
        launch=launch,
        code=version_of(
            "cnrga.report.typeset", data=matching(PROJECT, "paper/**/*.tex")
        ),
        paper=untracked(lambda _: PROJECT / "paper"),
    message:
        "Typeset {output}"
    shell:
        "{params.launch} cnrga.report.typeset {params.paper:q} {wildcards.build:q} > {log:q} 2>&1"
