"""Mail, chat and webhooks through Apprise, on a thread that no reading ever waits for."""

import logging
import os
import queue
import socket
import threading
from collections.abc import Sequence

log = logging.getLogger("soilbench")
URLS_ENV = "SOILBENCH_NOTIFY"
RETRY_AFTER_S = (5.0, 60.0)
GOODBYE_S = 10.0  # the longest that an exit waits for messages still unsent


def addresses(configured: Sequence[str], from_environment: bool = True) -> list[str]:
    """They hold passwords and tokens, so they are never logged or stored."""
    return [*configured, *(os.environ.get(URLS_ENV, "").split() if from_environment else ())]


def deliver(url: str, title: str, message: str) -> bool:
    import apprise

    sender = apprise.Apprise()
    title = f"soilbench on {socket.gethostname()}: {title}"
    return sender.add(url) and bool(
        sender.notify(message, title, body_format=apprise.NotifyFormat.TEXT)
    )


class Notifier:
    """One thread an address, so that a dead one does not hold up the rest."""

    def __init__(self, urls: Sequence[str]) -> None:
        self._closing = threading.Event()
        self._lanes: list[tuple[queue.SimpleQueue[tuple[str, str] | None], threading.Thread]] = []
        for number, url in enumerate(urls, start=1):
            waiting: queue.SimpleQueue[tuple[str, str] | None] = queue.SimpleQueue()
            thread = threading.Thread(target=self._work, args=(number, url, waiting), daemon=True)
            thread.start()
            self._lanes.append((waiting, thread))

    def send(self, title: str, message: str) -> None:
        for waiting, _ in self._lanes:
            waiting.put((title, message))

    def _work(
        self, number: int, url: str, waiting: "queue.SimpleQueue[tuple[str, str] | None]"
    ) -> None:
        import apprise  # noqa: F401  (now, not when the first alarm competes with a reading)

        while note := waiting.get():
            for pause_s in (*RETRY_AFTER_S, None):
                if deliver(url, *note):
                    break
                if pause_s is None or self._closing.wait(pause_s):
                    log.error("Could not notify address %d of: %s", number, note[0])
                    break

    def close(self) -> None:
        """Blocks."""
        self._closing.set()
        for waiting, _ in self._lanes:
            waiting.put(None)
        for _, thread in self._lanes:
            thread.join(GOODBYE_S / len(self._lanes))
