"""Any input file as sheets, and storing them."""

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from acquisition.store.event_log import EventLog
from acquisition.store.events import Event
from core.base.errors import InputError
from core.base.version import VERSION
from core.sheet import Sheet
from exchange.ags.reader import is_ags, read_ags
from exchange.files.recordings import read_recording, store_recording
from exchange.files.text import decode, read_bytes, start_of
from exchange.files.toml_files import read_toml
from exchange.importing.options import Item, Options
from exchange.importing.tabular.reader import read_tables

BATCH = 250  # small, so that a running recorder never waits long for its turn to write


class Contents(NamedTuple):
    notes: list[str]  # how the file was read; going through `items` may add more
    samples: int
    items: Iterator[Item]


def is_recording(path: Path) -> bool:
    return path.suffix.lower() == ".jsonl"


def read_file(path: Path, options: Options) -> Contents:
    """Raises InputError if the file as a whole cannot be read."""
    notes: list[str] = []
    start = start_of(path)
    if ".toml" in map(str.lower, path.suffixes) or "\n[sample]" in f"\n{start}":
        sheet = Sheet.parse(options.completed(read_toml(path, options.encoding)), str(path))
        return Contents(notes, 1, iter([sheet]))
    if path.suffix.lower() == ".ags" or is_ags(start):
        text, _ = decode(read_bytes(path), path, options.encoding)
        return Contents(notes, *read_ags(path, text, options, notes))
    if not start.strip() and not path.stat().st_size:
        raise InputError(f"{path}: is empty")
    return Contents(notes, *read_tables(path, options, notes))


def store_file(
    log: EventLog, path: Path, sheets: Iterable[Sheet], notes: Callable[[], list[str]], at: str
) -> Iterator[tuple[str, bool]]:
    """(test id, whether it is new) for each sample once it is committed. A recording needs no `sheets`.

    A sheet's id comes from its content, so the same data never goes in twice.
    """
    if is_recording(path):
        recording = read_recording(path)
        yield recording[0].test_id or "", store_recording(log, recording, path, at)
        return
    repeats: Counter[str] = Counter()
    stream = iter(sheets)
    while batch := list(islice(stream, BATCH)):
        events, outcomes = [], []
        for sheet in batch:
            data = sheet.to_dict()
            digest = hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:12]
            repeats[digest] += 1
            test_id = f"f{digest}" + (f"-{repeats[digest]}" if repeats[digest] > 1 else "")
            outcomes.append((test_id, not log.has(test_id)))
            if outcomes[-1][1]:
                source = {"file": path.name, "read_as": notes()}
                events.append(
                    Event(
                        "test_created",
                        test_id,
                        at,
                        {"sheet": data, "source": source, "version": VERSION},
                    )
                )
        log.append(events)
        yield from outcomes
