# A record joins the shared files into tables with a row for each study, function, algorithm and
# run. Its recipe says which file has which cell. With reuse=true, it names the stored record in
# place of a file wherever it can, so no job is needed.


rule record:
    """The record of the build: runs.csv and its companions."""
    input:
        unpack(lambda _: ingredients("default")),
    output:
        tables_of(BUILD),
    log:
        f"{BUILD}/logs/record.log",
    localrule: True
    shell:
        call("cnrga.record.gather {input.recipe:q} {output:q}")


rule excerpt:
    """A record of just what one topic or question needs. The tables that it lacks stay empty."""
    input:
        unpack(lambda wildcards: ingredients(wildcards.part)),
    output:
        tables_of(f"{BUILD}/{{part}}"),
    log:
        f"{BUILD}/logs/excerpts/{{part}}.log",
    wildcard_constraints:
        part=f"everything|topics/({any_of(TOPICS)})|questions/({any_of(CONFIG['questions'])})",
    localrule: True
    shell:
        call("cnrga.record.gather {input.recipe:q} {output:q}")


rule judge:
    """The verdicts on the paper's published means and claims."""
    input:
        tables_of(BUILD),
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
        f"{BUILD}/logs/judge.log",
    params:
        record=subpath(input[0], parent=True),
        code=version_of(
            "cnrga.check.command",
            data=[*PRINTED, *matching(PACKAGE, "report/html/templates/*")],
        ),
    shell:
        call("cnrga.check.command {params.record:q}")


rule check:
    """How many of the published means and claims this build reproduces."""
    input:
        rules.judge.output,


# The published files are no outputs, or a fresh clone would take them for finished work.
rule publish:
    """Refresh record/, figures/ and paper/ from the unmodified full preset and its optional parts."""
    input:
        files=publishable,
        record=tables_of(f"{BUILD}/everything"),
    log:
        f"{BUILD}/logs/publish.log",
    localrule: True
    params:
        record=lambda wildcards, input: Path(input.record[0]).parent,
        build=lambda wildcards, input: Path(input.record[0]).parents[1],
    shell:
        call("cnrga.record.publish {params.record:q} {params.build:q} {input.files:q}")
