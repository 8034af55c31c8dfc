"""When a load on the balance is a new one, to be weighed without a key."""

EMPTY_G = 0.05


class HandsFree:
    """The pan must have been cleared since the last weighing.

    Otherwise soil brushed onto a load already taken would be stored as the next sieve's.
    """

    def __init__(self) -> None:
        self.on = False
        self._last_g: float | None = None  # the load taken, until it has been lifted off

    def takes(self, grams: float, stable: bool, wanted: bool) -> bool:
        if self._last_g is not None and grams < max(EMPTY_G, 0.02 * self._last_g):
            self._last_g = None
        if self.on and wanted and stable and self._last_g is None and grams > EMPTY_G:
            self._last_g = grams
            return True
        return False

    def taken(self, grams: float) -> None:
        self._last_g = grams
