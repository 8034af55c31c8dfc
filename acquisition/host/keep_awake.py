"""Keeping the computer from sleeping while a test runs."""

import asyncio
import threading
from concurrent.futures import Future

CANNOT = "soilbench cannot keep this computer awake. Switch off sleep in its power settings."


class KeepAwake:
    """Asks the system not to sleep, from `hold` until `release`.

    The request has a thread of its own, because Windows ties it to the thread that made it.
    """

    def __init__(self) -> None:
        self._release = threading.Event()
        self._granted: Future[bool] | None = None

    def hold(self) -> None:
        if self._granted is None:
            self._granted = Future()
            self._release = threading.Event()
            self._granted.set_running_or_notify_cancel()
            threading.Thread(target=_hold, args=(self._granted, self._release), daemon=True).start()

    async def granted(self) -> bool:
        self.hold()
        assert self._granted
        done, _ = await asyncio.wait([asyncio.wrap_future(self._granted)], timeout=3)
        return any(future.result() for future in done)

    def release(self) -> None:
        self._release.set()
        self._granted = None


def _hold(granted: Future[bool], release: threading.Event) -> None:
    try:
        from wakepy import keep

        with keep.running(on_fail="pass") as mode:
            granted.set_result(bool(mode.active))
            release.wait()
    finally:
        if not granted.done():
            granted.set_result(False)
