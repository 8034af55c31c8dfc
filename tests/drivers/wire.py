"""Instruments on real ports, and a device that sends exactly what a test tells it to."""

import time

import pytest

from acquisition.bench.settings import Entry
from drivers import registry
from drivers.broker import Broker
from drivers.reading import InstrumentError
from simulators.device import Device
from simulators.pan import Pan

LINE = {"protocol": "line", "unit": "g/cm3", "request": "R\r\n"}


class Script(Device):
    """Answers each request with the next of `replies`, byte for byte."""

    end = ""

    def __init__(self, *replies):
        super().__init__()
        self.replies = list(replies)

    def answer(self, command):
        return [self.replies.pop(0)] if self.replies else []

    def current(self):
        return []


def connect(cable=None, broker=None, **entry):
    port = {"port": cable.port} if cable else {}
    return registry.create(Entry.parse(port | entry), broker and Broker.parse(broker))


def loaded(balance_type, grams=123.45, **options):
    pan = Pan(time.monotonic)
    pan.place(grams)
    return balance_type(pan, **options)


async def failure(attempt):
    with pytest.raises(InstrumentError) as caught:
        await attempt
    return caught.value


def commands(device):
    return [command for _, command in device.commands]
