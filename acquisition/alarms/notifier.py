"""Mail, chat and webhooks through Apprise, on a thread that no reading ever waits for."""

import logging
import os
import queue
import socket
import threading
from collections.abc import Sequence
from typing import NamedTuple

logger = logging.getLogger("soilbench")
URLS_ENV = "SOILBENCH_NOTIFY"
RETRY_AFTER_S = (5.0, 60.0)
GOODBYE_S = 10.0  # the longest that an exit waits for messages still unsent


def addresses(configured: Sequence[str], from_environment: bool = True) -> list[str]:
    """They hold passwords and tokens, so they are never logged or stored."""
    if from_environment:
        return [*configured, *os.environ.get(URLS_ENV, "").split()]
    return list(configured)


def deliver(url: str, title: str, message: str) -> bool:
    import apprise

    sender = apprise.Apprise()
    title = f"soilbench on {socket.gethostname()}: {title}"
    if not sender.add(url):
        return False
    return bool(sender.notify(message, title, body_format=apprise.NotifyFormat.TEXT))


class _Message(NamedTuple):
    title: str
    text: str


_Outbox = queue.SimpleQueue[_Message | None]  # None ends its thread


class Notifier:
    """Each address has a thread of its own, so that a dead one does not hold up the rest."""

    def __init__(self, urls: Sequence[str]) -> None:
        self._closing = threading.Event()
        self._outboxes: list[_Outbox] = []
        self._threads: list[threading.Thread] = []
        for number, url in enumerate(urls, start=1):
            outbox = _Outbox()
            thread = threading.Thread(target=self._work, args=(number, url, outbox), daemon=True)
            thread.start()
            self._outboxes.append(outbox)
            self._threads.append(thread)

    def send(self, title: str, message: str) -> None:
        for outbox in self._outboxes:
            outbox.put(_Message(title, message))

    def _work(self, number: int, url: str, outbox: _Outbox) -> None:
        import apprise  # noqa: F401  (now, not when the first alarm competes with a reading)

        while message := outbox.get():
            if not self._deliver_with_retries(url, message):
                logger.error("Could not notify address %d of: %s", number, message.title)

    def _deliver_with_retries(self, url: str, message: _Message) -> bool:
        for pause_s in RETRY_AFTER_S:
            if deliver(url, message.title, message.text):
                return True
            if self._closing.wait(pause_s):
                return False
        return deliver(url, message.title, message.text)

    def close(self) -> None:
        """Blocks."""
        self._closing.set()
        for outbox in self._outboxes:
            outbox.put(None)
        for thread in self._threads:
            thread.join(GOODBYE_S / len(self._threads))
