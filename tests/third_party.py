"""Other people's simulators, put on our ports."""

import re

from labmcp_atlas_ezo.simulator import EZOSimulator
from labmcp_mettler_toledo.simulator import MTSICSSimulator
from labmcp_sartorius.simulator import SBISimulator

from simulators.device import Device


class Foreign(Device):
    def __init__(self, simulator, end="\r\n", command=None):
        super().__init__()
        self.simulator, self.end = simulator, end
        if command:
            self.command = re.compile(command)

    def answer(self, command):
        reply = self.simulator.handle(command) or []
        return [reply] if isinstance(reply, str) else list(reply)

    def current(self):
        return []


def mettler(load_g):
    return Foreign(MTSICSSimulator(load_g=load_g))


def ezo():
    return Foreign(EZOSimulator("RTD"), end="\r")


def sartorius(width, load_g):
    simulator = SBISimulator(fmt=width)
    simulator.load_g = load_g
    return Foreign(simulator, command=rb"(\x1b(?:[A-Z]|[a-z][0-9]*_))")
