"""The recorder's rotating text log, beside the database."""

import logging
import queue
from collections.abc import Iterator
from contextlib import contextmanager
from logging.handlers import QueueHandler, QueueListener, RotatingFileHandler
from pathlib import Path

MOST_BYTES = 2**20
KEPT = 5
# The libraries' own messages can hold addresses and passwords, and would litter the terminal.
_LIBRARIES = ("apprise", "mqtt", "pymodbus", "wakepy")


class _File(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk is the event writer's to report."""


@contextmanager
def text_log(db: Path) -> Iterator[None]:
    file = _File(f"{db}.log", maxBytes=MOST_BYTES, backupCount=KEPT, encoding="utf-8", delay=True)
    file.setFormatter(
        logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S%z")
    )
    records: queue.SimpleQueue[logging.LogRecord] = queue.SimpleQueue()
    handler = QueueHandler(records)
    writer = QueueListener(records, file)
    log = logging.getLogger("soilbench")
    for name in _LIBRARIES:
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    writer.start()
    try:
        yield
    finally:
        log.removeHandler(handler)
        writer.stop()
        file.close()
