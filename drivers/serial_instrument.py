"""Any instrument that speaks in lines over pyserial, driven by its Protocol."""

import asyncio
from dataclasses import replace
from time import perf_counter

from drivers.config import InstrumentConfig, Mode
from drivers.conversation import GUARD, NET_FOLLOWS_S, Conversation
from drivers.instrument import Instrument
from drivers.protocol import Protocol
from drivers.reading import InstrumentError, Reading
from drivers.stability import TimeRule

REPLY_TIMEOUT_S = 2.0
STREAM_TIMEOUT_S = 5.0
SETTLE_TIMEOUT_S = 15.0
POLL_S = 0.1


class SerialInstrument(Instrument):
    def __init__(self, config: InstrumentConfig, protocol: Protocol) -> None:
        self.mode: Mode = config.mode or ("poll" if protocol.now else "stream")
        super().__init__(config, REPLY_TIMEOUT_S if self.mode == "poll" else STREAM_TIMEOUT_S)
        self.protocol = protocol
        self._talk: Conversation | None = None
        self._gross_print: asyncio.TimerHandle | None = None
        self._turn = asyncio.Lock()
        self._rule = TimeRule(config.stable_for_s, config.stable_within_g)

    @property
    def longest_hold_s(self) -> float:
        return self.timeout_s * (1 + GUARD if self.mode == "poll" else 1)

    async def connect(self) -> None:
        async with self._turn:
            await self._connected()

    async def _connected(self) -> Conversation:
        """Connecting sends nothing that could tare, zero or reset the instrument."""
        if self._talk and not self._talk.link.lost:
            return self._talk
        await self.close()
        talk = Conversation(self.config, self.protocol, self.timeout_s, self._show, self._unasked)
        try:
            await talk.open(self.config.port or "")
            if self.mode == "poll" and not self.protocol.takes_samples:
                await talk.prepare()
                await self._check_identity(talk)
        except BaseException:
            await talk.link.close()
            raise
        self._talk = talk
        return talk

    async def _check_identity(self, talk: Conversation) -> None:
        expected = self.config.serial_number
        if expected and self.protocol.serial_number:
            found = await talk.query(*self.protocol.serial_number, 1)
            if found and found.strip().lstrip("0") != expected.strip().lstrip("0"):
                message = f"The instrument on this port is number {found!a}, not {expected!a}"
                raise InstrumentError("wrong-instrument", message)

    def _unasked(self, reading: Reading) -> None:
        if self.mode != "print-key" or not self.on_print:
            return
        if self._gross_print:
            self._gross_print.cancel()
        if reading.gross:  # held back, in case its net line follows
            loop = asyncio.get_running_loop()
            self._gross_print = loop.call_later(NET_FOLLOWS_S, self.on_print, self._judged(reading))
        else:
            self.on_print(self._judged(reading))

    def _judged(self, reading: Reading) -> Reading:
        if self.protocol.quantity != "mass":
            return reading
        if self.mode == "print-key":
            flagless = reading.stable is None
            return replace(reading, stable=True, rule="print key") if flagless else reading
        if reading.stable is None or self.config.stability == "time":
            return self._rule.judge(reading)
        return reading

    async def read(self, stable: bool = False, timeout_s: float | None = None) -> Reading:
        async with self._turn:
            talk = await self._connected()
            if stable and self.protocol.quantity == "mass":
                return await self._read_stable(talk, timeout_s or SETTLE_TIMEOUT_S)
            return await self._read_now(talk, timeout_s or self.timeout_s)

    async def _read_now(self, talk: Conversation, seconds: float) -> Reading:
        if self.protocol.takes_samples:
            await talk.settle()
            await talk.prepare()
        if self.mode == "poll" and self.protocol.now:
            return self._judged(await talk.ask(self.protocol.now, seconds))
        talk.link.forget()
        return self._judged(await talk.hear(seconds, patient=True))

    async def _read_stable(self, talk: Conversation, seconds: float) -> Reading:
        await talk.settle()
        deadline = perf_counter() + seconds
        polled = self.mode == "poll"
        command = self.protocol.stable if polled and self.config.stability != "time" else None
        unsettled: InstrumentError | None = None
        while (left := deadline - perf_counter()) > 0:
            try:
                if command:
                    reading = self._judged(await talk.ask(command, left))
                else:
                    reading = await self._read_now(talk, max(left, 0.5) if unsettled else left)
            except InstrumentError as error:
                if error.code == "timeout" and command:
                    raise await self._why_silent(talk) from None
                if error.code == "timeout" and unsettled:
                    break
                if error.code != "busy":
                    raise
                unsettled = error
            else:
                if reading.stable and reading.unit:
                    return reading
                unsettled = InstrumentError("unstable", frames=reading.frames)
            if polled:
                await asyncio.sleep(POLL_S)
        raise unsettled or InstrumentError("unstable")

    async def _why_silent(self, talk: Conversation) -> InstrumentError:
        """An overloaded or restless balance ignores a stable read, but answers an immediate one."""
        assert self.protocol.now
        try:
            if self.protocol.cancel:
                await talk.send(self.protocol.cancel)
            reading = await talk.ask(self.protocol.now, min(self.timeout_s, 1.0), at_once=True)
        except InstrumentError as error:
            if error.code == "timeout":
                return InstrumentError("timeout", "No reply. Check power, cable, baud and framing")
            return error
        return InstrumentError("unstable", frames=reading.frames)

    async def tare(self) -> None:
        await self._order("tare", self.protocol.tare)

    async def zero(self) -> None:
        await self._order("zero", self.protocol.zero)

    async def _order(self, action: str, command: str | None) -> None:
        if command is None:
            raise self._cannot(action)
        async with self._turn:
            talk = await self._connected()
            await talk.order(command, self.protocol.done, SETTLE_TIMEOUT_S)

    async def identify(self) -> dict[str, str]:
        found = {}
        questions = {"model": self.protocol.model, "serial_number": self.protocol.serial_number}
        async with self._turn:
            talk = await self._connected()
            await talk.settle()
            for key, question in questions.items():
                if question and self.mode == "poll" and (answer := await talk.query(*question, 1)):
                    found[key] = answer.strip()
        return found

    async def close(self) -> None:
        if self._gross_print:
            self._gross_print.cancel()
        talk, self._talk = self._talk, None
        if talk:
            await talk.link.close()
