import shlex

import pytest
from astropy.table import QTable

from astropy_bdl.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        assert main(shlex.split(line)) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def table(run):
    def table(line, command="ephemeris"):
        assert not run(f"{command} {line} --output out.ecsv --overwrite").err
        return QTable.read("out.ecsv")

    return table
