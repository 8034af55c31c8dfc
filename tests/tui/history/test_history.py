from tests.tui.driving import opened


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
