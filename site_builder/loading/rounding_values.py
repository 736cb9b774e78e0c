"""Shapes of rounding rules."""

from dataclasses import replace
from typing import get_args

from site_builder.loading.fields import Fields
from site_builder.loading.shapes import Either, ListOf, Record, Then, Value
from site_builder.loading.values import NUMBER, NUMERIC, one_of, read_whole
from site_builder.model import limits
from site_builder.model.notation import NotationError
from site_builder.model.rounding import Rounding, RoundingMode, Rule


def _rounding(fields: Fields) -> Rounding:
    step, mode = fields.value("step"), fields.value("mode", "half-up")
    if ("places" in fields) == ("step" in fields):
        raise NotationError("A rule needs either 'places' or 'step'.", "State one of the two.")
    if step is None:
        return Rounding(fields.value("places"), mode)
    if step.value <= 0:
        raise NotationError(f"The step {step} is not above 0.", "Write a step such as 0,05.")
    if step.places > limits.ROUNDING_PLACES:
        raise NotationError(
            f"The step {step} passes the limit of {limits.ROUNDING_PLACES} places.", "Use fewer."
        )
    return Rounding(step.places, mode, step)


def _stages(stages: tuple[Rounding, ...]) -> Rule:
    if not stages:
        raise NotationError("The list is empty.", "State the places, such as 2 or [3, 2].")
    if len(stages) > limits.ROUNDING_STAGES:
        raise NotationError(
            f"The rule passes the limit of {limits.ROUNDING_STAGES} stages.", "Use fewer."
        )
    return stages


def _places(text: str) -> int:
    return read_whole(text, 0, limits.ROUNDING_PLACES)


def _places_or_none(text: str) -> Rule:
    return () if text.lower() in ("no", "none") else (Rounding(_places(text)),)


_PLACES = Value("a number of places", _places, NUMERIC)
_STAGE_KEYS = Record(
    "a rounding rule",
    {
        "places": (_PLACES, "Decimal places."),
        "mode": (one_of(*get_args(RoundingMode)), "down and up: toward and from 0."),
        "step": (NUMBER, "Round to a multiple of this, such as 0.05."),
    },
)
_STAGE_MAP = Then(_STAGE_KEYS, _rounding)
_STAGE = Either(Then(_PLACES, Rounding), map=_STAGE_MAP)
RULE = Either(
    Then(_STAGE, lambda stage: (stage,)), Then(ListOf(_STAGE, "a list of rules"), _stages)
)
# An optional rounding also accepts `none`, so that a price can switch off its tariff's rule.
RULE_OR_NONE = replace(
    RULE,
    scalar=Value("a number of places", _places_or_none, {"type": ["number", "string", "boolean"]}),
    map=Then(_STAGE_MAP, lambda stage: (stage,)),
)
