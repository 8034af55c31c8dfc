"""Each of the day's jobs, by keys alone, checked against what was stored."""

import shutil
import time
import tomllib
from itertools import pairwise

import pytest

from acquisition.bench import catalogue
from acquisition.bench.settings import Bench
from acquisition.host.clock import from_iso
from acquisition.plans.setup import prepare
from acquisition.plans.timetable import staggered_starts, timetable
from simulators.devices.mt_sics import MtSicsBalance
from tests.drivers.wire import loaded
from tests.support import DATA, column, eventually, sheet
from tests.tui.driving import lab_with, opened, recording
from tui.weighing.hands_free import HandsFree

BY_HAND = {"stations": {"1": {}, "2": {}}, "recording": {"keep_awake": False}}


@pytest.fixture
def stored(db):
    shutil.copy(DATA / "format-1" / "lab.db", db)
    return db


async def test_a_first_run_with_no_instruments_types_a_washed_split_sieving(db, bench_path):
    async with recording(db):
        async with opened(db) as ui:
            await ui.see("Watch a demo")
            await ui.press("m")
            await ui.see("6", "free")
            await ui.new_sample('Глина [red]"7"')
            await ui.choose_sieves("19 4.75 0.075", washed=True, splits="4,75")
            for grams, then in (
                ("2000", "from 3/4 in"),
                ("0", "from No. 4"),
                ("400,5", "from Pan"),
            ):
                await ui.press(*grams, "enter")
                await ui.see(then)
        async with opened(db) as ui:  # half-finished work is still in hand
            await ui.see('Глина [red]"7"', "in hand")
            await ui.press(*["down"] * 6, "enter")
            await ui.see("from Pan", "So far 400.50 of 2000.00 g")
            await ui.press("up")
            await ui.see("No. 4 (4.75 mm) again")
            for grams, then in (
                ("400", "from Pan"),
                ("1600", "dry split 1"),
                ("100", "Wash and dry"),
                ("20", "from No. 200"),
                ("15", "from Pan"),
            ):
                await ui.press(*grams, "enter")
                await ui.see(then)
            await ui.press("0", "enter")
            await ui.see("KEEP THE SOIL", "25.0 % lost")
            await ui.press("f")
            await ui.see("Finish anyway")
            await ui.press("enter", "up", *"20", "enter")
            await ui.see("✓ Mass balance")
            await ui.press("f")
            await ui.see("USCS")
            assert [row.percent_passing for row in ui.result().sieving.rows] == [100, 80, 64]
    assert len(tomllib.loads(bench_path.read_text())["stations"]) == 6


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


async def test_the_sample_form_checks_as_you_go_and_remembers(db):
    async with recording(db, BY_HAND), opened(db) as ui:
        await ui.new_sample("A", project="Ring road", operator="Op")
        await ui.press("escape", "n")
        await ui.see("Ring road")
        await ui.fill(id="B", specific_gravity="1")
        await ui.press("down")
        await ui.see("✗ Gs: must be greater")
        await ui.fill(specific_gravity="2.7", liquid_limit="40")
        await ui.press("ctrl+s")
        await ui.see("✗ Plastic limit, %: is needed with liquid limit")
        await ui.press(*"21", "enter", "enter")
        await ui.see("Not sieved")
        sample = ui.state().sheet.sample
    assert (sample.id, sample.project, sample.operator, sample.plastic_limit) == (
        "B",
        "Ring road",
        "Op",
        21,
    )


async def test_hands_free_weighing_keeps_the_tares_for_next_time(db):
    with lab_with() as lab:
        async with recording(db, lab.bench), opened(db) as ui:
            await ui.new_sample("A")
            await ui.choose_sieves("2", weigh="gross", sieve_set="Set 1")
            await ui.press("h")
            for count, grams in enumerate((400, 300, 100, 425, 375), start=1):
                lab.pan.place(grams)
                await eventually(lambda count=count: len(ui.state().masses) == count)
                lab.pan.place(0)
                await eventually(lambda: ui.app.screen.sieving.mass.value == "0.00")
            await ui.press("f")
            await ui.see("USCS")
            assert ui.result().points[0].percent_finer == 75
            assert ui.state().weighings["0/soil/2"].data["balance"]["frames"] == [
                "S S     425.00 g"
            ]
            await ui.press("escape")
            await ui.new_sample("B")
            await ui.press("space")
            await ui.see("Set 1 (tares", "3 weighings")


def test_soil_added_to_a_load_already_taken_is_not_the_next_sieve():
    rule = HandsFree()
    rule.on = True
    loads = [(0, True), (50, False), (50, True), (50, True), (50.4, True), (0, False), (20, True)]
    assert [grams for grams, stable in loads if rule.takes(grams, stable, True)] == [50, 20]


async def test_the_balance_s_print_key(db):
    with lab_with() as lab:
        lab.bench["instruments"]["balance"]["mode"] = "print-key"
        async with recording(db, lab.bench), opened(db) as ui:
            await ui.new_sample()
            await ui.choose_sieves()
            await eventually(lambda: ui.app.bench.client.live_instrument("balance"))
            await ui.pilot.pause(0.5)
            lab.pan.hang(lambda: 123.45)
            lab.cables["balance"].press_print()
            await ui.see("from No. 10")
            assert ui.state().masses == {"0/specimen": 123.45}
        assert lab.cables["balance"].device.commands == []


async def test_a_glass_hydrometer_with_a_moist_specimen_then_an_abort(db):
    with lab_with() as lab:
        async with recording(db, lab.bench | BY_HAND), opened(db) as ui:
            bells = []
            ui.app.bell = lambda: bells.append(1)
            await ui.new_sample()
            await ui.press("c")
            await ui.see("Start a cylinder")
            await ui.press("space")
            await ui.see("Dry mass")
            await ui.fill(moist_mass_g="")
            lab.pan.place(55)
            await ui.press("ctrl+g")
            await ui.see("Tin + dry")
            await ui.fill(tare_g=10, moist_g=21, dry_g=20, blank=5, schedule_min="0.1 60")
            await ui.press("ctrl+s")
            await ui.see("Shake further cylinders at")
            await ui.press("space")
            await ui.pilot.pause(0.6)
            before = time.time()
            await ui.press("space")
            pressed = time.time()
            await ui.see("READ NOW")
            await ui.press("3")
            typed = time.time()
            await ui.pilot.pause(1.5)
            await ui.press(*"3,5", "enter", *"20", "enter")
            await ui.see("33.50", "Read the hydrometer at 60 min")
            await ui.press("a", "space")
            assert ui.state().settling
            await ui.press("a", "y")
            await ui.see("Sedimentation is aborted")
            state, result = ui.state(), ui.result()
    assert before <= from_iso(state.started.at) <= pressed
    assert from_iso(result.sedimentation.rows[0].taken_at) <= typed + 0.5
    assert column(result, "percent_finer") == pytest.approx([57]) and bells


async def test_a_pipette_is_drawn_and_its_residues_weighed_later(db):
    async with recording(db, BY_HAND), opened(db) as ui:
        await ui.new_sample()
        await ui.start_cylinder(
            method="pipette", dry_mass_g=20, temperature_c=20, diameter_mm="0.2"
        )
        await ui.see("DRAW NOW")
        await ui.press("space")
        await ui.see("Sedimentation is complete")
        assert ui.result().points == []
        await ui.press("w")
        await ui.see("Blank empty")
        await ui.fill(**{"empty-0": 20, "dried-0": 20.32, "empty-blank": 21, "dried-blank": 21.02})
        await ui.press("ctrl+s")
        await ui.see("0.3200", "75.0")
        assert column(ui.result(), "percent_finer") == [75]


def test_staggered_starts_keep_hand_readings_apart_and_nights_are_named():
    bench = Bench.parse(BY_HAND)
    setup = prepare(sheet(hydrometer={"dry_mass_g": 50, "schedule_min": "method"}), bench, "1")[1]
    starts = staggered_starts(setup, 0, [300.0], 6)
    times = sorted([300, *(zero + 60 * t for zero in starts for t in (0, *setup.schedule_min))])
    assert len(starts) == 6 and starts[-1] < 3600
    assert min(b - a for a, b in pairwise(times)) >= 60
    monday_at_two = time.mktime((2027, 3, 1, 14, 0, 0, 0, 0, -1))
    assert timetable(setup, monday_at_two, bench.lab)[-1].endswith("(08:00–17:00): 250 min.")


async def test_results_are_corrected_with_a_reason(stored):
    async with recording(stored, BY_HAND), opened(stored, size=(160, 48)) as ui:
        await ui.see("New sample")
        await ui.press("h", "slash", *"LEHM")
        await ui.see("1 found")
        await ui.press("enter", "enter")
        await ui.see("SC, clayey sand", "above the A-line", "◆ D30", "silt")
        await ui.press("e")
        await ui.see("What to do")
        await ui.fill(position=2, use="excluded", by="Op")
        await ui.press("ctrl+s")
        await ui.see("✗ Reason: is missing")
        await ui.press(*"Bubble", "ctrl+s")
        await ui.see("Left out of the curve: 0.5 and 2 min")
        await ui.press("m")
        await ui.see("On 2 mm, g")
        await ui.fill(liquid_limit=60, by="Op", reason="Retest")
        await ui.press("ctrl+s")
        await ui.see("A-7-6")
        changes = ui.app.screen.view().result.record.amendments[-2:]
    assert [(a.reason, a.was, a.now) for a in changes] == [
        ("Bubble", "included", "excluded"),
        ("Retest", 34, 60),
    ]


async def test_history_compares_and_replays_without_writing(stored, bench_path):
    bench_path.write_text("")
    before = stored.read_bytes()
    async with opened(stored, read_only=True) as ui:
        await ui.press("h")
        await ui.see("2 found")
        await ui.press("space", "space", "c")
        await ui.see("● S2", "■ Lößlehm 1")
        await ui.press("escape", "v", "space")
        await ui.see("REPLAY, NOT LIVE", "PAUSED")
        await ui.press("home", "right", "right", "right")
        await ui.see("3/8 in (9.5 mm): ")
        await ui.press("pagedown")
        await ui.see("The 240 min reading is next")
        await ui.pilot.click("#timeline", offset=(40, 0))
        await ui.see("The 960 min reading is next")
        await ui.press("a", "e", "plus", "space")
        await ui.see("▶ ×300")
        await ui.press("end")
        await ui.see("■ END", "USCS")
    assert stored.read_bytes() == before


async def test_alarms_the_summary_and_a_dead_recorder_show_on_the_bench(db, bench_path):
    bench_path.write_text("")
    with lab_with("density") as lab:
        async with opened(db) as ui:
            async with recording(db, lab.bench) as recorder:
                recorder.start(
                    sheet(hydrometer={"dry_mass_g": 50, "schedule_min": [0.01]}),
                    recorder.clock.moment(),
                )
                await ui.see("S1, station 1: 1 of 1 readings taken")
                recorder.start(
                    sheet(hydrometer={"dry_mass_g": 50, "schedule_min": [0.01, 0.04, 0.05, 60]}),
                    recorder.clock.moment(),
                )
                await ui.see("1.03", "● running")
                lab.cables["probe1"].unplug()
                await ui.see("! ALARM", "✗ lost probe1")
            await ui.see("THE RECORDER HAS STOPPED", "✗ interrupted")
            assert "1.03" not in ui.text


async def test_help_the_palette_the_mouse_and_the_theme(db):
    async with recording(db, BY_HAND):
        async with opened(db) as ui:
            await ui.press("question_mark")
            await ui.see("Each line is a station", "Light or dark")
            await ui.press("escape", "d", "ctrl+p", *"new sam")
            await ui.see("Key: n")
            await ui.pilot.pause(0.5)
            await ui.press("enter")
            await ui.see("Plastic limit")
            await ui.press("A")
            await ui.pilot.click("#save")
            await ui.see("Not sieved")
            await ui.pilot.click("#tabs", offset=(22, 0))
            await ui.see("No cylinder")
        async with opened(db) as ui:
            assert ui.app.theme == "textual-light"
