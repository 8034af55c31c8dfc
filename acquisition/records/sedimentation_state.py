"""The cylinder's part of a test's state."""

import math

from acquisition.plans.dishes import DishStep, residue_g
from acquisition.plans.schedule import Slot
from acquisition.store.events import (
    CylinderEvent,
    Incident,
    InstrumentBack,
    InstrumentLost,
    MassWeighed,
    ReadingMissed,
    ReadingTaken,
    SampleMeasured,
    SedimentationEnded,
    SedimentationResumed,
    SedimentationStarted,
    Temperatures,
    TraceLogged,
    ValuesRead,
)
from acquisition.store.rows import UnreadableEvent
from core.sedimentation.readings import Observation


class SedimentationState:
    """One cylinder, from its time zero on."""

    def __init__(self, started: SedimentationStarted, keep_trace: bool) -> None:
        self.started = started
        self.setup = started.setup
        self.zero = started.zero
        self.ended: SedimentationEnded | None = None
        self.last_event: CylinderEvent = started
        self.last_reading: ReadingTaken | TraceLogged | None = None  # with a hydrometer's value
        self.outcomes: dict[int, ReadingTaken | ReadingMissed] = {}  # by position
        self.meter_results: dict[int, SampleMeasured] = {}  # by position
        self.dishes: dict[DishStep, MassWeighed] = {}
        self.trace: list[Observation] = []
        self.lost: dict[str, str] = {}  # why, by instrument
        self.incidents: list[Incident] = []
        self._keep_trace = keep_trace
        self._first_c: float | None = None
        self._last_c: float | None = None
        self._coldest_c = math.inf
        self._warmest_c = -math.inf

    def apply(self, event: CylinderEvent) -> None:
        self.last_event = event
        match event:
            case TraceLogged():
                temperature_c = self.setup.temperature_c(event.thermometer)
                self._note_values(event, temperature_c)
                if self._keep_trace:
                    self.trace.append(self._on_scale(event, temperature_c))
            case ReadingTaken():
                self._note_values(event, self.setup.temperature_c(event.thermometer))
                self.outcomes.setdefault(event.position, event)
            case ReadingMissed():
                self.outcomes.setdefault(event.position, event)
            case SampleMeasured():
                self.meter_results[event.position] = event
            case Incident():
                self._note_incident(event)
            case SedimentationEnded():
                self._end(event)
            case _:
                raise UnreadableEvent.out_of_place(event)

    def _note_values(self, event: ReadingTaken | TraceLogged, temperature_c: float | None) -> None:
        if event.hydrometer:
            self.last_reading = event
        if temperature_c is not None:
            self._note_temperature(temperature_c)

    def _note_temperature(self, temperature_c: float) -> None:
        if self._first_c is None:
            self._first_c = temperature_c
        self._last_c = temperature_c
        self._coldest_c = min(self._coldest_c, temperature_c)
        self._warmest_c = max(self._warmest_c, temperature_c)

    def _note_incident(self, event: Incident) -> None:
        self.incidents.append(event)
        match event:
            case InstrumentLost():
                self.lost[event.instrument] = event.message
            case InstrumentBack():
                self.lost.pop(event.instrument, None)
            case SedimentationResumed():
                self.zero = event.zero

    def _end(self, event: SedimentationEnded) -> None:
        self.ended = event
        self.lost = {}
        # A fold that left out the trace learns the whole range here.
        if stated := event.temperatures:
            if self._first_c is None:
                self._note_temperature(stated.first)
                self._note_temperature(stated.last)
            self._coldest_c = min(self._coldest_c, stated.coldest)
            self._warmest_c = max(self._warmest_c, stated.warmest)

    @property
    def temperatures(self) -> Temperatures | None:
        if self._first_c is None or self._last_c is None:
            return None
        return Temperatures(
            first=self._first_c, last=self._last_c, coldest=self._coldest_c, warmest=self._warmest_c
        )

    def _on_scale(self, event: ValuesRead, temperature_c: float | None) -> Observation:
        return Observation(
            position=0,
            elapsed_min=event.elapsed_min,
            reading=self.setup.reading(event.hydrometer, temperature_c),
            temperature_c=temperature_c,
            taken_at=event.at,
            blank=self.setup.reading(event.companion, temperature_c, companion=True),
        )

    def observation(self, event: ReadingTaken | ReadingMissed | TraceLogged) -> Observation:
        """A reading or a value of the trace on the sheet's scale, before any correction."""
        if isinstance(event, ReadingMissed):
            return Observation(
                position=event.position,
                elapsed_min=None,
                reading=None,
                temperature_c=None,
                status="missed",
                scheduled_min=event.scheduled_min,
                note=event.message,
            )
        temperature_c = self.setup.temperature_c(event.thermometer)
        seen = self._on_scale(event, temperature_c)
        if isinstance(event, TraceLogged):
            return seen
        seen = seen._replace(
            position=event.position, status=event.status, scheduled_min=event.scheduled_min
        )
        if self.setup.is_pipette:
            masses = self.dish_masses
            return seen._replace(
                reading=residue_g(masses, event.position), blank=residue_g(masses, None)
            )
        if measured := self.meter_results.get(event.position):
            return seen._replace(reading=self.setup.reading(measured.hydrometer, temperature_c))
        return seen

    @property
    def dish_masses(self) -> dict[DishStep, float]:
        return {step: event.mass_g for step, event in self.dishes.items()}

    @property
    def taken(self) -> list[ReadingTaken]:
        return [event for event in self.outcomes.values() if isinstance(event, ReadingTaken)]

    @property
    def missed(self) -> list[ReadingMissed]:
        return [event for event in self.outcomes.values() if isinstance(event, ReadingMissed)]

    @property
    def unmeasured(self) -> list[ReadingTaken]:
        """Drawn samples that still have no result from a meter, oldest first."""
        drawn = [event for event in self.taken if event.hydrometer is None]
        return [event for event in drawn if event.position not in self.meter_results]

    @property
    def next_slot(self) -> Slot | None:
        if self.ended:
            return None
        waiting = (slot for slot in self.setup.slots if slot.position not in self.outcomes)
        return next(waiting, None)
