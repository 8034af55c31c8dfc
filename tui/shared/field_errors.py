"""Which field of a form an error is about, and how the form words it."""

from collections.abc import Mapping

from core.base.errors import SoilbenchError
from core.base.model import InvalidKeys


class FieldError(InvalidKeys):
    """One field of a form is wrong. The problem is worded to follow its label: "is missing"."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__({key: problem})


def messages_by_field(error: SoilbenchError, labels: Mapping[str, str]) -> dict[str, str]:
    """The first message for each field that is to blame, given the labels by the fields' keys.

    The first problem that belongs to none of the fields is given under the empty key.
    """
    messages: dict[str, str] = {}
    for path, problem in _problems(error):
        key = _last_name(path)
        if key in labels:
            messages.setdefault(key, f"✗ {labels[key]}: {_with_labels(problem, labels)}")
        else:
            messages.setdefault("", "✗ " + ": ".join(filter(None, [path, problem])))
    return messages


def _problems(error: SoilbenchError) -> list[tuple[str, str]]:
    """Each problem, after the dotted path of the key that it is about."""
    if isinstance(error, InvalidKeys) and not error.origin:
        return list(error.problems.items())
    return [("", line) for line in str(error).splitlines()]


def _last_name(path: str) -> str:
    """From "sieve.retained_g[2]", "retained_g"."""
    last_part = path.rpartition(".")[2]
    return last_part.partition("[")[0]


def _with_labels(problem: str, labels: Mapping[str, str]) -> str:
    """Say "liquid limit" where a model says "liquid_limit"."""
    for key, label in labels.items():
        if "_" in key:  # a key of one word reads well as it is, and may be part of another word
            without_unit = label.partition(",")[0]
            problem = problem.replace(key, without_unit.lower())
    return problem
