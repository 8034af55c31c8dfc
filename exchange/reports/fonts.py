"""The font of PDFs and charts. DejaVu Sans, which matplotlib ships, covers Latin, Greek and Cyrillic."""

from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

_FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")
REGULAR = _FOLDER / "DejaVuSans.ttf"
BOLD = _FOLDER / "DejaVuSans-Bold.ttf"


def unprintable(text: str) -> str:
    """The characters of `text` that the font lacks, each once."""
    known = FT2Font(str(REGULAR)).get_charmap()
    lacking = (letter for letter in text if letter.isprintable() and ord(letter) not in known)
    return "".join(dict.fromkeys(lacking))
