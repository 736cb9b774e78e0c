"""Shapes of rounding rules, and of second units with their rounding."""

from dataclasses import replace
from typing import get_args

from site_builder.language import N_, _
from site_builder.loading.fields import Fields
from site_builder.loading.shapes import Either, ListOf, Record, Then, Value
from site_builder.loading.values import NUMBER, NUMERIC, UNIT, one_of, read_whole
from site_builder.model import limits
from site_builder.model.notation import NotationError
from site_builder.model.rounding import Rounding, RoundingMode, Rule
from site_builder.model.tariff import UnitRounding


def _rounding(fields: Fields) -> Rounding:
    step, mode = fields.value("step"), fields.value("mode", "half-up")
    if ("places" in fields) == ("step" in fields):
        raise NotationError(
            _("A rule needs either 'places' or 'step'."), _("State one of the two.")
        )
    if step is None:
        return Rounding(fields.value("places"), mode)
    if step.value <= 0:
        raise NotationError(
            _("The step {step} is not above 0.", step=step), _("Write a step such as 0,05.")
        )
    if step.places > limits.ROUNDING_PLACES:
        raise NotationError(
            _(
                "The step {step} passes the limit of {rounding_places} places.",
                step=step,
                rounding_places=limits.ROUNDING_PLACES,
            ),
            _("Use fewer."),
        )
    return Rounding(step.places, mode, step)


def _stages(stages: tuple[Rounding, ...]) -> Rule:
    if not stages:
        raise NotationError(_("The list is empty."), _("State the places, such as 2 or [3, 2]."))
    if len(stages) > limits.ROUNDING_STAGES:
        raise NotationError(
            _(
                "The rule passes the limit of {rounding_stages} stages.",
                rounding_stages=limits.ROUNDING_STAGES,
            ),
            _("Use fewer."),
        )
    return stages


def _places(text: str) -> int:
    return read_whole(text, 0, limits.ROUNDING_PLACES)


def _places_or_none(text: str) -> Rule:
    return () if text.lower() in ("no", "none") else (Rounding(_places(text)),)


def _unit_rounding(fields: Fields) -> UnitRounding:
    return UnitRounding(fields.value("unit"), **fields.section("round").values_by_key())


def _distinct_units(units: tuple[UnitRounding, ...]) -> tuple[UnitRounding, ...]:
    by_unit: dict[str, UnitRounding] = {}
    for stated in units:
        if by_unit.setdefault(stated.unit, stated) != stated:
            message = _("{unit} is listed twice, with different rounding.", unit=stated.unit)
            raise NotationError(message, _("Keep one of the two."))
    return tuple(by_unit.values())


_PLACES = Value(N_("a number of places"), _places, NUMERIC)
_STAGE_KEYS = Record(
    N_("a rounding rule"),
    {
        "places": (_PLACES, "Decimal places."),
        "mode": (one_of(*get_args(RoundingMode)), "down and up: toward and from 0."),
        "step": (NUMBER, "Round to a multiple of this, such as 0.05."),
    },
)
_STAGE_MAP = Then(_STAGE_KEYS, _rounding)
_STAGE = Either(Then(_PLACES, Rounding), map=_STAGE_MAP)
RULE = Either(
    Then(_STAGE, lambda stage: (stage,)), Then(ListOf(_STAGE, N_("a list of rules")), _stages)
)
# An optional rounding also accepts `none`, so that a price can switch off its tariff's rule.
RULE_OR_NONE = replace(
    RULE,
    scalar=Value(
        N_("a number of places"), _places_or_none, {"type": ["number", "string", "boolean"]}
    ),
    map=Then(_STAGE_MAP, lambda stage: (stage,)),
)

_UNIT_ROUND = Record(
    N_("the rounding of a second unit"),
    {
        "net": (RULE, "The net price in this unit. Default: converted exactly."),
        "gross": (RULE, "The gross price in this unit. Default: as the price's own."),
        "net_from": (one_of("rounded", "exact"), "Which net price is converted."),
    },
)
_UNIT_KEYS = Record(
    N_("a second unit"),
    {"unit": (UNIT, "Such as ct/kWh."), "round": (_UNIT_ROUND, "How it is rounded.")},
    required=("unit",),
)
_SECOND_UNIT = Either(Then(UNIT, UnitRounding), map=Then(_UNIT_KEYS, _unit_rounding))
SECOND_UNITS = Either(
    Then(_SECOND_UNIT, lambda unit: (unit,)),
    Then(ListOf(_SECOND_UNIT, N_("a list")), _distinct_units),
)
