from tests.support import sheet
from tests.tui.driving import lab_with, opened, recording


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
