"""The total price of a kWh, where several prices are charged for it (PAngV § 3(3))."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import islice, product

from site_builder.model.amounts import Amount
from site_builder.model.periods import ONE_DAY
from site_builder.model.rounding import apply_rule
from site_builder.model.units import is_per_energy
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue
from site_builder.pricing.vat import gross_rule, vat_factor
from site_builder.sheets import german, labels
from site_builder.sheets import typesetting as math
from site_builder.sheets.arithmetic import PER_KWH, computed, shown_rows, times_vat
from site_builder.sheets.document import WorkedRow

NAME = "Gesamtpreis je kWh"
# Unrelated variants of several prices multiply; past this many, totals would only confuse.
_MAX_TOTALS = 60


@dataclass(frozen=True)
class Total:
    """In ct/kWh. `label` names the variants, if there are any."""

    first: date
    last: date | None
    label: str
    parts: str
    net: Amount
    gross: Amount
    working: WorkedRow


def totals_per_kwh(figures: Figures) -> list[Total]:
    """For each period of the sheet's validity in which its prices per kWh stay the same."""
    periods = [s for s in figures.stretches if any(map(_counts, s.values))]
    edges = {s.first for s in periods} | {s.last + ONE_DAY for s in periods if s.last}
    starts = {figures.stand, *(day for day in edges if day <= (figures.until or day))}
    totals = []
    for first in sorted(starts):
        current = [s for s in periods if s.holds_on(first)]
        later = [start - ONE_DAY for start in starts if start > first]
        last = min(later, default=figures.until)
        if len(current) > 1:
            totals += [_total(each, current, first, last) for each in _combinations(current)]
    return totals


def common_parts(totals: Sequence[Total]) -> str:
    """Empty if they do not all add up the same prices."""
    return totals[0].parts if len({total.parts for total in totals}) == 1 else ""


def _counts(value: PriceValue) -> bool:
    return is_per_energy(value.unit) and value.billing.billed == "true"


def _combinations(periods: Sequence[PricePeriod]) -> list[list[PriceValue]]:
    """Prices whose variants have the same ids go together; seasons must overlap."""
    families: dict[tuple[str | None, ...], list[list[PriceValue]]] = {}
    for period in periods:
        values = list(filter(_counts, period.values))
        families.setdefault(tuple(value.variant for value in values), []).append(values)
    choices = [list(zip(*family, strict=True)) for family in families.values()]
    found: list[list[PriceValue]] = []
    for picked in islice(product(*choices), _MAX_TOTALS + 1):
        values = [value for same_id in picked for value in same_id]
        for month in range(1, 13):
            charged = [v for v in values if month in (v.billing.season or (month,))]
            complete = all(v in charged or v.variant is None for v in values)
            if complete and len(charged) > 1 and charged not in found:
                found.append(charged)
    order = [period.price for period in periods]
    ordered = [sorted(values, key=lambda value: order.index(value.id)) for values in found]
    return ordered if len(found) <= _MAX_TOTALS else []


def _sum(amounts: Sequence[Amount]) -> Amount:
    return Amount.exact(sum(a.value for a in amounts), max(a.places or 0 for a in amounts))


def _total(
    values: list[PriceValue], periods: Sequence[PricePeriod], first: date, last: date | None
) -> Total:
    by_rate: dict[Amount, list[Amount]] = {}
    for value in values:
        by_rate.setdefault(value.vat_percent, []).append(shown_rows(value)[0].net)
    exact = sum(
        (_sum(nets).value * vat_factor(rate) for rate, nets in by_rate.items()), Fraction(0)
    )
    rule = gross_rule(values[0].rules, PER_KWH, values[0].unit)

    def added(nets: list[Amount]) -> math.Tokens:
        tokens = math.joined(map(math.operand, nets), "+")
        return math.bracketed(tokens) if len(nets) > 1 else tokens

    steps = [math.joined((times_vat(added(nets), rate) for rate, nets in by_rate.items()), "+")]
    if any(len(nets) > 1 for nets in by_rate.values()):
        summed = (times_vat(math.operand(_sum(nets)), rate) for rate, nets in by_rate.items())
        steps.append(math.joined(summed, "+"))
    variants = {period.price: period.values for period in periods}
    names = [
        labels.variant(v, variants[v.id]) if v.variant else german.season(v.billing.season)
        for v in values
        if v.variant or v.billing.season
    ]
    return Total(
        first=first,
        last=last,
        label=", ".join(dict.fromkeys(names)),
        parts=" + ".join(value.name for value in values),
        net=_sum([net for nets in by_rate.values() for net in nets]),
        gross=apply_rule(rule, Amount.exact(exact)),
        working=WorkedRow(computed(steps, exact, rule, PER_KWH), german.unusual_roundings(rule)),
    )
