"""When a load on the balance is a new one, to be weighed without a key."""

EMPTY_G = 0.05
_CLEARED_FRACTION = 0.02  # of the last load: so much may stay behind on a pan that is cleared


class HandsFree:
    """Takes each stable load once, provided that the pan was cleared since the last weighing.

    Otherwise soil brushed onto a load already taken would be stored as the next sieve's.
    """

    def __init__(self) -> None:
        self.on = False
        self._last_g: float | None = None  # the load taken, until it has been lifted off

    def takes(self, grams: float, stable: bool, wanted: bool) -> bool:
        """Whether to weigh now. Call this with every value, so that it sees the pan cleared."""
        if self._last_g is not None and grams < max(EMPTY_G, _CLEARED_FRACTION * self._last_g):
            self._last_g = None
        is_new_load = self._last_g is None and grams > EMPTY_G
        if self.on and wanted and stable and is_new_load:
            self._last_g = grams
            return True
        return False

    def taken(self, grams: float) -> None:
        """Note a load that was weighed, also one taken by a key."""
        self._last_g = grams
