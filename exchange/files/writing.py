"""Writing files whole or not at all."""

import os
import re
from pathlib import Path

from core.base.errors import InputError, SoilbenchError


def check_target(path: Path, replace: bool) -> None:
    if path.exists() and not replace:
        raise InputError(
            f"{path} exists already. Choose another name, or add --force to replace it."
        )
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")


def write_whole(path: Path, data: bytes, replace: bool = False) -> None:
    check_target(path, replace)
    partial = path.with_name(f".soilbench-{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise SoilbenchError(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        partial.unlink(missing_ok=True)


def safe_name(text: str) -> str:
    """A user's text as one harmless file name."""
    name = re.sub(r"[^\w.+-]+", "_", text).strip("._-")[:60] or "sample"
    reserved = re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?", name)
    return f"_{name}" if reserved else name
