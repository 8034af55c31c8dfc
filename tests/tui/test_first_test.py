import pytest

from acquisition.store.lock import recorder_running
from soilbench.screen import Launcher
from tests.support import column, eventually, write_toml
from tests.tui.driving import lab_with, opened


async def test_sieve_start_quit_and_find_it_still_running(db, bench_path):
    """With the recorder in its own process, as a user has it."""
    launch = Launcher(db, bench_path)
    with lab_with("density") as lab:
        write_toml(bench_path, lab.bench)
        try:
            async with opened(db, launch=launch) as ui:
                await ui.new_sample("BH1 [b]2.0[/b]", specific_gravity="2,75")
                await ui.choose_sieves()
                for grams, then in (
                    (100, "from No. 10"),
                    (0.5, "from No. 200"),
                    (4.5, "from Pan"),
                    (95, "All weighed"),
                ):
                    lab.pan.place(grams)
                    await ui.press("space")
                    await ui.see(then)
                await ui.see("Mass balance: 100.00 of 100.00 g")
                await ui.press("f")
                await ui.see("USCS")
                await ui.start_cylinder(schedule_min="0.02 0.1 60")
                await eventually(lambda: ui.state().sedimentation.outcomes)
                await ui.press("escape", "q")
            async with opened(db, launch=launch) as ui:
                await ui.see("BH1 [b]2.0[/b]", "● running")
                await eventually(lambda: len(ui.state().sedimentation.outcomes) == 2)
                result = ui.result()
            assert recorder_running(db)
        finally:
            launch.process.terminate()
            launch.process.wait()
    assert result.record.status == "running"
    assert result.sheet.sample.specific_gravity == 2.75
    assert [row.percent_passing for row in result.sieving.rows] == [99.5, 95]
    assert column(result, "elapsed_min") == pytest.approx([0.02, 0.1], abs=0.03)
