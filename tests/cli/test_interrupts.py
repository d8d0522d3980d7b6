import os
import signal
import subprocess
import sys

import pytest

from ..helpers import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="this sends POSIX signals")


def interrupted_in_the_import(arguments, folder):
    """Run Python with an astropy that presses Ctrl-C as it loads."""
    (folder / "astropy.py").write_text("import signal; signal.raise_signal(signal.SIGINT)")
    (folder / "astropy-bdl").write_text("from astropy_bdl.cli import main")
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.mark.parametrize("command", [["-m", "astropy_bdl"], ["astropy-bdl"]])
def test_ctrl_c_during_start_up_is_silent(command, tmp_path):
    result = interrupted_in_the_import([*command, "ephemeris", "sun"], tmp_path)
    assert (result.returncode, result.stderr) == (-signal.SIGINT, "")


def test_another_program_keeps_its_keyboard_interrupt(tmp_path):
    result = interrupted_in_the_import(["-c", "import astropy_bdl"], tmp_path)
    assert result.stderr.endswith("KeyboardInterrupt\n")
