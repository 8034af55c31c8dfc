"""`soilbench replay` on a screen. It needs no recorder and no bench."""

from textual.app import App

from acquisition.records.replay import Player
from tui.one_test.replay import ReplayScreen


class ReplayApp(App[None]):
    CSS_PATH = "soilbench.tcss"
    TITLE = "soilbench replay"

    def __init__(self, player: Player, speed: float) -> None:
        super().__init__()
        self._player, self._speed = player, speed

    def on_mount(self) -> None:
        self.push_screen(ReplayScreen(self._player, self._speed), lambda _: self.exit())
