"""Stored tests with their true status, which the log alone cannot give."""

from pathlib import Path

from acquisition.records.state import fold
from acquisition.store.event_log import EventLog, ListedTest
from acquisition.store.lock import recorder_running


def being_recorded(log: EventLog) -> set[str]:
    """The unfinished tests that a recorder is looking after now. The others are interrupted."""
    if log.is_hub:
        offline = {b["bench"] for b in log.live("hub").get("benches", ()) if b["online"] is False}
        return {test_id for test_id, bench in log.standing().items() if bench not in offline}
    own = log.own_unfinished()
    return set(own) if own and recorder_running(log.path) else set()


def listed_tests(log: EventLog, search: str = "", limit: int = -1) -> list[ListedTest]:
    recorded = being_recorded(log)
    return [
        test._replace(status="interrupted")
        if test.status == "running" and test.test_id not in recorded
        else test
        for test in log.summaries(search, limit=limit)
    ]


def instruments_in_use(db: Path) -> set[str]:
    if not recorder_running(db):
        return set()
    with EventLog(db) as log:
        setups = [
            fold(log.outline(test_id), keep_trace=False).setup for test_id in log.own_unfinished()
        ]
    return {name for setup in setups if setup for name in setup.instruments}
