"""Every example in the README and the manual."""

import doctest
import re
import shlex
import subprocess
import sys

import pytest
from astropy.coordinates import solar_system_ephemeris

import astropy_bdl as bdl
from astropy_bdl.cli import main

from .helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def pages_with(marker):
    pages = [page for page in PAGES if marker in page.read_text("utf-8")]
    return pytest.mark.parametrize(
        "text", [p.read_text("utf-8") for p in pages], ids=[p.name for p in pages]
    )


@pytest.fixture(autouse=True)
def in_a_folder_with_the_pages_files(tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    page = request.getfixturevalue("text") if "text" in request.fixturenames else ""
    for name, content in re.findall(r"`(\w+\.\w+)`:\n\n```text\n(.*?)^```", page, re.S | re.M):
        (tmp_path / name).write_text(content, "utf-8")
    yield
    solar_system_ephemeris.get_kernel("builtin")


@pages_with(">>> ")
def test_python_examples(text):
    examples = doctest.DocTestParser().get_doctest(text, {}, "page", None, 0)
    result = doctest.DocTestRunner().run(examples)
    assert (result.failed, result.attempted) == (0, text.count(">>> "))


@pages_with("\n$ ")
def test_command_examples(text, capsys):
    examples = re.findall(r"^\$ astropy-bdl (.*)\n((?:[^$`].*\n)*)", text, re.MULTILINE)
    assert len(examples) == text.count("\n$ ")
    for line, printed in examples:
        assert main(shlex.split(line)) == 0
        assert capsys.readouterr() == (printed, "")


def test_the_readmes_first_command(capsys):
    (line,) = re.findall(r"\.venv/bin/astropy-bdl (.*)", PAGES[0].read_text("utf-8"))
    assert main(shlex.split(line)) == 0
    assert capsys.readouterr().out.count("\nmars ") == 29


def test_the_manual_builds_without_warnings_and_lists_the_api(tmp_path):
    pytest.importorskip("myst_parser", reason="the extra 'docs' is not installed")
    command = [sys.executable, "-m", "sphinx", "-W", "-q", "docs", tmp_path]
    result = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)
    assert result.returncode == 0, result.stderr
    reference = (tmp_path / "api.html").read_text("utf-8")
    theories = (bdl.vsop87, bdl.elp2000, bdl.precession, bdl.elements, bdl.secular)
    for module in (bdl, bdl.almanac, bdl.plot, *theories):
        for name in module.__all__:
            assert re.search(rf'id="(module-)?astropy_bdl[.\w]*\.{name}"', reference), name
