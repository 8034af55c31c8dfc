"""What the hub stores, whatever order and state the messages come in."""

import json
import random
import shutil

import pytest

from acquisition.network import messages
from acquisition.network.merger import Merger
from acquisition.store.audit import audit
from acquisition.store.event_log import EventLog
from acquisition.store.rows import ChainedEvent, EventRow
from acquisition.store.writable_log import WritableLog
from soilbench.stored import load
from tests.support import DATA, cli, cli_json, write_toml

AT = "2026-01-31T09:00:00.000000Z"


@pytest.fixture
def rows(tmp_path):
    with EventLog(shutil.copy(DATA / "format-1" / "lab.db", tmp_path / "bench.db")) as log:
        return list(log.chain(log.bench))


@pytest.fixture
def hub(tmp_path):
    with WritableLog(tmp_path / "hub.db") as log:
        merger = Merger(log, lambda _: None)
        merger.log = log
        yield merger


def send(hub, *rows):
    for _, payload in messages.batches(rows):
        hub.receive(messages.topic(rows[0].bench, "events"), payload.encode())


def test_any_order_and_any_repeats_give_the_bench_its_log(hub, rows):
    jumbled = rows * 2
    random.Random(1).shuffle(jumbled)
    for row in jumbled:
        send(hub, row)
    assert list(hub.log.chain(rows[0].bench)) == rows
    assert (hub.counts["stored"], hub.counts["repeated"]) == (len(rows), len(rows))
    assert all(found.ok for found in audit(hub.log))


def test_nothing_is_stored_past_a_gap(hub, rows):
    send(hub, *rows[:3], *rows[4:])
    assert [(b["events"], b["missing"]) for b in hub.report()["benches"]] == [(3, len(rows) - 3)]
    send(hub, rows[3])
    assert hub.log.head(rows[0].bench) == (len(rows), rows[-1].hash)


def test_an_altered_event_is_dropped_and_the_true_one_still_fits(hub, rows):
    altered = rows[2]._replace(at=AT)
    send(hub, *rows[:2], altered)
    send(hub, *rows[2:])
    send(hub, altered._replace(hash="0" * 64))
    assert hub.counts["conflicting"] == 2 and list(hub.log.chain(rows[0].bench)) == rows


def test_bad_messages_are_counted_and_dropped(hub, rows):
    topic, good = messages.topic(rows[0].bench, "events"), rows[0]._asdict()
    wrong = [
        {"seq": 0},
        {"seq": 2**70},
        {"data": "[]"},
        {"data": "{}"},
        {"data": '{"a":NaN}'},
        {"at": "soon"},
    ]
    wrong += [
        {"data": '{"sheet":{}}'},
        {"test_id": None},
        {"test_id": "a@b"},
        {"data": "[" * 100_000},
    ]
    payloads = [b"", b"\xff\xfe", b"null", b"[" * 100_000, b'{"events": 1}']
    payloads += [json.dumps({"events": [good | change]}).encode() for change in wrong]
    for payload in payloads:
        hub.receive(topic, payload)
    hub.receive(messages.topic("../x", "status"), b'{"online": true}')
    hub.receive(topic, b" " * (messages.LARGEST_BYTES + 1))
    assert +hub.counts == {"malformed": len(payloads) + 1, "oversized": 1}
    assert hub.log.last_number() == 0


def test_one_bench_cannot_add_to_a_test_of_another(hub, rows, tmp_path):
    send(hub, *rows)
    test_id = next(row.test_id for row in rows if row.test_id)
    before = load(test_id, hub.log.path).to_dict()
    made = ChainedEvent.chained(
        EventRow.from_json("test_created", test_id, AT, {"sheet": {"sample": {"id": "X"}}}),
        "a" * 12,
        1,
        "",
    )
    send(hub, made)
    assert load(test_id, hub.log.path).to_dict() == before
    assert load(f"{test_id}@{'a' * 12}", hub.log.path).sheet.sample.id == "X"
    assert [found.ok for found in audit(hub.log)] == [True, True]
    hub.log.query(
        "UPDATE events SET test_id = test_id || '@' || bench WHERE kind = 'reading_taken'"
    )
    assert "moved to another test" in cli("verify", "--db", hub.log.path, status=1).stdout


def test_a_hub_is_read_only_and_a_bench_is_no_hub(hub, rows, tmp_path):
    send(hub, *rows)
    db = ("--db", hub.log.path)
    test_id = cli_json("list", *db)[0]["test_id"]
    change = ("--set", "sample.specific_gravity=2.5", "--operator", "A", "--reason", "B")
    assert "read-only" in cli("correct", test_id, *change, *db, status=2).stderr
    assert "read-only" in cli("record", *db, status=2).stderr
    bench = write_toml(tmp_path / "bench.toml", {"mqtt": {"host": "127.0.0.1", "port": 1}})
    assert "its own" in cli("hub", "--db", tmp_path / "bench.db", "--bench", bench, status=2).stderr
