rule render:
    """The tables, macros and figures of one topic."""
    input:
        gathered,
    output:
        tables=in_report("{build}/tables/{topic}", "{name}.html", "table"),
        figures=in_report("{build}/figures/{topic}", "{name}.pdf", "figure"),
    log:
        "{build}/logs/render/{topic}.log",
    params:
        launch=launch,
        code=rendering,
        record=untracked(record_for),
    message:
        "Render {output.tables} and {output.figures}"
    shell:
        "{params.launch} cnrga.report.pdf {wildcards.topic} {params.record:q} {wildcards.build:q}"
        " > {log:q} 2>&1"


rule typeset:
    input:
        rendered(["tables", "figures"], build="{build}"),
    output:
        report(
            "{build}/report.pdf",
            caption="../report/article.rst",
            category="article",
            labels={"text": "report"},
        ),
    log:
        "{build}/logs/typeset.log",
    localrule: True  # A cluster's nodes need no TeX.
    params:
        launch=launch,
        code=version_of(
            "cnrga.report.pdf.typeset", data=sorted(PROJECT.glob("paper/**/*.tex"))
        ),
        paper=untracked(lambda _: PROJECT / "paper"),
    message:
        "Typeset {output}"
    shell:
        "{params.launch} cnrga.report.pdf.typeset {params.paper:q} {wildcards.build:q} > {log:q} 2>&1"
