import os
import shutil
import subprocess
from pathlib import Path

import pytest


def pytest_addoption(parser):
    parser.addoption("--exhaustive", action="store_true", help="run the tests that take minutes")


def pytest_runtest_setup(item):
    if item.get_closest_marker("exhaustive") and not item.config.getoption("--exhaustive"):
        pytest.skip("needs --exhaustive")


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("EMBASSI_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs the folder EMBASSI_DATA")
    return Path(folder)


@pytest.fixture(scope="session")
def command():
    """Runs the command line, and returns its rows without the header."""
    binary = os.environ.get("EMBASSI_COMMAND") or shutil.which("embassi")
    if not binary:
        pytest.skip("needs the embassi command, on the path or as EMBASSI_COMMAND")

    def run(*arguments):
        done = subprocess.run([binary, *map(str, arguments)], capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return [line.split("\t") for line in done.stdout.splitlines()[1:]]

    return run
