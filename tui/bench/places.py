"""What stands at each station, and what is still in hand."""

from typing import NamedTuple

from acquisition.store.event_log import ListedTest
from tui.shared.live_bench import LiveBench

RECENT = 200  # tests looked at for what is in hand, or last stood at a station


class Place(NamedTuple):
    """One line of the bench: a station with its test, if any, or a sample that has no station."""

    station: str | None
    test_id: str | None = None
    idle: ListedTest | None = None  # the test, if it is not settling

    @property
    def is_settling(self) -> bool:
        return self.test_id is not None and self.idle is None


def find_places(bench: LiveBench) -> list[Place]:
    """The bench's own stations, then cylinders that stand elsewhere, then the samples in hand."""
    client = bench.client
    recent = client.log.summaries(limit=RECENT)
    stations = {name: Place(name) for name in bench.settings.stations}
    for test in sorted(recent, key=lambda test: test.started_at or ""):
        if test.station in stations and test.ended_at:
            stations[test.station] = Place(test.station, test.test_id, idle=test)
    elsewhere = []
    for state in client.cylinders():
        name = state.station_name or ""
        if name in stations and not stations[name].is_settling:
            stations[name] = Place(name, state.test_id)
        else:
            host = client.remote.get(state.test_id, {}).get("name")
            elsewhere.append(Place(f"{name} {host}" if host else name, state.test_id))
    in_hand = [Place(None, test.test_id, idle=test) for test in recent if test.status == "open"]
    return [*stations.values(), *elsewhere, *in_hand]
