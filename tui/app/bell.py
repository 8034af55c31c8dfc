"""When to ring for a reading that is taken by hand."""

from collections.abc import Sequence
from typing import NamedTuple

from acquisition.records.next_action import NextAction


class _Prompt(NamedTuple):
    """A call to insert the hydrometer, or to read it, for one reading of one test."""

    test_id: str
    position: int
    phase: str


class PromptBell:
    """Decides when the bell rings: once for each prompt, as it appears."""

    def __init__(self) -> None:
        self._rung_for: set[_Prompt] = set()

    def should_ring(self, next_actions: Sequence[NextAction]) -> bool:
        prompts = {
            _Prompt(due.state.test_id, due.position, due.phase)
            for due in next_actions
            if due.phase != "wait"
        }
        new_prompts = prompts - self._rung_for
        self._rung_for = prompts
        return bool(new_prompts)
