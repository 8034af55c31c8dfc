import shutil

import pytest

from acquisition.gate.requests import ImportRecording
from acquisition.gate.sender import Gate
from acquisition.store.event_log import EventLog
from core.base.errors import SoilbenchError
from exchange.files.recordings import read_recording
from tests.support import DATA

TEST_ID, ROWS, _ = read_recording(DATA / "format-1" / "recording.jsonl")


def is_new(gate, rows):
    return gate.send(ImportRecording(file="a.jsonl", test_id=TEST_ID, rows=rows)).is_new == [True]


def test_a_later_copy_adds_the_rest_and_an_earlier_one_nothing(db):
    with Gate(db) as gate, EventLog(db) as log:
        assert [is_new(gate, ROWS[:count]) for count in (20, 40, 30, 40)] == [
            True,
            True,
            False,
            False,
        ]
        with pytest.raises(SoilbenchError, match="another history"):
            is_new(gate, ROWS[:5] + ROWS[6:])
        assert [row for row in log.rows(TEST_ID) if row.kind != "recording_imported"] == ROWS[:40]


def test_a_file_cannot_add_to_a_test_that_was_made_here(db):
    shutil.copy(DATA / "format-1" / "lab.db", db)
    with Gate(db) as gate:
        assert not is_new(gate, ROWS)
        with pytest.raises(SoilbenchError, match="another history"):
            is_new(gate, [*ROWS, ROWS[-1]])
