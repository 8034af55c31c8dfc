"""Our AGS4, judged by the format's own checker."""

import subprocess
import sys

from tests.exchange.awkward_samples import written


def test_ags4_passes_the_checker(tmp_path, awkward):
    path, notes = written(tmp_path, ".ags", awkward)
    checker = [sys.executable, "-c", "from python_ags4.ags4_cli import main; main()", "check", path]
    done = subprocess.run(checker, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0 and " 0 Errors" in done.stdout, done.stdout + done.stderr
    assert any("no location" in note for note in notes)
