"""A systemd user unit that keeps the recorder running, and starts it again after a reboot."""

import sys
from pathlib import Path

from core.base.errors import InputError

_UNIT = """\
[Unit]
Description=soilbench recorder
StartLimitIntervalSec=0

[Service]
ExecStart={command}
Restart=always
RestartSec=2

[Install]
WantedBy=default.target
"""
ENABLE = """\
Now run:
  systemctl --user daemon-reload
  systemctl --user enable --now soilbench
  loginctl enable-linger      # so that it starts at boot, with nobody logged in"""


def recorder_command(db: Path, bench: Path) -> list[str]:
    # -P: a file in the folder where the user stands must not shadow a module.
    return [
        sys.executable,
        "-P",
        "-m",
        "soilbench",
        "record",
        "--db",
        str(db.resolve()),
        "--bench",
        str(bench.resolve()),
    ]


def _quoted(word: str) -> str:
    if not word.isprintable():
        raise InputError(f"{word!r} cannot stand in a systemd unit.")
    for plain, escaped in (("\\", "\\\\"), ('"', '\\"'), ("%", "%%"), ("$", "$$")):
        word = word.replace(plain, escaped)
    return f'"{word}"'


def unit_text(db: Path, bench: Path) -> str:
    return _UNIT.format(command=" ".join(map(_quoted, recorder_command(db, bench))))
