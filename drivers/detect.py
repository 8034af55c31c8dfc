"""Which protocol a port speaks, by listening alone.

Nothing is ever sent: the letter that prints on one make switches another off, or starts an adjustment.
"""

import asyncio
import contextlib
from typing import NamedTuple

from drivers.framing import Frame, parity_error
from drivers.link import Link
from drivers.protocol import Protocol
from drivers.protocols import PROTOCOLS
from drivers.reading import InstrumentError


class Heard(NamedTuple):
    frames: list[str]
    protocols: list[str]  # those that read the most frames
    advice: str


def _readings(protocol: Protocol, frames: list[str]) -> int:
    count = 0
    for frame in frames:
        with contextlib.suppress(InstrumentError):
            count += protocol.parse(frame) is not None
    return count


def judge(frames: list[str], received: str) -> Heard:
    if not received:
        advice = (
            "Nothing came. Press the instrument's print key while listening, or check the cable."
        )
        return Heard([], [], advice)
    if parity := parity_error(received):
        return Heard(frames, [], f"{parity.reason}.")
    counts = {
        name: _readings(next(iter(variants.values())), frames)
        for name, variants in PROTOCOLS.items()
    }
    best = [name for name, count in counts.items() if count == max(counts.values()) > 0]
    if best:
        return Heard(frames, best, f"This fits {' or '.join(best)}.")
    if frames and all(frame.isascii() and frame.isprintable() for frame in frames):
        return Heard(frames, [], "Readable, but of no known make. The line protocol may fit.")
    return Heard(frames, [], f"Unreadable bytes ({received[-40:]!a}). Try another baud.")


async def listen(port: str, baud: int, framing: str, seconds: float) -> Heard:
    frames: list[Frame] = []
    link = Link(None, lambda frame: frames.append(frame) if len(frames) < 200 else None)
    try:
        await link.open(port, baud, framing, 0)
        await asyncio.sleep(seconds)
    finally:
        await link.close()
    return judge([frame.text for frame in frames], link.received)
