"""The examples, the manual's snippets and the docstrings."""

import doctest
import importlib
import inspect
import pkgutil
import re
import runpy
import sys

import pytest
from support import ROOT

import embassi
import embassi.dask


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("analogues", r"ibuprofen +0\.0+ +\[\].*naproxen"),
        ("ground_truth", "6400 training pairs, 1600 test pairs"),
        ("mces_clusters", "caffeine, theophylline, theobromine"),
    ],
)
def test_an_example_runs(name, expected, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(sys, "argv", [name])
    runpy.run_path(f"crates/embassi-python/examples/{name}.py")
    assert re.search(expected, capsys.readouterr().out, re.S)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "crates/embassi-python/README.md"])
def test_the_snippets_of_a_page_run(page, monkeypatch, tmp_path):
    snippets = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)
    assert snippets
    monkeypatch.chdir(tmp_path)
    names = {}
    for snippet in snippets:
        exec(snippet, names)


def test_the_docstrings_are_right():
    names = [found.name for found in pkgutil.walk_packages(embassi.__path__, "embassi.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["embassi", *names]]
    assert sum(result.attempted for result in results) > 10
    assert not any(result.failed for result in results)


@pytest.mark.parametrize("module", [embassi, embassi.dask])
def test_everything_public_has_a_docstring(module):
    for item in (getattr(module, name) for name in module.__all__):
        members = vars(item).items() if inspect.isclass(item) else ()
        methods = [own for name, own in members if name[0] != "_" and inspect.isroutine(own)]
        assert all(inspect.getdoc(own) for own in [item, *methods]), item
