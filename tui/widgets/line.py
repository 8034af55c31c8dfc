"""Text and big figures that are repainted only when they change."""

from textual.widgets import Digits, Static

from exchange.files.text import printable

_TONES = ("good", "warn", "bad")


class Line(Static):
    """Plain text, never markup. A tone colours it; the words must carry the meaning alone."""

    def __init__(self, text: str = "", id: str | None = None, classes: str | None = None) -> None:
        super().__init__(printable(text), markup=False, id=id, classes=classes)
        self.text = text
        self._tone = ""

    def show(self, text: str, tone: str = "") -> None:
        if text != self.text:
            self.text = text
            self.update(printable(text), layout=self._is_sized_by_text)
        if tone != self._tone:
            self._tone = tone
            for known in _TONES:
                self.set_class(known == tone, known)

    @property
    def _is_sized_by_text(self) -> bool:
        height = self.styles.height
        return height is None or height.is_auto or self.styles.is_auto_width


class BigDigits(Digits):
    """A countdown or a mass, in figures three lines high that can be read from a distance."""

    def show(self, text: str) -> None:
        if text != self.value:
            self.update(text)
