"""Classifications in words, and the warnings for those that are open."""

from collections.abc import Mapping

from core.base.notices import Notice, listed
from core.classify.soil import LIMITS, Classification

MOST_CANDIDATES = 6


def in_words(found: Classification) -> str:
    if found.symbol is None:
        few = 0 < len(found.candidates) <= MOST_CANDIDATES
        return f"open: {' or '.join(found.candidates)}" if few else "not determined"
    if found.group_index is not None:
        return f"{found.symbol}({found.group_index})"
    return (
        f"{found.symbol}, {found.name}" if found.name not in (None, found.symbol) else found.symbol
    )


def open_classes(classes: Mapping[str, Classification]) -> list[Notice]:
    notices = []
    if untested := [system for system, found in classes.items() if LIMITS in found.missing]:
        options = classes[untested[0]].candidates
        could = f" {untested[0]} could be {', '.join(options)}." if options else ""
        message = (
            f"{listed(untested)} need{'s' * (len(untested) == 1)} liquid_limit and plastic_limit, "
            f"or non_plastic = true.{could}"
        )
        notices.append(Notice("limits-not-tested", message))
    wants: dict[str, list[str]] = {}
    for system, found in classes.items():
        if others := [what for what in found.missing if what != LIMITS]:
            wants.setdefault(listed(others), []).append(system)
    for what, systems in wants.items():
        notices.append(
            Notice("classification-open", f"{listed(systems)} cannot be settled without {what}.")
        )
    return notices
