"""What a customer is asked in a form for costs: quantities, variants and optional prices."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from site_builder.model.units import MEASURES, Measure
from site_builder.pricing.billing.rates import Charge, CostPlan
from site_builder.rendering.site.standard_cases import option_label
from site_builder.sheets import german, labels


@dataclass(frozen=True)
class Choice:
    """A list of (variant, label), the default first; without `options`, a price to tick."""

    price: str
    name: str
    options: tuple[tuple[str, str], ...]
    optional: bool
    hint: str = ""


def asked_measures(plan: CostPlan) -> list[Measure]:
    """The quantities to ask for. A one-off fee is not offered, so its quantity is not needed."""
    offered = (c for c in plan.charges if not all(r.is_one_off and r.optional for r in c.rates))
    used = {"energy", *replace(plan, charges=tuple(offered)).measures}
    return [measure for measure in MEASURES if measure in used]


def choices_of(plan: CostPlan, over_years: bool = False) -> Iterator[Choice]:
    """With `over_years`, the customer picks the period, so variants that came or went count too."""
    by_price: dict[str, list[Charge]] = {}
    for charge in plan.charges:
        by_price.setdefault(charge.price, []).append(charge)
    offered: list[set[str]] = []
    for price, charges in by_price.items():
        first, rates = charges[0], [rate for charge in charges for rate in charge.rates]
        if all(rate.optional and rate.is_one_off for rate in rates):
            continue  # a reminder fee is no part of what a year costs
        # A price per m³ needs no tick, as stating a volume brings it in.
        by_tick = (r for r in rates if r.unit.per != "volume" or r.value.billing.instead_of)
        extras = [rate for rate in by_tick if rate.optional and not rate.value.billing.left_out]
        hints = [labels.linked(rates[0].value)]
        if options := (_options_over_years if over_years else _options)(charges):
            ids = {str(rate.variant) for rate in rates}
            if not extras and ids in offered:
                continue  # it follows the earlier price with the same variants
            offered += [] if extras else [ids]
            hints += ["nach der Größe Ihres Wärmezählers"] if rates[0].value.billing.up_to else []
            optional = all(rate in extras for rate in first.rates)
        elif extras:
            value, optional = extras[0].value, True
            gross = german.with_unit(value.gross, value.unit)
            if len(extras) == 1 and not over_years:
                hints.insert(0, gross if value.is_percentage else f"{gross} brutto")
        else:
            continue
        hint = german.capitalised(", ".join(filter(None, hints)))
        yield Choice(price, first.name, options, optional, hint)


def _options(charges: Sequence[Charge]) -> tuple[tuple[str, str], ...]:
    """The variants that can be chosen all year. The empty one leaves the choice to the bill."""
    if any(charge.selection != "choice" for charge in charges):
        return ()
    first = charges[0]
    lasting = set.intersection(*({rate.variant for rate in charge.rates} for charge in charges))
    default = next((r for r in first.rates if not r.optional or r.unit.per == "volume"), None)
    others = [rate for rate in first.rates if rate.variant in lasting and rate is not default]
    if not others or (default is None and len(first.rates) == 1):
        return ()
    options = [(str(rate.variant), option_label(rate)) for rate in others]
    if default is None:
        return (("", "nicht gewählt"), *options)
    named = default.variant in lasting and not default.optional
    return ((str(default.variant) if named else "", option_label(default)), *options)


def _options_over_years(charges: Sequence[Charge]) -> tuple[tuple[str, str], ...]:
    """Every variant that could ever be chosen, those of the latest prices first."""
    rates = [r for c in reversed(charges) if c.selection == "choice" for r in c.rates]
    options: dict[str, str] = {}
    for rate in rates:
        options.setdefault(str(rate.variant), option_label(rate))
    if len(options) < 2:
        return ()
    is_optional = all(rate.optional and rate.unit.per != "volume" for rate in rates)
    return (*([("", "nicht gewählt")] if is_optional else []), *options.items())
