"""The one fold. The live screen, resuming, replay and reports all see a test through it."""

from collections.abc import Iterable
from typing import NamedTuple

from acquisition.plans.schedule import Slot
from acquisition.plans.setup import Setup
from acquisition.plans.sieving import SievePlan, residue_g
from acquisition.store.events import Event
from core.base.errors import InputError, SoilbenchError
from core.result.record import TestStatus
from core.sedimentation.readings import Observation
from core.sheet import Sheet


class Zero(NamedTuple):
    """Time zero on one boot's steady clock."""

    boot: str | None
    steady: float


class Temperatures(NamedTuple):
    """The cylinder's temperatures so far, in °C."""

    first: float
    last: float
    coldest: float
    warmest: float


class State:
    """One test, as a function of its events alone."""

    def __init__(self, created: Event, keep_trace: bool = True) -> None:
        if created.kind != "test_created" or created.test_id is None:
            raise SoilbenchError("The test's first event is missing; run `soilbench verify`.")
        self.test_id = created.test_id
        self.created = created
        self.sheet = Sheet.parse(created.data["sheet"])
        self.simulated = bool(created.data.get("simulated"))
        self.imported = False
        self.revision = 0  # rises with every event but those of the trace

        self.plan: SievePlan | None = None
        self.weighings: dict[str, Event] = {}
        self.sieved = False

        self.started: Event | None = None
        self.ended: Event | None = None
        self.setup: Setup | None = None
        self.zero: Zero | None = None
        self.last_timed: Event | None = None  # the latest that gives both a time and elapsed_min
        self.outcomes: dict[int, Event] = {}  # reading_taken or reading_missed, by position
        self.samples: dict[int, Event] = {}  # a density meter's results for drawn samples
        self.trace: list[Observation] = []
        self.lost: dict[str, str] = {}  # instrument: why
        self.last_reading: Event | None = None  # scheduled, or of the trace
        self.warmth: Temperatures | None = None
        self.incidents: list[Event] = []
        self.amendments: list[Event] = []
        self._keep_trace = keep_trace

    def apply(self, event: Event) -> None:
        try:
            self._apply(event)
        except (KeyError, TypeError, AttributeError, InputError) as error:
            message = f"Test {self.test_id} has a {event.kind} event that cannot be read ({error})."
            raise SoilbenchError(message) from None

    def _apply(self, event: Event) -> None:
        data = event.data
        self.revision += event.kind != "trace_logged"
        if "sheet" in data:
            self.sheet = Sheet.parse(data["sheet"])
        if "elapsed_min" in data:
            self.last_timed = event
        if "zero" in data:
            self.zero = Zero(data["zero"]["boot"], data["zero"]["steady"])
        if self.setup and (now := self.setup.temperature_c(data.get("thermometer"))) is not None:
            first, _, coldest, warmest = self.warmth or (now,) * 4
            self.warmth = Temperatures(first, now, min(coldest, now), max(warmest, now))
        if "hydrometer" in data and event.kind != "sample_measured":
            self.last_reading = event
        if "changes" in data:
            self.amendments.append(event)
        self.simulated |= bool(data.get("simulated"))
        match event.kind:
            case "trace_logged" if self._keep_trace:
                self.trace.append(self.observation(event))
            case "reading_taken" | "reading_missed":
                self.outcomes.setdefault(data["position"], event)
            case "sample_measured":
                self.samples[data["position"]] = event
            case "recording_imported":
                self.imported = True
            case "sieving_planned":
                self.plan, self.sieved = SievePlan.parse(data["plan"]), False
                self.weighings = {k: e for k, e in self.weighings.items() if not k[0].isdigit()}
            case "mass_weighed":
                self.weighings[data["step"]] = event
            case "sieving_finished":
                self.sieved = True
            case "sedimentation_started":
                self.started, self.setup = event, Setup.parse(data["setup"])
                self.simulated |= self.setup.simulated
            case "sedimentation_ended":
                self.ended, self.lost = event, {}
                if stated := data.get("warmth"):
                    first, last, coldest, warmest = self.warmth or Temperatures(**stated)
                    self.warmth = Temperatures(
                        first,
                        last,
                        min(coldest, stated["coldest"]),
                        max(warmest, stated["warmest"]),
                    )
            case "instrument_lost":
                self.lost[data["instrument"]] = data["message"]
                self.incidents.append(event)
            case "instrument_back":
                self.lost.pop(data["instrument"], None)
                self.incidents.append(event)
            case "sedimentation_resumed" | "clock_stepped" | "recorder_paused":
                self.incidents.append(event)

    def observation(self, event: Event) -> Observation:
        """A reading or trace event on the sheet's scale, before any amendment."""
        data, setup = event.data, self.setup
        assert setup
        position, scheduled = data.get("position", 0), data.get("scheduled_min")
        if event.kind == "reading_missed":
            return Observation(
                position, None, None, None, "missed", scheduled, note=data["message"]
            )
        temperature = setup.temperature_c(data.get("thermometer"))
        if setup.scale is None and event.kind == "reading_taken":
            residue, blank = residue_g(self.masses, position), residue_g(self.masses, None)
            return Observation(
                position,
                data["elapsed_min"],
                residue,
                temperature,
                data["status"],
                scheduled,
                event.at,
                blank,
            )
        measured = data.get("hydrometer")
        if event.kind == "reading_taken" and position in self.samples:
            measured = self.samples[position].data["hydrometer"]
        return Observation(
            position,
            float(data["elapsed_min"]),
            setup.reading(measured, temperature),
            temperature,
            data.get("status", "ok"),
            scheduled,
            event.at,
            setup.reading(data.get("companion"), temperature, companion=True),
        )

    @property
    def masses(self) -> dict[str, float]:
        return {step: event.data["mass_g"] for step, event in self.weighings.items()}

    @property
    def unmeasured(self) -> list[int]:
        """The positions of drawn samples that still have no result, oldest first."""
        drawn = (
            n
            for n, e in self.outcomes.items()
            if e.kind == "reading_taken" and "hydrometer" not in e.data
        )
        return [position for position in drawn if position not in self.samples]

    @property
    def settling(self) -> bool:
        return self.started is not None and self.ended is None

    @property
    def next_slot(self) -> Slot | None:
        if not self.setup or self.ended:
            return None
        return next((slot for slot in self.setup.slots if slot.position not in self.outcomes), None)

    def status(self, recorder_running: bool) -> TestStatus:
        if self.ended:
            return "aborted" if self.ended.data["status"] == "aborted" else "complete"
        if self.started:
            return "running" if recorder_running and not self.imported else "interrupted"
        return "complete" if self.sieved or "source" in self.created.data else "open"


def fold(events: Iterable[Event], keep_trace: bool = True) -> State:
    stream = iter(events)
    try:
        state = State(next(stream), keep_trace)
    except (StopIteration, KeyError, TypeError):
        raise SoilbenchError("The test's first event is missing; run `soilbench verify`.") from None
    for event in stream:
        state.apply(event)
    return state
