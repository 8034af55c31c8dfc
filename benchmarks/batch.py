"""Many samples from one CSV file."""

import random

from benchmarks.common import command, cost, report, scratch

SIEVES = ("19", "9.5", "4.75", "2", "0.85", "0.425", "0.25", "0.15", "0.075", "pan")


def main() -> None:
    for count in (1000, 10_000, 30_000):
        chance = random.Random(1)
        with scratch() as folder:
            rows = (
                f"S{n},{size},{chance.uniform(0, 90):.2f}\n"
                for n in range(count)
                for size in SIEVES
            )
            (path := folder / "many.csv").write_text(
                "Sample,Size (mm),Retained (g)\n" + "".join(rows)
            )
            for action in (("analyze", "--json"), ("import",)):
                used = cost(command(folder, *action, path))
                report(
                    f"{' '.join(action)}, {count} samples",
                    f"{used.seconds:.1f} s, {used.peak_mib:.0f} MiB",
                    "10 s, 300 MiB" if count == 10_000 else "",
                )
