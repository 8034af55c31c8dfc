import tomllib

import pytest

from acquisition.bench import catalogue
from simulators.devices.mt_sics import MtSicsBalance
from tests.drivers.wire import loaded
from tests.support import eventually
from tests.tui.driving import opened, recording


async def test_the_demo_is_offered_first(db):
    async with opened(db) as ui:
        await ui.see("Watch a demo")
        await ui.press("d")
    assert ui.app.return_value == "demo"


async def test_setting_up_a_balance_and_a_sinker(db, server, bench_path):
    balance = loaded(MtSicsBalance, 100.02, decimals=3)
    port = server.attach(balance, "socket").port
    async with recording(db), opened(db) as ui:
        await ui.see("Watch a demo")
        await ui.press("i", "a")
        await ui.see("Ctrl+T")
        await ui.fill(name="b", make=catalogue.makes()[-1])
        await ui.fill(make=catalogue.makes()[0], plugged="", port=port)
        assert balance.commands == []  # passing through the makes sent nothing
        await ui.press("ctrl+t")
        await ui.see("✓ 100.02 g  ● STABLE", "> 'SI\\r\\n'", "< 'S S    100.020 g'")
        await ui.fill(offset="-0,02")
        await ui.press("ctrl+t")
        await ui.see("✓ 100 g")
        await ui.fill(offset="")
        await ui.press("ctrl+s")
        await ui.see("Enter changes")
        await ui.press("s")
        await ui.see("Hydrometer")
        await ui.fill(hydrometer="b", water_c=20, blank_c=20)
        for key, grams in (("in_air_g", 125), ("in_water_g", 75.09), ("in_blank_g", 74.935)):
            await ui.fill(**{key: ""})
            balance.pan.place(grams)
            await ui.press("ctrl+g")
            await eventually(lambda key=key: ui.app.screen.entered(key))
        await ui.see("50.000 cm³", "0.064 points")
        await ui.press("ctrl+s")
        await ui.see("Station", "sinker", "Enter changes")
    saved = tomllib.loads(bench_path.read_text())
    assert saved["instruments"] == {"b": {"protocol": "mt-sics", "port": port}}
    assert saved["stations"]["1"]["blank"] == pytest.approx(1.0013, abs=2e-5)


@pytest.mark.parametrize("ending", ["\r\n", ""])
async def test_a_request_keeps_its_line_ending(db, bench_path, ending):
    probe = {"protocol": "line", "port": "COM5", "unit": "g/cm3", "request": f"R{ending}"}
    async with recording(db, {"instruments": {"probe": probe}}), opened(db) as ui:
        await ui.see("New sample")
        await ui.press("i")
        await ui.see("Enter changes")
        await ui.press("enter")
        await ui.see("Request ends in")
        await ui.fill(request="D")
        await ui.press("ctrl+s")
        await ui.see("Enter changes")
    saved = tomllib.loads(bench_path.read_text())["instruments"]["probe"]
    assert saved == probe | {"request": f"D{ending}"}
