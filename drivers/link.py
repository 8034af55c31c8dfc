"""Frames over a port, with one rule: a reply must begin after its request."""

import asyncio
import contextlib
from collections import deque
from collections.abc import Callable
from time import perf_counter

from drivers.framing import Frame, Splitter, parity_error
from drivers.port import Port
from drivers.reading import InstrumentError

QUIET_S = 0.06  # a USB adapter's backlog comes in a burst, with gaps shorter than this


class Link:
    def __init__(self, terminator: str | None, on_frame: Callable[[Frame], None]) -> None:
        self._splitter = Splitter(terminator)
        self._on_frame = on_frame
        self._frames: deque[Frame] = deque(maxlen=64)
        self._news = asyncio.Event()
        self._port: Port | None = None
        self._since = 0.0
        self._last_data = 0.0
        self.received = ""  # the bytes since `forget`, for error messages
        self.lost: InstrumentError | None = None

    async def open(self, name: str, baud: int, framing: str, startup_s: float) -> None:
        """Open, then let boot text and readings buffered in the adapter go by."""
        self._port = await Port.open(name, baud, framing, self._take, self._lose)
        await asyncio.sleep(startup_s + QUIET_S)
        give_up = perf_counter() + 1  # a fast stream is never quiet
        while self._last_data + QUIET_S > (now := perf_counter()) and now < give_up:
            await asyncio.sleep(QUIET_S / 2)

    async def close(self) -> None:
        if self._port:
            await self._port.close()

    def _take(self, data: bytes, now: float) -> None:
        self._last_data = now
        self.received = (self.received + data.decode("latin-1"))[-120:]
        for frame in self._splitter.feed(data, now):
            self._on_frame(frame)
            if frame.began >= self._since:
                self._frames.append(frame)
        self._news.set()

    def _lose(self, error: InstrumentError) -> None:
        self.lost = error
        self._news.set()

    def forget(self) -> None:
        """Nothing that has begun to arrive by now will be returned."""
        assert self._port
        self._port.catch_up()
        self._frames.clear()
        self._since, self.received = perf_counter(), ""

    async def send(self, data: bytes) -> None:
        assert self._port
        self.forget()
        await self._port.write(data)

    async def next_frame(self, deadline: float) -> Frame | None:
        """None at the deadline, however many bytes keep coming."""
        while not self._frames:
            if self.lost:
                raise self.lost
            if (left := deadline - perf_counter()) <= 0:
                return None
            self._news.clear()
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(left):
                    await self._news.wait()
        return self._frames.popleft()

    def no_reply(self, silence: str) -> InstrumentError:
        """Tell silence from noise: they have different mends."""
        if not self.received.strip("\r\n"):
            return InstrumentError("timeout", silence)
        message = "Bytes came, but no whole reading; check protocol, baud and framing"
        return parity_error(self.received) or InstrumentError("garbled", message, [self.received])
