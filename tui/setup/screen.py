"""The bench's instruments and stations, and the way to add or change them."""

from collections.abc import Sequence

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding

from acquisition.store.events import Event
from tui.setup.instrument_form import InstrumentForm
from tui.setup.station_form import StationForm
from tui.shared.page import Page
from tui.widgets.grid import Grid, clipped
from tui.widgets.line import Line


class InstrumentsScreen(Page[None]):
    heading = "Instruments and stations"
    HELP = """Add each instrument first, then a station for each cylinder. A balance that carries no
    sinker is used for sieving. Everything is saved to the bench file, where MQTT probes and the
    rarer settings can be added by hand."""
    AUTO_FOCUS = "#entries"
    BINDINGS = [
        Binding("a", "add_instrument", "Add instrument"),
        Binding("s", "add_station", "Add station"),
        Binding("escape", "dismiss", "Back"),
    ]

    def body(self) -> ComposeResult:
        self.grid, self.note = Grid("entries"), Line(id="count")
        yield from (self.grid, self.note)

    def update_view(self, events: Sequence[Event]) -> None:
        bench, room = self.bench_app.bench, self.size.width - 42
        rows = [
            ("Instrument", name, entry.protocol, clipped(entry.port or entry.topic or "", room))
            for name, entry in bench.instruments.items()
        ]
        rows += [
            (
                "Station",
                name,
                station.kind or "by eye",
                clipped(f"{station.hydrometer}, {station.thermometer}", room),
            )
            for name, station in bench.stations.items()
        ]
        self.grid.show(("", "Name", "Kind", "Port, or what it is read by"), rows)
        self.note.show(
            "Enter changes the chosen line."
            if rows
            else "Nothing yet. Press A to add an instrument."
        )

    @on(Grid.Chosen)
    def _edit(self) -> None:
        what, name, protocol, _ = self.grid.shown[self.grid.cursor_row]
        if what == "Station":
            self.app.push_screen(StationForm(name))
        elif protocol == "mqtt":
            self.bench_app.complain(f"MQTT probes are set up in {self.bench_app.bench_path}.")
        else:
            self.app.push_screen(InstrumentForm(name))

    def action_add_instrument(self) -> None:
        self.app.push_screen(InstrumentForm())

    def action_add_station(self) -> None:
        self.app.push_screen(StationForm())
