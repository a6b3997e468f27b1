rule save_config:
    input:
        lambda _: memory_of(BUILD),
    output:
        f"{BUILD}/config.json",
    log:
        f"{BUILD}/logs/config.log",
    localrule: True
    params:
        config=lambda _: json.dumps(CONFIG),
    message:
        "Save the config as {output}"
    shell:
        "printf %s {params.config:q} > {output:q} 2> {log:q}"


rule gather:
    """The record of the whole build."""
    input:
        job_outputs,
        config=f"{BUILD}/config.json",
    output:
        provenance=f"{BUILD}/provenance.json",
        runs=f"{BUILD}/runs.csv",
    log:
        f"{BUILD}/logs/gather.log",
    params:
        launch=launch,
        code=gathering,
        folder=subpath(output.provenance, parent=True),
        question=[],
    message:
        "Gather the runs into {output.runs}"
    shell:
        "{params.launch} cnrga.record.gather {input.config:q} {params.folder:q} {params.question:q}"
        " > {log:q} 2>&1"


use rule gather as gather_question with:
    output:
        provenance=f"{BUILD}/questions/{{question}}/provenance.json",
        runs=f"{BUILD}/questions/{{question}}/runs.csv",
    log:
        f"{BUILD}/logs/gather/{{question}}.log",
    params:
        launch=launch,
        code=gathering,
        folder=subpath(output.provenance, parent=True),
        question="{question}",


rule judge:
    """Verdicts on the printed numbers and claims."""
    input:
        provenance=f"{BUILD}/provenance.json",
    output:
        json=f"{BUILD}/check.json",
        page=f"{BUILD}/check.html",
        verdict=f"{BUILD}/verdict.txt",
        text=report(
            f"{BUILD}/check.txt",
            caption="../report/check.rst",
            category="verdicts",
            labels={"text": "check"},
        ),
    log:
        f"{BUILD}/logs/check.log",
    params:
        launch=launch,
        code=version_of(
            "cnrga.check.command", "cnrga.report.html.document", data=[*PRINTED, *PAGE]
        ),
        record=subpath(input.provenance, parent=True),
    message:
        "Judge the printed numbers and claims: {output.text} and {output.page}"
    shell:
        "{params.launch} cnrga.check.command {params.record:q} > {log:q} 2>&1"


# The published files are no outputs, or a fresh clone would take them for finished work.
rule publish:
    """Refresh the published files from the unmodified full preset and its optional parts."""
    input:
        report=publishable,
        record=f"{BUILD}/questions/{EVERYTHING}/provenance.json",
    log:
        f"{BUILD}/logs/publish.log",
    localrule: True
    params:
        launch=launch,
        build=subpath(input.report, parent=True),
        record=subpath(input.record, parent=True),
    message:
        "Refresh record/, figures/ and the PDFs in paper/"
    shell:
        "{params.launch} cnrga.record.publish {params.record:q} {params.build:q} > {log:q} 2>&1"
