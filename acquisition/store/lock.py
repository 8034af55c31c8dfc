"""One recorder per database. The system frees the lock however the process ends."""

from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from core.base.errors import SoilbenchError


def _lock(db: Path) -> BaseFileLock:
    return FileLock(f"{db.resolve()}.lock", thread_local=False)


def take_lock(db: Path) -> BaseFileLock:
    lock = _lock(db)
    try:
        db.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0.5)  # `recorder_running` holds it for an instant
    except Timeout:
        raise SoilbenchError(
            f"A recorder is already running on {db}. Open `soilbench` to watch it or to start "
            "another cylinder, or choose another file with --db."
        ) from None
    except OSError as error:
        raise SoilbenchError(f"Cannot use the database {db}: {error.strerror}.") from None
    return lock


def recorder_running(db: Path) -> bool:
    lock = _lock(db)
    if not Path(lock.lock_file).exists():
        return False
    try:
        with lock.acquire(blocking=False):
            return False
    except Timeout:
        return True
    except OSError:
        return False
