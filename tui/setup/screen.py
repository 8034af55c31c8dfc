"""The bench's instruments and stations, and the way to add or change them."""

from collections.abc import Sequence

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding

from acquisition.store.events import Event
from tui.setup.instrument_form import InstrumentForm
from tui.setup.station_form import StationForm
from tui.shared.dialogs import complain
from tui.shared.page import LivePage
from tui.widgets.grid import Grid, clipped
from tui.widgets.line import Line


class SetupScreen(LivePage[None]):
    """Lists what the bench file has, the instruments first and then the stations."""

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
        self.grid = Grid("entries")
        self.note = Line(id="count")
        yield from (self.grid, self.note)

    def update_view(self, events: Sequence[Event]) -> None:
        room = self.size.width - 42
        rows = []
        for name, instrument in self.bench.settings.instruments.items():
            where = instrument.port or instrument.topic or ""
            rows.append(("Instrument", name, instrument.protocol, clipped(where, room)))
        for name, station in self.bench.settings.stations.items():
            read_by = f"{station.hydrometer}, {station.thermometer}"
            rows.append(("Station", name, station.kind or "by eye", clipped(read_by, room)))
        self.grid.show(("", "Name", "Kind", "Port, or what it is read by"), rows)
        if rows:
            self.note.show("Enter changes the chosen line.")
        else:
            self.note.show("Nothing yet. Press A to add an instrument.")

    @on(Grid.Chosen)
    def _change_chosen(self) -> None:
        what, name, kind, _ = self.grid.shown[self.grid.cursor_row]
        if what == "Station":
            self.app.push_screen(StationForm(self.bench, name))
        elif kind == "mqtt":
            complain(self, f"MQTT probes are set up in {self.bench.settings_path}.")
        else:
            self.app.push_screen(InstrumentForm(self.bench, name))

    def action_add_instrument(self) -> None:
        self.app.push_screen(InstrumentForm(self.bench))

    def action_add_station(self) -> None:
        self.app.push_screen(StationForm(self.bench))
