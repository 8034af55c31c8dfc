"""Checking a database: its pages, and each bench's chain of events."""

from typing import NamedTuple

from acquisition.store.event_log import EventLog
from acquisition.store.events import ChainedEvent


class Audit(NamedTuple):
    ok: bool
    bench: str | None
    events: int  # found sound
    last_hash: str | None
    first_bad: int | None  # its number in the bench's chain
    message: str


def _describe(row: ChainedEvent) -> str:
    return (
        f"Event {row.seq} ({row.kind}{f' of test {row.test_id}' if row.test_id else ''}, {row.at})"
    )


def _check_chain(log: EventLog, bench: str) -> Audit:
    count, last = 0, ""

    def broken(message: str) -> Audit:
        return Audit(False, bench, count, last or None, count + 1, message)

    for row in log.chain(bench):
        if row.seq != count + 1:
            return broken(f"Event {count + 1} was removed.")
        if row.digest(last) != row.hash:
            return broken(f"{_describe(row)} was altered.")
        count, last = row.seq, row.hash
    end, end_hash = log.head(bench)
    if end > count:
        return broken(f"Event {count + 1} was removed, with all after it up to {end}.")
    if (end, end_hash) != (count, last):
        return Audit(
            False, bench, end, None, min(end + 1, count), "The chain's end was altered or added to."
        )
    # Tests are folded in row order, which the hashes do not cover.
    moved = log.query(
        "SELECT min(seq) FROM (SELECT seq, row_number() OVER (ORDER BY id) AS place FROM events"
        " WHERE bench = ?) WHERE seq != place",
        bench,
    )[0][0]
    if moved is not None:
        return Audit(
            False, bench, max(0, moved - 1), None, moved, f"Event {moved} is out of its place."
        )
    # Nor do they cover the mark that a hub puts on every event of a test whose id is taken.
    marked = log.query(
        "SELECT min(seq) FROM events AS marked WHERE bench = ?1 AND test_id LIKE '%@' || ?1 AND"
        " (SELECT coalesce(min(bench != ?1), 0) FROM events WHERE kind = 'test_created' AND"
        " test_id = substr(marked.test_id, 1, instr(marked.test_id, '@') - 1)) = 0",
        bench,
    )[0][0]
    if marked is not None:
        return Audit(
            False, bench, marked - 1, None, marked, f"Event {marked} was moved to another test."
        )
    return Audit(
        True, bench, count, last or None, None, f"{count} events, none altered or removed."
    )


def audit(log: EventLog) -> list[Audit]:
    log.query("BEGIN")  # one snapshot, while the recorder goes on writing
    try:
        if (pages := log.query("PRAGMA integrity_check(1)")[0][0]) != "ok":
            return [
                Audit(False, None, 0, None, None, f"The file is damaged: {pages.splitlines()[-1]}")
            ]
        benches = log.query("SELECT bench FROM chains UNION SELECT DISTINCT bench FROM events")
        return [_check_chain(log, bench) for (bench,) in benches or [(log.bench,)]]
    finally:
        log.connection.rollback()
