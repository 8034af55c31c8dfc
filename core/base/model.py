"""The base of everything that users write in TOML, and errors that name the key and the mend."""

import difflib
from collections.abc import Mapping, Sized
from datetime import date
from typing import Annotated, Any, Self, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from core.base.errors import InputError


def _as_text(value: object) -> object:
    # People leave the quotes off `id = 12` and `tested_on = 2026-03-01`.
    return str(value) if type(value) is int or isinstance(value, date) else value


Text = Annotated[str, BeforeValidator(_as_text), Field(max_length=2000)]
Name = Annotated[str, BeforeValidator(_as_text), Field(max_length=200, pattern=r"\S")]
Positive = Annotated[float, Field(ge=1e-6, le=1e9)]
NotNegative = Annotated[float, Field(ge=0, le=1e9)]
Number = Annotated[float, Field(ge=-1e9, le=1e9)]
Percent = Annotated[float, Field(ge=0, le=100)]
Celsius = Annotated[float, Field(ge=0, le=60)]


class BadKey(ValueError):
    """Raised inside a validator to blame one key of the model."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(problem)
        self.key = key


class InvalidKeys(InputError):
    """Input with wrong keys. It reads as one line a key, and `problems` has the same by key.

    A key is dotted as the user wrote it, and is empty for a problem of the whole input.
    `origin` names the file that the input came from, if any.
    """

    def __init__(self, problems: Mapping[str, str], origin: str = "") -> None:
        lines = [": ".join(filter(None, [origin, *item])) for item in problems.items()]
        super().__init__("\n".join(lines))
        self.problems = problems
        self.origin = origin

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickle would otherwise call the constructor with the message.
        return InvalidKeys, (self.problems, self.origin)


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, strict=True, allow_inf_nan=False, defer_build=True
    )

    @classmethod
    def parse(cls, data: Mapping[str, Any], origin: str = "") -> Self:
        """Validate `data`, or raise an InputError with one line per wrong key."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            problems: dict[str, str] = {}
            # Of a union's complaints, the one about the type that was not meant says least.
            for detail in sorted(error.errors(), key=lambda d: d["type"].endswith("_type")):
                key, problem = _describe(cls, detail)
                if not any(known.startswith(f"{key}[") for known in problems):
                    problems.setdefault(key, problem)
            raise InvalidKeys(dict(list(problems.items())[:12]), origin) from None

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, ready for `parse`, JSON or TOML."""
        return self.model_dump(exclude_unset=True, exclude_none=True)

    def changed(self, **changes: Any) -> Self:
        """A validated copy. None removes a key."""
        data = self.to_dict() | changes
        return self.parse({key: value for key, value in data.items() if value is not None})

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def at_most_one(self, *keys: str, why: str = "give only one of them") -> None:
        if len(given := self.given(*keys)) > 1:
            raise BadKey(given[1], f"cannot stand beside {given[0]}; {why}")

    def together(self, *keys: str) -> None:
        given = self.given(*keys)
        for key in keys:
            if given and key not in given:
                raise BadKey(key, f"is needed with {given[0]}")

    def same_length(self, first: str, *keys: str) -> None:
        count = len(getattr(self, first) or ())
        for key in keys:
            values = getattr(self, key)
            if isinstance(values, Sized) and not isinstance(values, str) and len(values) != count:
                raise BadKey(key, f"has {len(values)} values but {first} has {count}")

    def distinct(self, key: str) -> None:
        seen: set[float] = set()
        for value in getattr(self, key) or ():
            if value in seen:
                raise BadKey(key, f"lists {value:g} twice")
            seen.add(value)


_PLAIN = {
    "missing": "is missing",
    "model_type": "must be a section, not a single value",
    "list_type": "must be a list in square brackets",
    "float_type": "must be a number, without quotes or a unit",
    "bool_type": "must be true or false",
    "string_type": "must be text in quotes",
}


def _describe(root: type[BaseModel], detail: Mapping[str, Any]) -> tuple[str, str]:
    key, owner = _locate(root, detail["loc"])
    kind, value, context = detail["type"], detail["input"], detail.get("ctx", {})
    if isinstance(cause := context.get("error"), BadKey):
        return ".".join(filter(None, [key, cause.key])), str(cause)
    if cause is not None:
        return key, str(cause)
    if kind == "extra_forbidden":
        known = list(owner.model_fields)
        close = difflib.get_close_matches(str(detail["loc"][-1]).lower(), known, 1)
        hint = f"Did you mean {close[0]}?" if close else f"The keys here are {', '.join(known)}."
        return key, f"is not a known key. {hint}"
    problem = _PLAIN.get(kind) or detail["msg"].replace("Input should", "must")
    if kind == "string_pattern_mismatch":
        problem = (
            "must not be empty" if context["pattern"] == r"\S" else "must be a time like 08:00"
        )
    if kind == "greater_than_equal" and 0 < context["ge"] <= 1e-6:
        problem = "must be greater than 0"
    return key, problem if isinstance(value, dict | list) else f"{problem} (found {value!r:.60})"


def _locate(root: type[BaseModel], location: tuple[str | int, ...]) -> tuple[str, type[BaseModel]]:
    """The dotted key as the user wrote it, and the model that holds its last part."""
    key, owner = "", root
    inside: type[BaseModel] | None = root
    named = False
    for part in location:
        if isinstance(part, int):
            key += f"[{part + 1}]"
        elif named:
            key, named = f"{key}.{part}", False
        elif inside is not None:  # otherwise `part` is pydantic's label for a union's member
            key, owner = f"{key}.{part}", inside
            field = inside.model_fields.get(part)
            inside = _model_in(field.annotation) if field else None
            named = field is not None and getattr(field.annotation, "__origin__", None) is dict
    return key.lstrip("."), owner


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
