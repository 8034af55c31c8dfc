"""Make the README's pictures from the real app: `python -m benchmarks.pictures`."""

import asyncio
import re
from pathlib import Path

from acquisition.records.results import result_of
from acquisition.records.state import fold
from benchmarks.common import scratch
from benchmarks.staging import staged_app, staged_bench, staged_test

IMAGES = Path(__file__).parent.parent / "docs" / "images"


async def _screenshot() -> str:
    with scratch() as folder, staged_app(folder) as app:
        async with app.run_test(size=(140, 42)) as pilot:
            for key in ("", "down down enter"):
                await pilot.press(*key.split())
                await pilot.pause(1.5)
            picture = app.export_screenshot(title="soilbench")
    # No web font, so that the picture needs no other host.
    return re.sub(r"@font-face \{.*?\}", "", picture, flags=re.S).replace(
        "Fira Code,", "Fira Code, DejaVu Sans Mono, Menlo, Consolas,"
    )


def _chart() -> bytes:
    """A simulated loam, 150 minutes in: sieves, readings, trace, band and forecast."""
    from exchange.reports.drawing import house_style, image
    from exchange.reports.grading_chart import grading_chart

    result = result_of(
        fold(staged_test(staged_bench(), 1, "BH1 2.0 m", "loam", "1", 150, 10)), True
    )
    with house_style():
        return image(grading_chart([result]), "png")


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    (IMAGES / "screen.svg").write_text(asyncio.run(_screenshot()), encoding="utf-8")
    (IMAGES / "curve.png").write_bytes(_chart())
