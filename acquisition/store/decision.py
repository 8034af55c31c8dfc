"""A change that depends on what the log holds."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from acquisition.store.event_log import EventLog
from acquisition.store.events import Event
from acquisition.store.rows import EventRow

R = TypeVar("R")


class Decision(NamedTuple, Generic[R]):
    """The events to store, and what to tell whoever asked once they are stored."""

    events: Sequence[Event | EventRow]
    reply: R


Decide = Callable[[EventLog], Decision[R]]
"""It only reads, so it may be called again. It refuses the change by raising SoilbenchError."""
