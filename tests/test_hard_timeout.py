import subprocess
import sys

from tests.support import ROOT

HANGS = """
import asyncio

async def test_hangs():
    async def busy():
        while True:
            pass

    task = asyncio.create_task(busy())  # the timeout's exception ends only this task
    await asyncio.Event().wait()
"""


def test_a_test_that_swallows_its_timeout_is_still_ended(tmp_path):
    path = tmp_path / "test_hangs.py"
    path.write_text(HANGS)
    options = ["-c", ROOT / "pyproject.toml", "-o", "timeout=2", "-p", "no:cacheprovider"]
    command = [sys.executable, "-m", "pytest", *options, path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=90)
    assert done.returncode == 1
    assert "test_hangs outlived its timeout" in done.stderr
