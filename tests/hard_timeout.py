"""A pytest plugin that ends a test which has outlived its timeout.

pytest-timeout raises one exception and then stands down. An asyncio task can swallow that, and a
clean-up can hang after it. So the process that runs the test is ended a little later, with the
processes that it started. With several workers, the other tests go on.
"""

import contextlib
import faulthandler
import os
import threading

import psutil
import pytest

GRACE = 1.25  # times the timeout


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    timer = threading.Timer(GRACE * float(item.config.getini("timeout")), _end_process, [item])
    timer.daemon = True
    timer.start()
    try:
        return (yield)
    finally:
        timer.cancel()


def _end_process(item):
    item.config.pluginmanager.getplugin("capturemanager").suspend_global_capture()
    os.write(2, f"\n{item.nodeid} outlived its timeout.\n".encode())
    faulthandler.dump_traceback(2)
    for child in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.Error):
            child.kill()
    os._exit(1)
