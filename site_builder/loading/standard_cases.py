"""The key `standard_cases`: what a tariff assumes for each of the three typical customers."""

from collections.abc import Iterator

from site_builder.language import N_, _
from site_builder.loading import tariff_values
from site_builder.loading.fields import Fields
from site_builder.loading.shapes import MapOf, Record, Value
from site_builder.loading.values import FILLED_TEXT, NUMERIC, read_count
from site_builder.model.problems import Problem, quoted, suggestion
from site_builder.model.standard_cases import STANDARD_CASES, CaseSettings
from site_builder.model.tariff import Tariff, Terms
from site_builder.model.units import Measure

_MEASURES: dict[str, Measure] = {
    "flow": "flow",
    "m3": "volume",
    "m2": "area",
    "dwellings": "dwellings",
}
_QUANTITY = Value(N_("a number"), read_count, NUMERIC)
_CASE = Record(
    N_("a standard case"),
    {
        "choose": (
            MapOf(tariff_values.NAME, FILLED_TEXT, N_("lines of 'price: variant'")),
            "The variant of each price, such as its meter; yes takes an optional price.",
        ),
        "flow": (_QUANTITY, "The contracted flow in l/h."),
        "m3": (_QUANTITY, "Cubic metres a year."),
        "m2": (_QUANTITY, "The floor area in m²."),
        "dwellings": (_QUANTITY, "The number of dwellings."),
    },
)
CASES = Record(
    N_("the standard cases"),
    {name: (_CASE, f"{kw} kW and {kwh} kWh a year.") for name, (kw, kwh) in STANDARD_CASES.items()},
)
_TAKEN = ("yes", "true", "ja")


def case_settings(cases: Fields) -> tuple[CaseSettings, ...]:
    return tuple(
        CaseSettings(
            name,
            tuple((_MEASURES[key], case.value(key)) for key in case.stated(*_MEASURES)),
            tuple(
                (price, None if variant.lower() in _TAKEN else variant)
                for price, variant in case.section("choose").values_by_key().items()
            ),
        )
        for name, case in cases.values_by_key().items()
    )


def case_problems(cases: Fields, tariff: Tariff) -> Iterator[Problem]:
    for case in case_settings(cases):
        for price, variant in case.choices:
            where = cases.section(case.name).section("choose").where(price)
            terms = [t for t in tariff.all_terms() if t.price == price]
            billed = [t for t in terms if t.billing.billed != "false"]
            variants = {t.variant for t in billed if t.variant}
            if price not in tariff.prices or (terms and not billed):
                message = _("There is no billed price {price} to choose.", price=quoted(price))
                yield Problem(where, message, suggestion(price, tariff.prices.keys() - {price}))
            elif variant is None and all(t.billing.billed == "true" for t in billed):
                cure = suggestion("", variants) if variants else _("Remove this line.")
                yield Problem(where, _("{price} is not optional.", price=price), cure)
            elif variant and variant not in variants:
                cure = (
                    suggestion(variant, variants)
                    if variants
                    else _("Write '{price}: yes'.", price=price)
                )
                yield Problem(
                    where,
                    _("{price} has no variant {variant}.", price=price, variant=quoted(variant)),
                    cure,
                )
            elif variant and any(_applies_by_itself(t) for t in billed if t.variant == variant):
                message = _(
                    "The variants of {price} apply by quantity, not by choice.", price=price
                )
                yield Problem(where, message, _("Remove this line."))


def _applies_by_itself(terms: Terms) -> bool:
    limit = terms.billing.up_to
    return bool(limit and not limit.is_meter_size) or terms.billing.banding == "zones"
