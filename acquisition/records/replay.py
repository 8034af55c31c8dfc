"""Playing a recording back through the same fold as the live view. It only reads."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from acquisition.host.clock import from_iso
from acquisition.records.state import State, fold
from acquisition.store.events import Event

LONGEST_PAUSE_S = 5.0  # outside sedimentation, where days may pass between weighings


class Player:
    def __init__(self, events: Sequence[Event]) -> None:
        fold(events)  # so that a broken recording is refused before it starts to play
        self.events = events
        self.times_s, self.zero_s = _timeline(events)
        self.length_s = self.times_s[-1]
        self.position_s = 0.0
        self.count = 1  # events played
        self.state: State = fold(events[:1])

    @property
    def at_end(self) -> bool:
        return self.count == len(self.events)

    @property
    def elapsed_s(self) -> float | None:
        """Since time zero, as the live view would show it now."""
        if self.zero_s is None or not self.state.started:
            return None
        if self.state.ended:
            return float(60 * self.state.ended.data["elapsed_min"])
        return self.position_s - self.zero_s

    def seek(self, position_s: float) -> Sequence[Event]:
        """Returns the events passed on the way forward."""
        self.position_s = min(max(position_s, 0.0), self.length_s)
        return self._go_to(max(1, bisect_right(self.times_s, self.position_s)))

    def step(self, forward: bool = True) -> Sequence[Event]:
        """To the next or the previous event that is not a point of the trace."""
        ahead = range(self.count + 1, len(self.events) + 1)
        counts = ahead if forward else range(self.count - 1, 0, -1)
        last = len(self.events) if forward else 1
        count = next((n for n in counts if self.events[n - 1].kind != "trace_logged"), last)
        self.position_s = self.times_s[count - 1]
        return self._go_to(count)

    def _go_to(self, count: int) -> Sequence[Event]:
        passed = self.events[self.count : count]
        if count < self.count:
            self.state = fold(self.events[:count])
        for event in passed:
            self.state.apply(event)
        self.count = count
        return passed


def _timeline(events: Sequence[Event]) -> tuple[list[float], float | None]:
    """Each event's place in seconds, and that of time zero. Clock steps do not show in it."""
    times, zero_s, settling = [0.0], None, False
    for before, event in pairwise(events):
        time = times[-1]
        if zero_s is not None and "elapsed_min" in event.data:
            time = max(time, zero_s + 60 * event.data["elapsed_min"])
        elif not settling:
            time += min(max(from_iso(event.at) - from_iso(before.at), 0.5), LONGEST_PAUSE_S)
        if event.kind == "sedimentation_started":
            zero_s, settling = time, True
        elif event.kind == "sedimentation_ended":
            settling = False
        times.append(time)
    return times, zero_s
