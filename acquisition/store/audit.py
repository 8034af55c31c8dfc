"""Checking a database: its pages, and each bench's chain of events."""

from typing import NamedTuple

from acquisition.store.event_log import EventLog
from acquisition.store.rows import ChainedEvent


class Audit(NamedTuple):
    """The verdict on one bench's chain, or on the whole file if that is damaged."""

    ok: bool
    bench: str | None
    events: int  # found sound
    last_hash: str | None
    first_bad: int | None  # its number in the bench's chain
    message: str


def _fault(bench: str, first_bad: int, message: str, last_hash: str = "") -> Audit:
    return Audit(
        ok=False,
        bench=bench,
        events=max(0, first_bad - 1),
        last_hash=last_hash or None,
        first_bad=first_bad,
        message=message,
    )


def _describe(link: ChainedEvent) -> str:
    what = f"{link.kind} of test {link.test_id}" if link.test_id else link.kind
    return f"Event {link.seq} ({what}, {link.at})"


def _first_out_of_place(log: EventLog, bench: str) -> int | None:
    """Tests are folded in row order, which the hashes do not cover."""
    seq: int | None = log.query(
        "SELECT min(seq) FROM (SELECT seq, row_number() OVER (ORDER BY id) AS place FROM events"
        " WHERE bench = ?) WHERE seq != place",
        bench,
    )[0][0]
    return seq


def _first_wrongly_marked(log: EventLog, bench: str) -> int | None:
    """The hashes do not cover the mark that a hub puts on every event of a test whose id is taken."""
    seq: int | None = log.query(
        "SELECT min(seq) FROM events AS marked WHERE bench = ?1 AND test_id LIKE '%@' || ?1 AND"
        " (SELECT coalesce(min(bench != ?1), 0) FROM events WHERE kind = 'test_created' AND"
        " test_id = substr(marked.test_id, 1, instr(marked.test_id, '@') - 1)) = 0",
        bench,
    )[0][0]
    return seq


def _check_chain(log: EventLog, bench: str) -> Audit:
    count = 0
    last_hash = ""
    for link in log.chain(bench):
        if link.seq != count + 1:
            return _fault(bench, count + 1, f"Event {count + 1} was removed.", last_hash)
        if link.digest(last_hash) != link.hash:
            return _fault(bench, link.seq, f"{_describe(link)} was altered.", last_hash)
        count = link.seq
        last_hash = link.hash
    end, end_hash = log.head(bench)
    if end > count:
        message = f"Event {count + 1} was removed, with all after it up to {end}."
        return _fault(bench, count + 1, message, last_hash)
    if (end, end_hash) != (count, last_hash):
        message = "The chain's end was altered or added to."
        return _fault(bench, min(end + 1, count), message)._replace(events=end)
    if (seq := _first_out_of_place(log, bench)) is not None:
        return _fault(bench, seq, f"Event {seq} is out of its place.")
    if (seq := _first_wrongly_marked(log, bench)) is not None:
        return _fault(bench, seq, f"Event {seq} was moved to another test.")
    return Audit(
        ok=True,
        bench=bench,
        events=count,
        last_hash=last_hash or None,
        first_bad=None,
        message=f"{count} events, none altered or removed.",
    )


def audit(log: EventLog) -> list[Audit]:
    with log.snapshot():
        pages = log.query("PRAGMA integrity_check(1)")[0][0]
        if pages != "ok":
            message = f"The file is damaged: {pages.splitlines()[-1]}"
            return [
                Audit(
                    ok=False, bench=None, events=0, last_hash=None, first_bad=None, message=message
                )
            ]
        benches = log.query("SELECT bench FROM chains UNION SELECT DISTINCT bench FROM events")
        return [_check_chain(log, bench) for (bench,) in benches or [(log.bench,)]]
