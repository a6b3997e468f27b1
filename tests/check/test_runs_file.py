import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnrga.check import sheet
from cnrga.check.runs_file import read_runs
from cnrga.check.sheet import read_numbers

PLAIN = "function,algorithm,best\nf9,rp-ogf,-18324.5\nf1,cma-es,1.5e-07\n"
RUNS = [["as-run", "f9", "rp-ogf", -18324.5], ["as-run", "f1", "cma-es", 1.5e-07]]
HEAD = "function,algorithm,best\n"


@pytest.fixture
def read(tmp_path):
    def from_content(content):
        path = tmp_path / "runs.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_runs(path, "as-run")[0].drop(columns="is_ours").to_numpy().tolist()

    return from_content


SAVED = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16": PLAIN.encode("utf-16"),
    "UTF-16 unmarked": PLAIN.encode("utf-16-be"),
    "UTF-32": PLAIN.encode("utf-32"),
    "code page": ("Läufe – März\n" + PLAIN.replace("-18324", "–18\xa0324")).encode("cp1252"),
    "Chinese code page": ("运行结果\n" + PLAIN).encode("gbk"),
    "an array in a cell": HEAD[:-1]
    + ',x\nf9,rp-ogf,-18324.5,"[1 2\n 3 4]"\nf1,cma-es,1.5e-07,"#,"',
    "NumPy's header": "# " + PLAIN,
    "NumPy's header and spaces": "# " + PLAIN.replace(",", " "),
    "Markdown": "|function|algorithm|best|\n|-|:-:|--:|\n|f9|rp-ogf|-18324.5|\n|f1|cma-es|1.5e-7|",
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "CR": PLAIN.replace("\n", "\r"),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": HEAD + 'f9,rp-ogf,"-18.324,5"\nf1,cma-es,"1,5E-07"',
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", "   "),
    "padding": PLAIN.replace(",", "  ,  ").replace("\n", " ,,\n"),
    "empty rows": PLAIN.replace("\n", "\n\n,,\n"),
    "title": 'The "best function by algorithm\nsep=,\n\n' + PLAIN,
    "other names": "Best,ALGORITHM,Function\n−18324.5,cNrGA/RP/OGF,F9\n1.5E-7,CMA-ES,f_01\n",
    "remarks": 'function,algorithm,best,note\nf9,rp-ogf,-18324.5,"a\nb"\nf1,cma-es,1.5e-07\n',
    "a run that is commented out": PLAIN + "# f9,rp-ogf,0\n% a remark\n",
    "joined files": HEAD + "f9,rp-ogf,-18324.5\n\ufeffbest,function,algorithm\n1.5e-7,f1,cma-es",
}


@pytest.mark.parametrize("form", SAVED)
def test_the_same_runs_however_they_are_saved(read, form):
    assert read(SAVED[form]) == RUNS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEAD, "no runs below the header"),
        ("function,best\nf1,3\n", "line 1 lacks 'algorithm'"),
        ("1,2,3\n", "no header found"),
        ("function,algorithm,best,Best\nf1,de,1,2\n", "line 1: the column 'best' appears more"),
        ("Title\n\n" + HEAD + "f1,de,1\nf20,de,1\n", "line 5: unknown function: 'f20'"),
        (HEAD + "f1,pso,1\n", "line 2: unknown algorithm: 'pso'.*dpso"),
        (HEAD + "f1,de,nan\n", "line 2: best 'nan' is not a finite number"),
        (HEAD + "f1,de,1e999\n", "line 2: best '1e999' is not a finite number"),
        (HEAD + "f1,de,1_0\n", "line 2: best '1_0' is not"),
        (HEAD + "f1,de,\n", "line 2: best is empty"),
        (HEAD + "f1,de,0,5\n", "line 2 has 4 cells"),
        (HEAD + 'f1,de,"1,234"\n', "line 2: '1,234' is ambiguous"),
        ("function;algorithm;best\nf1;de;1.234\n", "line 2: '1.234' is ambiguous"),
        ("f1,de,1\n" + PLAIN, "line 1 looks like a run"),
        ('function,algorithm,best,note\nf1,de,1,"a\nf1,de,2,b\n', "line 2: a quote is not closed"),
        ("function,algorithm,run,best,n\nf1,de,0,1,400\nf1,de,2,400\n", "line 3 has 4 cells"),
        ("function,algorithm,run,best\nf1,de,0,1\nF1,DE,0,1\n", "line 3: run 0 .* on line 2"),
        ("study,function,algorithm,best\nfiar,f1,de,1\n", "line 2: unknown study 'fiar'"),
        ("function,algorithm,best,dimension\nf1,de,1,30\n", "line 2: dimension '30'"),
        (b"PK\x03\x04 a workbook", "save the table as plain CSV"),
    ],
)
def test_a_fault_is_named_with_its_line(read, content, message):
    with pytest.raises(ValueError, match=f"runs.csv: .*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("texts", "separator", "first"),
    [
        (["1,234"], ";", 1.234),
        (["1.234"], "\t", 1.234),
        (["1,234", "0,5"], "\t", 1.234),
        (["1,234", "0.5"], ",", 1234),
        (["1.234", "0,5"], ";", 1234),
        (["1.234", "0.5"], ";", 1.234),
    ],
)
def test_the_other_cells_or_the_separator_settle_a_decimal_mark(texts, separator, first):
    assert read_numbers(list(enumerate(texts)), separator)[0] == first


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False)))
def test_floats_round_trip_with_either_mark(values):
    for separator, mark in ((",", "."), (";", ",")):
        cells = [(1, repr(value).replace(".", mark)) for value in values]
        assert read_numbers(cells, separator) == values


def test_a_file_beyond_the_limit_is_refused(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(sheet.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="exceeds the limit of 100 MB"):
        sheet.read_text(path)


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(PLAIN.encode("utf-16"))))
    assert sheet.read_text(Path("-")) == PLAIN


@pytest.mark.parametrize("separator", " ,\t")
def test_the_row_names_of_r_are_refused_with_the_remedy(tmp_path, separator):
    rows = '"function" "algorithm" "best"\n"1" "f9" "de" -15000.5\n'
    (file := tmp_path / "runs.txt").write_text(rows.replace(" ", separator))
    with pytest.raises(ValueError, match=r"line 2 has 4 cells.*row\.names=FALSE"):
        read_runs(file, "as-run")
