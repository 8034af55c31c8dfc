"""The bench file: the instruments, and the stations that use them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from acquisition.host.clock import local
from core.base.errors import InputError
from core.base.model import BadKey, Celsius, Model, Name, NotNegative, Number, Positive, Text
from core.sheet.hydrometer import Depth, Geometry
from drivers import registry
from drivers.broker import Broker
from drivers.config import InstrumentConfig
from drivers.units import Quantity

MANUAL = "manual"


class Entry(InstrumentConfig):
    """An instrument that has been checked against its protocol."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        registry.check(self)
        return self

    @property
    def quantity(self) -> Quantity:
        return registry.check(self)


class Station(Model):
    """One cylinder."""

    hydrometer: Name = MANUAL
    thermometer: Name = MANUAL
    kind: Literal["density", "float", "sinker"] | None = None
    depth_cm: Depth | None = None
    geometry: Geometry | None = None
    left_in: bool | None = None
    sinker_mass_g: Positive | None = None
    sinker_volume_cm3: Positive | None = None
    sinker_expansion_per_c: Annotated[float, Field(ge=0, le=1e-3)] = 0.0
    blank: Number | None = None
    blank_temperature_c: Celsius | None = None
    companion: Name | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.kind is None and not self.by_hand:
            raise BadKey(
                "kind",
                'is missing: density, float or sinker. By eye, hydrometer is exactly "manual"',
            )
        if self.kind in ("density", "sinker") and self.depth_cm is None:
            raise BadKey("depth_cm", f"is needed for kind = {self.kind!r}")
        if self.kind not in ("density", "sinker") and self.depth_cm is not None:
            raise BadKey("depth_cm", "is for kind = 'density' or 'sinker'; a float's depth varies")
        for key in ("sinker_mass_g", "sinker_volume_cm3"):
            if (getattr(self, key) is None) == (self.kind == "sinker"):
                raise BadKey(key, "is needed for kind = 'sinker', and only for that")
        if self.kind == "sinker" and self.by_hand:
            raise BadKey("hydrometer", "must name the balance that the sinker hangs from")
        self.together("blank", "blank_temperature_c")
        return self

    @property
    def by_hand(self) -> bool:
        return self.hydrometer == MANUAL


class RecordingSettings(Model):
    trace_interval_s: NotNegative = 10.0
    temperature_age_min: NotNegative = 30.0
    keep_awake: bool = True


_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
ClockTime = Annotated[str, Field(pattern=r"^([01][0-9]|2[0-4]):[0-5][0-9]$")]


class Laboratory(Model):
    name: Text | None = None
    address: Text | None = None
    logo: str | None = None
    paper: Literal["a4", "letter"] = "a4"
    working_hours: Annotated[list[ClockTime], Field(min_length=2, max_length=2)] = [
        "08:00",
        "17:00",
    ]
    working_days: list[Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]] = [
        "Mon",
        "Tue",
        "Wed",
        "Thu",
        "Fri",
    ]

    def is_staffed(self, wall: float) -> bool:
        day, time = _DAYS[int(local(wall, "%u")) - 1], local(wall, "%H:%M")
        return day in self.working_days and self.working_hours[0] <= time <= self.working_hours[1]


class AlarmSettings(Model):
    notify: list[str] = []  # Apprise addresses


class Bench(Model):
    simulated: bool = False
    balance: Name | None = None
    instruments: dict[str, Entry] = {}
    stations: dict[str, Station] = {}
    companions: dict[str, Station] = {}
    lab: Laboratory = Laboratory.model_construct()
    alarms: AlarmSettings = AlarmSettings.model_construct()
    mqtt: Broker = Broker.model_construct()
    recording: RecordingSettings = RecordingSettings.model_construct()

    @model_validator(mode="after")
    def _wired(self) -> Self:
        if MANUAL in self.instruments:
            raise BadKey(f"instruments.{MANUAL}", "is a reserved name; choose another")
        if self.balance is not None:
            self._expect("balance", self.balance, "mass")
        used: dict[str, str] = {}
        for table, stations in (("stations", self.stations), ("companions", self.companions)):
            for name, station in stations.items():
                self._check_station(key := f"{table}.{name}", station)
                if table == "companions" and station.by_hand:
                    raise BadKey(f"{key}.hydrometer", "must name an instrument")
                if not station.by_hand and used.setdefault(station.hydrometer, key) != key:
                    raise BadKey(f"{key}.hydrometer", f"is already in {used[station.hydrometer]}")
        self._check_ports()
        if self.balance in used:
            raise BadKey("balance", f"carries the sinker of {used[self.balance or '']}")
        return self

    def _check_ports(self) -> None:
        """Only Modbus units can share a port, and they must agree on its settings."""
        owners: dict[str | None, tuple[str, Entry]] = {}
        for name, entry in self.instruments.items():
            owner, first = owners.setdefault(entry.port, (name, entry))
            settings = [
                (e.protocol, e.variant or "rtu", e.baud or 9600, e.framing or "8N1")
                for e in (entry, first)
            ]
            if (
                entry.port
                and owner != name
                and (entry.protocol != "modbus" or settings[0] != settings[1])
            ):
                raise BadKey(f"instruments.{name}.port", f"is already that of {owner}")

    def _check_station(self, key: str, station: Station) -> None:
        if not station.by_hand:
            quantity: Quantity = "mass" if station.kind == "sinker" else "density"
            self._expect(f"{key}.hydrometer", station.hydrometer, quantity)
        # A probe that sends its temperature too may be named twice.
        if station.thermometer not in (MANUAL, station.hydrometer) or (
            station.kind == "sinker" and station.thermometer != MANUAL
        ):
            self._expect(f"{key}.thermometer", station.thermometer, "temperature")
        hydrometer = self.instruments.get(station.hydrometer)
        if (
            hydrometer
            and station.thermometer == station.hydrometer
            and registry.takes_samples(hydrometer)
        ):
            raise BadKey(
                f"{key}.thermometer", "must be in the cylinder; the meter gives only its own cell's"
            )
        if station.companion is not None and station.companion not in self.companions:
            raise BadKey(f"{key}.companion", f"there is no [companions.{station.companion}]")

    def _expect(self, key: str, name: str, quantity: Quantity) -> None:
        if name not in self.instruments:
            known = ", ".join(self.instruments) or "none"
            raise BadKey(key, f"there is no [instruments.{name}]; the file has: {known}")
        if (found := self.instruments[name].quantity) != quantity:
            raise BadKey(key, f"{name!r} measures {found}, not {quantity}")

    @property
    def sieving_balance(self) -> str | None:
        """The balance named, or else the first that carries no sinker."""
        taken = {s.hydrometer for s in (*self.stations.values(), *self.companions.values())}
        free = (
            n
            for n, entry in self.instruments.items()
            if entry.quantity == "mass" and n not in taken
        )
        return self.balance or next(free, None)

    def station_named(self, name: str | None) -> str:
        known = ", ".join(self.stations)
        if not self.stations:
            raise InputError("The bench file has no [stations]; add one for each cylinder.")
        if name is None and len(self.stations) > 1:
            raise InputError(f"hydrometer.station: is needed, as the bench has several: {known}")
        if name is not None and name not in self.stations:
            raise InputError(
                f"hydrometer.station: there is no station {name!r}; the bench has {known}"
            )
        return name or next(iter(self.stations))
