from cnrga.published.results import NAMES, printed


def test_the_printed_columns_of_a_table_are_the_papers(smoke_build):
    table = (smoke_build / "tables/studies/as-run-table3.tex").read_text(encoding="utf-8")
    rows = [line.split(" & ") for line in table.partition("$f_{9}$")[2].splitlines()[1:8]]
    paper = printed().query("function == 'f9'").set_index("algorithm")
    for row, (name, label) in zip(rows, NAMES.items(), strict=True):
        cell = paper.loc[name]
        assert row[0] == rf"\quad {label}" and cell["mean_text"].lstrip("-") in row[6]
        assert row[7:9] == [cell["sd_text"], cell["confidence"].replace("<", r"\ensuremath{<}")]
