"""The continuous curve of a probe that stays in the cylinder. Plain Python, so `run` needs no numpy."""
