"""One instrument: its port and make, its live value and raw traffic, and its calibration."""

from collections.abc import Sequence
from typing import Any

from textual.app import ComposeResult
from textual.binding import Binding

from acquisition.bench import catalogue
from acquisition.bench.settings import Entry
from acquisition.recorder.server import TRIAL
from acquisition.store.events import Event
from acquisition.store.request_queue import Json
from core.base.errors import InputError
from tui.shared.form import Field, Form, Values
from tui.widgets.line import Line

_UNITS = [(unit, unit) for unit in ("g/cm3", "kg/m3", "SG", "g/L", "C", "F", "g")]
_MODES = (
    ("as the make", None),
    ("asked each time", "poll"),
    ("streams", "stream"),
    ("print key", "print-key"),
)
_ENDS = (("CR LF", "\r\n"), ("CR", "\r"), ("LF", "\n"), ("nothing", "-"))
_SHOWN = (
    "protocol",
    "variant",
    "port",
    "baud",
    "framing",
    "mode",
    "serial_number",
    "request",
    "unit_id",
    "address",
    "scale",
)
_TWO_POINT = ("indicated_1", "actual_1", "indicated_2", "actual_2")


class InstrumentForm(Form[bool]):
    heading = "Instrument"
    HELP = """Choose the make and the port, then press Ctrl+T to see the live value and the raw bytes.
    Nothing is sent until you do, since one make's commands can upset another.

    To calibrate, put on a known mass or temperature and give the offset: true less shown. Or give
    two pairs of shown and true values."""
    BINDINGS = [Binding("ctrl+t", "try", "Try it", priority=True)]

    def __init__(self, name: str | None = None) -> None:
        super().__init__()
        self._editing = name
        self._trial: Json | None = None

    def fields(self) -> list[Field]:
        known = self.bench_app.bench.instruments.get(self._editing or "")
        old = self._old = known.to_dict() if known else {}
        calibration, makes, ports = old.get("calibration", {}), catalogue.makes(), catalogue.ports()
        if old.get("variant") == "tcp":
            makes.append(catalogue.Make("Modbus TCP", "modbus", "tcp"))
        make = next(
            (
                m
                for m in makes
                if m.protocol == old.get("protocol") and old.get("variant") in (None, m.variant)
            ),
            None,
        )
        names = [name for _, name in ports]
        plugged = old.get("port") or next((name for name in names if name.startswith("usb:")), "")
        request = old.get("request", "")
        end = request[len(request.rstrip("\r\n")) :] or ("-" if request else None)
        pairs = zip(
            calibration.get("indicated", [None] * 2),
            calibration.get("actual", [None] * 2),
            strict=True,
        )
        points = dict(zip(_TWO_POINT, (value for pair in pairs for value in pair), strict=True))
        labels = ("Shown, low", "True, low", "Shown, high", "True, high")
        return [
            Field("name", "Name", "text", self._editing, "Like balance, probe1 or bath."),
            Field("make", "Make", [(m.title, m) for m in makes], make),
            Field("plugged", "Port", [*ports, ("typed", "")], plugged if plugged in names else ""),
            Field(
                "port",
                "Port name",
                "text",
                old.get("port"),
                "Like COM3, /dev/ttyUSB0 or socket://host:port",
            ),
            Field("baud", "Baud", "whole", old.get("baud"), "Empty for the maker's setting."),
            Field(
                "framing",
                "Framing",
                "text",
                old.get("framing"),
                "Like 8N1 or 7E1. Empty for the maker's setting.",
            ),
            Field("mode", "Sends", _MODES, old.get("mode")),
            Field(
                "unit",
                "Unit",
                _UNITS,
                old.get("unit"),
                "What its numbers are in. g/L is a 152H scale.",
            ),
            Field(
                "request",
                "Request",
                "text",
                request.rstrip("\r\n"),
                "What makes it send. Empty if it streams.",
            ),
            Field("end", "Request ends in", _ENDS, end),
            Field("unit_id", "Modbus unit", "whole", old.get("unit_id", 1)),
            Field("address", "Register, from 0", "whole", old.get("address", 0)),
            Field("scale", "Scale", "number", old.get("scale"), "0.1 for a register in tenths."),
            Field("serial_number", "Serial number", "text", old.get("serial_number")),
            Field("due", "Calibration due", "text", calibration.get("due"), "Like 2027-03-31."),
            Field(
                "offset",
                "Offset",
                "number",
                calibration.get("offset"),
                "Added to each value: true less shown.",
            ),
            *(
                Field(key, label, "number", points[key])
                for key, label in zip(_TWO_POINT, labels, strict=True)
            ),
        ]

    def wanted(self, key: str, values: Values) -> bool:
        protocol = values["make"].protocol
        applies: dict[str, bool] = {
            "name": self._editing is None,
            "port": not values["plugged"],
            "mode": protocol != "modbus",
            "unit": protocol in ("line", "modbus"),
            "scale": protocol in ("line", "modbus"),
            "request": protocol == "line",
            "end": protocol == "line",
            "unit_id": protocol == "modbus",
            "address": protocol == "modbus",
        }
        return applies.get(key, key not in _TWO_POINT or not values["offset"])

    def build(self, values: Values) -> tuple[str, Entry]:
        name, make = self._editing or values.get("name"), values["make"]
        if not name or (not self._editing and name in self.bench_app.bench.instruments):
            raise InputError("name: is taken" if name else "name: is missing")
        # Keys that this form does not show stay as the file has them.
        kept = self._old if self._old.get("protocol") == make.protocol else {}
        entry: dict[str, Any] = {
            key: value for key, value in kept.items() if key not in (*_SHOWN, "calibration")
        }
        entry |= {key: values[key] for key in (*_SHOWN, "unit") if key in values}
        entry |= {"protocol": make.protocol} | ({"variant": make.variant} if make.variant else {})
        if values.get("plugged"):
            entry["port"] = values["plugged"]
        if "request" in values:
            entry["request"] += values["end"].strip("-")
        calibration: dict[str, Any] = {
            key: values[key] for key in ("due", "offset") if key in values
        }
        if points := [values[key] for key in _TWO_POINT if key in values]:
            if len(points) < len(_TWO_POINT):
                raise InputError(
                    f"{next(key for key in _TWO_POINT if key not in values)}: is missing"
                )
            calibration |= {"indicated": points[::2], "actual": points[1::2]}
        if certificate := kept.get("calibration", {}).get("certificate"):
            calibration["certificate"] = certificate
        return name, Entry.parse(entry | ({"calibration": calibration} if calibration else {}))

    def body(self) -> ComposeResult:
        yield from super().body()
        self.traffic = Line(id="traffic")
        yield self.traffic

    def action_try(self) -> None:
        if built := self.check(final=True):
            self._trial = built[1].to_dict()

    def watch_list(self) -> dict[str, Json | None]:
        return {TRIAL: self._trial} if self._trial else {}

    def update_view(self, events: Sequence[Event]) -> None:
        live = self.bench_app.live_instrument(TRIAL) if self._trial else {}
        if self._trial is None:
            self.outline.show("Press Ctrl+T to try it.")
        elif "value" in live:
            steady = {True: "  ● STABLE", False: "  ○ moving"}.get(live.get("stable", ""), "")
            self.outline.show(f"✓ {live['value']:.10g} {live.get('unit', '')}{steady}", "good")
        else:
            self.outline.show(
                *((f"✗ {live['error']}", "bad") if live.get("error") else ("… listening", ""))
            )
        self.traffic.show("\n".join(live.get("traffic", [])[-max(1, self.traffic.size.height) :]))

    def show_summary(self, built: Any) -> None:
        """The line is the live value's."""

    async def save(self, built: tuple[str, Entry]) -> bool:
        await self.bench_app.save_bench({"instruments": {built[0]: built[1].to_dict()}})
        return True
