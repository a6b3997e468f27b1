# Each of the paper's figures and tables is a target. The topics `results` and `ranks` make those
# that need runs.


rule original:
    """All five figures and four tables of the paper."""
    input:
        original(BUILD),


for item, description in items.ITEMS.items():

    rule:
        name:
            item
        input:
            original(BUILD, [item]),

    describe_last_rule(f"The paper's {items.title(item)}. {description}")


rule animation:
    """The partition of cNrGA beside that of cNrGA/RP/OGF, generation by generation."""
    input:
        f"{BUILD}/{items.ANIMATION}",


rule worked_example:
    """Figs. 1 to 4, which need no run."""
    output:
        original("{build}", items.EXAMPLE),
    log:
        "{build}/logs/example.log",
    params:
        folder=subpath(output[0], parent=True),
        code=version_of("cnrga.report.example"),
    shell:
        call("cnrga.report.example {params.folder:q}")


rule typeset_table:
    """One of the paper's tables as a PDF of its own."""
    input:
        "{build}/tables/{table}.tex",
    output:
        "{build}/tables/{table}.pdf",
    log:
        "{build}/logs/typeset-{table}.log",
    wildcard_constraints:
        table=any_of(items.TABLES),
    # Without TeX it fails, and then no job starts. So it waits until no other one runs or could.
    priority: -2
    localrule: True
    threads: all_cores()
    params:
        code=version_of("cnrga.report.typeset"),
    shell:
        call("cnrga.report.typeset {wildcards.build:q} {input:q}")


rule animate:
    """Two short runs on a function of two variables, with a frame for each generation."""
    output:
        f"{{build}}/{items.ANIMATION}",
    log:
        "{build}/logs/animation.log",
    params:
        seed=CONFIG["seed"],
        code=version_of("cnrga.report.animation"),
    shell:
        call("cnrga.report.animation {params.seed} {output:q}")
