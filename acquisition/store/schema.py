"""The layout of a new database. A change here needs a step in `upgrades` for older files."""

import sqlite3
import uuid

APPLICATION_ID = 0x534F494C  # "SOIL"
FORMAT_VERSION = 1

_LAYOUT = (
    "CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
    """CREATE TABLE events (
        id INTEGER PRIMARY KEY, bench TEXT NOT NULL, seq INTEGER NOT NULL, test_id TEXT,
        kind TEXT NOT NULL, at TEXT NOT NULL, data TEXT NOT NULL, hash TEXT NOT NULL,
        UNIQUE (bench, seq))""",
    "CREATE INDEX events_by_test ON events (test_id, kind)",
    "CREATE INDEX events_by_kind ON events (kind)",
    # The database itself refuses a doubled reading.
    """CREATE UNIQUE INDEX one_outcome_per_reading
        ON events (bench, test_id, json_extract(data, '$.position'))
        WHERE kind IN ('reading_taken', 'reading_missed')""",
    # Each chain's end, so that removing the last events shows too.
    "CREATE TABLE chains (bench TEXT PRIMARY KEY, seq INTEGER NOT NULL, hash TEXT NOT NULL)",
    """CREATE TABLE requests (
        id INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL, data TEXT NOT NULL,
        made_at REAL NOT NULL, state TEXT NOT NULL, answer TEXT)""",
    "CREATE TABLE live (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
    """CREATE VIEW tests AS SELECT
        made.test_id,
        json_extract(sheet.data, '$.sheet.sample.id') AS sample_id,
        json_extract(sheet.data, '$.sheet.sample.project') AS project,
        json_extract(sheet.data, '$.sheet.sample.location') AS location,
        json_extract(sheet.data, '$.sheet.sample.depth_m') AS depth_m,
        CASE WHEN ended.id IS NOT NULL THEN json_extract(ended.data, '$.status')
             WHEN started.id IS NOT NULL THEN 'running'
             WHEN json_extract(made.data, '$.source') IS NOT NULL OR EXISTS (
                 SELECT 1 FROM events WHERE test_id = made.test_id AND kind = 'sieving_finished'
             ) THEN 'complete'
             ELSE 'open' END AS status,
        json_extract(started.data, '$.setup.station_name') AS station,
        made.at AS created_at, started.at AS started_at, ended.at AS ended_at,
        made.bench, made.id AS first_event
        FROM events AS made
        JOIN events AS sheet ON sheet.id = (
            SELECT max(id) FROM events WHERE test_id = made.test_id AND kind IN (
                'test_created', 'sheet_changed', 'sieving_finished', 'sedimentation_started'))
        LEFT JOIN events AS started INDEXED BY events_by_test
            ON started.test_id = made.test_id AND started.kind = 'sedimentation_started'
        LEFT JOIN events AS ended INDEXED BY events_by_test
            ON ended.test_id = made.test_id AND ended.kind = 'sedimentation_ended'
        WHERE made.kind = 'test_created'""",
    """CREATE VIEW readings AS SELECT
        test_id,
        json_extract(data, '$.position') + 1 AS number,
        json_extract(data, '$.scheduled_min') AS scheduled_min,
        CASE kind WHEN 'reading_taken' THEN json_extract(data, '$.elapsed_min') END AS elapsed_min,
        CASE kind WHEN 'reading_taken' THEN at END AS taken_at,
        CASE kind WHEN 'reading_taken' THEN json_extract(data, '$.status') ELSE 'missed' END AS status,
        json_extract(data, '$.hydrometer.value') AS reading,
        json_extract(data, '$.hydrometer.unit') AS unit,
        json_extract(data, '$.thermometer.value') AS temperature_c,
        json_extract(data, '$.hydrometer.frames[0]') AS frame,
        json_extract(data, '$.error') AS error
        FROM events WHERE kind IN ('reading_taken', 'reading_missed')""",
    """CREATE VIEW trace AS SELECT
        test_id, json_extract(data, '$.elapsed_min') AS elapsed_min, at AS taken_at,
        json_extract(data, '$.hydrometer.value') AS reading,
        json_extract(data, '$.hydrometer.unit') AS unit,
        json_extract(data, '$.thermometer.value') AS temperature_c
        FROM events WHERE kind = 'trace_logged'""",
)


def create(connection: sqlite3.Connection) -> None:
    """Lay out an empty file, inside the caller's transaction."""
    for statement in _LAYOUT:
        connection.execute(statement)
    connection.execute("INSERT INTO meta VALUES ('bench', ?)", [uuid.uuid4().hex[:12]])
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
