"""Make the README's pictures from the real app: `python -m benchmarks.pictures`."""

import asyncio
import re
from pathlib import Path

from benchmarks.common import scratch
from benchmarks.staging import staged_app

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


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    (IMAGES / "screen.svg").write_text(asyncio.run(_screenshot()), encoding="utf-8")
