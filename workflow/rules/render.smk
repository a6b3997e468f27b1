rule render:
    """The tables, macros and figures of one topic."""
    input:
        lambda wildcards: topic_sources(wildcards.topic),
        provenance=record_for,
    output:
        tables=directory("{build}/tables/{topic}"),
        figures=directory("{build}/figures/{topic}"),
    log:
        "{build}/logs/render/{topic}.log",
    params:
        record=subpath(input.provenance, parent=True),
    message:
        "Render {output.tables} and {output.figures}"
    shell:
        "{PYTHON} -m cnrga.render {wildcards.topic} {params.record:q} {wildcards.build:q}"
        " > {log:q} 2>&1"


rule typeset:
    input:
        rendered(["tables", "figures"], build="{build}"),
        sorted(PROJECT.glob("paper/**/*.tex")),
        code("cnrga.render.typeset"),
    output:
        "{build}/report.pdf",
    log:
        "{build}/logs/typeset.log",
    localrule: True  # A cluster's nodes need no TeX.
    params:
        paper=lambda _: PROJECT / "paper",
    message:
        "Typeset {output}"
    shell:
        "{PYTHON} -m cnrga.render.typeset {params.paper:q} {wildcards.build:q} > {log:q} 2>&1"
