"""A device that publishes to a broker, in place of writing to a port."""

import json
import threading
from collections.abc import Callable
from typing import Self

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from simulators.device import Device


class MqttProbe(Device):
    """Sends a bare number as ESPHome does, or with `tasmota` that firmware's JSON."""

    end = ""

    def __init__(
        self,
        port: int,
        topic: str,
        value: Callable[[], float],
        decimals: int = 2,
        tasmota: bool = False,
    ) -> None:
        super().__init__()
        self.stream_s, self.retain = 0.1, False
        self._topic, self._read, self._decimals, self._tasmota = topic, value, decimals, tasmota
        self._client = Client(CallbackAPIVersion.VERSION2)
        self._client.reconnect_delay_set(1, 1)
        self._client.connect("127.0.0.1", port)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._publish, daemon=True)

    def answer(self, command: str) -> list[str]:
        return []

    def current(self) -> list[str]:
        text = self.measured(self._read(), self._decimals)
        sensor = {"DS18B20": {"Id": "0000059352D4", "Temperature": float(text)}, "TempUnit": "C"}
        return [json.dumps(sensor) if self._tasmota else text]

    def _publish(self) -> None:
        while not self._stop.wait(self.stream_s):
            for data, _ in self.encode(self.current()):
                self._client.publish(self._topic, data, retain=self.retain)

    def __enter__(self) -> Self:
        self._client.loop_start()
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._thread.join()
        self._client.disconnect()
        self._client.loop_stop()
