# A topic is a module of cnrga.report.topics. It turns a record into tables, figures, and the
# macros through which the prose reads its numbers. TOPICS lists each one's files and needs.


wildcard_constraints:
    build=any_of([BUILD, FROM_RECORD]),


for topic in TOPICS:

    rule:
        name:
            f"topic_{topic}"
        input:
            lambda wildcards, topic=topic: record_of_topic(wildcards.build, topic),
        output:
            [f"{{build}}/{file}" for file in TOPICS[topic].files(topic)],
        log:
            f"{{build}}/logs/topics/{topic}.log",
        params:
            topic=topic,
            # As a function of the input, the record's path is no reason to run the rule again.
            record=lambda wildcards, input, topic=topic: record_for(
                wildcards.build, topic
            ),
            arguments=lambda wildcards, topic=topic: arguments_of(
                topic, wildcards.build
            ),
            code=version_of(*modules_of(topic), data=PRINTED),
        shell:
            call(
                "cnrga.report.render {params.topic} {params.record:q} {wildcards.build:q} {params.arguments}"
            )

    describe_last_rule(TOPICS[topic].about)


rule typeset:
    """LaTeX joins the prose in paper/ with the topics' files."""
    input:
        lambda wildcards: rendered(wildcards.build),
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
    priority: -1  # Without TeX it fails, and all else should be done by then.
    localrule: True  # A cluster's nodes need no TeX.
    params:
        code=version_of("cnrga.report.typeset", data=prose(PROJECT / "paper")),
    shell:
        call("cnrga.report.typeset {wildcards.build:q} {input:q}")


rule gallery:
    """The page that shows each figure that `publish` puts into figures/."""
    output:
        "{build}/figures/README.md",
    log:
        "{build}/logs/gallery.log",
    localrule: True
    params:
        code=version_of("cnrga.report.gallery"),
    shell:
        call("cnrga.report.gallery {output:q}")


rule tables:
    """The report's tables and numbers. It needs no TeX."""
    input:
        lambda _: rendered(BUILD, "tables"),


rule figures:
    """The report's figures. It needs no TeX."""
    input:
        lambda _: rendered(BUILD, "figures"),


rule report:
    """The report and its supplement, as PDF files."""
    input:
        documents(BUILD),


rule report_from_record:
    """All tables, figures and both PDFs from record/ alone, without a single run."""
    input:
        documents(FROM_RECORD),
        lambda _: rendered(FROM_RECORD),
        original(FROM_RECORD),
