"""Sieve and sedimentation points as one curve. A mismatch is reported, never smoothed."""

from collections.abc import Sequence
from itertools import pairwise

from core.base.notices import Notice, listed
from core.grading.curve import Curve, Point
from core.sheet.curve import CurveSection
from core.sheet.specimen import Dispersed

STEP_UP_POINTS = 0.5  # sedimentation above the sieve that it must lie below
STEP_DOWN_POINTS = 10.0  # sedimentation below the sieves, beyond what the slope explains


def share_of_whole(
    section: Dispersed | CurveSection, coarse: Curve
) -> tuple[float | None, list[Notice]]:
    """The percent of the sample that the specimen stands for: what passed its own sieve."""
    if section.passing_mm is None:
        return 100.0, []
    share = section.percent_passing
    if share is None:
        share = coarse.percent_finer(section.passing_mm)
    if share is not None:
        return share, []
    message = (
        f"The specimen passed {section.passing_mm:g} mm, but how much of the sample did is not "
        "known, so it gives no percent of the whole. Add that sieve, or percent_passing."
    )
    return None, [Notice("passing-unknown", message)]


def join(points: Sequence[Point]) -> tuple[list[Point], list[Notice]]:
    """The points that D-values and fractions are read from: where both exist, the sieves'."""
    sieved = sorted((point for point in points if point.source == "sieve"), reverse=True)
    settled = sorted((point for point in points if point.source != "sieve"), reverse=True)
    notices = _impossible([point for point in points if point.source in ("sieve", "curve")])
    notices += _rises(sieved) + _rises([point for point in settled if point.source == "curve"])
    if not sieved or not settled:
        return sieved + settled, notices
    top, last = sieved[0], sieved[-1]
    overlap = [p for p in settled if last.diameter_mm <= p.diameter_mm <= top.diameter_mm]
    kept = [point for point in settled if point not in overlap]
    if overlap:
        sieves = Curve(sieved)
        worst = max(
            (p.percent_finer - (sieves.percent_finer(p.diameter_mm) or 0) for p in overlap), key=abs
        )
        message = (
            f"Sedimentation overlaps the sieves at {listed(f'{p.diameter_mm:.3g}' for p in overlap)}"
            f" mm and differs from them by up to {worst:+.1f} points. The sieves are used there."
        )
        notices.append(Notice("join-overlap", message))
    finer = [point for point in kept if point.diameter_mm < last.diameter_mm]
    if finer:
        notices += _step(sieved, finer)
    return sieved + kept, notices


def _step(sieved: Sequence[Point], finer: Sequence[Point]) -> list[Notice]:
    last, first = sieved[-1], finer[0]
    drop = last.percent_finer - first.percent_finer
    ratio = last.diameter_mm / first.diameter_mm
    # The steeper of the two sides, carried across the join, is what the soil itself explains.
    explained = 0.0
    for side, size, sign in (
        (sieved, last.diameter_mm * ratio, 1),
        (finer, first.diameter_mm / ratio, -1),
    ):
        beyond = Curve(side).percent_finer(size)
        edge = last if sign > 0 else first
        explained = max(explained, 100 if beyond is None else sign * (beyond - edge.percent_finer))
    if drop >= -STEP_UP_POINTS and (ratio > 3 or drop <= explained + STEP_DOWN_POINTS):
        return []
    message = (
        f"The curve steps {'down' if drop > 0 else 'up'} by {abs(drop):.1f} points from the "
        f"{last.diameter_mm:g} mm sieve to sedimentation at {first.diameter_mm:.3g} mm. Check "
        "passing_mm, the dry mass, Gs and the blank."
    )
    return [Notice("join-step", message)]


def _rises(points: Sequence[Point]) -> list[Notice]:
    sizes = [b.diameter_mm for a, b in pairwise(points) if b.percent_finer > a.percent_finer]
    if not sizes:
        return []
    message = f"More soil passes {listed(sizes)} mm than the size above, which cannot be."
    return [Notice("curve-rises", message)]


def _impossible(points: Sequence[Point]) -> list[Notice]:
    notices = []
    if sizes := [point.diameter_mm for point in points if point.percent_finer > 100]:
        notices.append(Notice("percent-above-100", f"Over 100 % passes {listed(sizes)} mm."))
    if sizes := [point.diameter_mm for point in points if point.percent_finer < 0]:
        message = f"Below 0 % passes {listed(sizes)} mm. Check the masses and the dry mass."
        notices.append(Notice("percent-below-0", message))
    return notices
