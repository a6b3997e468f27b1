import runpy

from cnrga.support.files import PROJECT


def test_the_benchmarks_still_find_what_they_import(monkeypatch):
    monkeypatch.syspath_prepend(PROJECT)
    assert "workflow" in runpy.run_module("benchmarks.__main__")["PARTS"]
