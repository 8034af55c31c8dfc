"""Text and big figures that are repainted only when they change."""

from textual.widgets import Digits, Static

from exchange.files.text import printable

_TONES = ("good", "warn", "bad")


class Line(Static):
    """Plain text, never markup. A tone colours it; the words must carry the meaning alone."""

    def __init__(self, text: str = "", id: str | None = None, classes: str | None = None) -> None:
        super().__init__(printable(text), markup=False, id=id, classes=classes)
        self.text, self._tone = text, ""

    def show(self, text: str, tone: str = "") -> None:
        if text != self.text:
            resized = (
                self.styles.height is None
                or self.styles.height.is_auto
                or self.styles.is_auto_width
            )
            self.text = text
            self.update(printable(text), layout=resized)
        if tone != self._tone:
            self._tone = tone
            for known in _TONES:
                self.set_class(known == tone, known)


class Big(Digits):
    def show(self, text: str) -> None:
        if text != self.value:
            self.update(text)
