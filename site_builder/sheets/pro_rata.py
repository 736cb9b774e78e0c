"""A yearly price on a sheet that lists periods: each period's share of it, and their total."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.periods import ONE_DAY, Period
from site_builder.model.rounding import CENTS
from site_builder.model.units import meaning
from site_builder.pricing.figures import PricePeriod
from site_builder.pricing.results import PriceValue
from site_builder.pricing.shares import time_share, time_share_parts
from site_builder.pricing.vat import vat_factor
from site_builder.sheets import typesetting as math
from site_builder.sheets.arithmetic import computed, times_vat
from site_builder.sheets.document import Line

_TO_CENTS = (CENTS,)


@dataclass(frozen=True)
class Share:
    net: Amount
    gross: Amount
    unit: str
    net_lines: tuple[Line, ...]
    gross_lines: tuple[Line, ...]


def _period(price_period: PricePeriod) -> Period:
    return Period(price_period.first, price_period.last or price_period.first)


def is_pro_rated(price_periods: Sequence[PricePeriod]) -> bool:
    values = [
        (price_period, value) for price_period in price_periods for value in price_period.values
    ]
    if any((meant := meaning(v.unit)) is None or meant.recurs != "year" for _, v in values):
        return False
    return len(price_periods) > 1 or any(
        time_share(_period(price_period), v.billing.pro_rata) != 1 for price_period, v in values
    )


def _unit_of_share(value: PriceValue) -> str:
    meant = meaning(value.unit)
    per = {"load": "/kW", "flow": "/(l/h)" if meant and meant.euros == 1 else "/(m³/h)"}
    return "EUR" + per.get(meant.per or "" if meant else "", "")


def share_of(price_period: PricePeriod, value: PriceValue) -> Share:
    rule, season = value.billing.pro_rata, value.billing.season
    parts = time_share_parts(_period(price_period), rule, season) or [(0, 12)]
    fractions = [[math.fraction(*(math.number(Amount.exact(n)) for n in part))] for part in parts]
    share = math.joined(fractions, "+")
    step = [
        *math.operand(value.net),
        math.operator("×"),
        *(math.bracketed(share) if parts[1:] else share),
    ]
    exact = value.net.value * time_share(_period(price_period), rule, season)
    net, unit = CENTS.apply(exact), _unit_of_share(value)
    gross = net.value * vat_factor(value.vat_percent)
    return Share(
        net,
        CENTS.apply(gross),
        unit,
        computed([step], exact, _TO_CENTS, unit),
        computed([times_vat(math.operand(net), value.vat_percent)], gross, _TO_CENTS, unit),
    )


def total_of(periods: Sequence[tuple[PricePeriod, PriceValue]]) -> Share:
    """As on a bill, VAT is taken of the sum for each rate."""
    shares = [share_of(price_period, value) for price_period, value in periods]
    by_rate: dict[Amount, Fraction] = {}
    for (_, value), share in zip(periods, shares, strict=True):
        by_rate[value.vat_percent] = by_rate.get(value.vat_percent, 0) + share.net.value
    net, unit = sum(by_rate.values(), Fraction(0)), shares[0].unit
    taxed = {rate: part * vat_factor(rate) for rate, part in by_rate.items()}
    steps = [
        math.joined(
            (times_vat(math.operand(Amount(part, 2)), rate) for rate, part in by_rate.items()), "+"
        )
    ]
    gross = sum(taxed.values(), Fraction(0))
    return Share(
        Amount(net, 2),
        CENTS.apply(gross),
        unit,
        computed(
            [math.joined((math.operand(share.net) for share in shares), "+")], net, _TO_CENTS, unit
        ),
        computed(steps, gross, _TO_CENTS, unit),
    )


def by_variant(price_periods: Sequence[PricePeriod]) -> list[list[tuple[PricePeriod, PriceValue]]]:
    """Each variant's periods. As on a bill, one that leaves it as it was starts no new one."""
    grouped: dict[str | None, list[tuple[PricePeriod, PriceValue]]] = {}
    for price_period in price_periods:
        for value in price_period.values:
            periods = grouped.setdefault(value.variant, [])
            if periods and _continues(*periods[-1], price_period, value):
                periods[-1] = (replace(periods[-1][0], last=price_period.last), periods[-1][1])
            else:
                periods.append((price_period, value))
    return list(grouped.values())


def _continues(before: PricePeriod, old: PriceValue, after: PricePeriod, new: PriceValue) -> bool:
    same = (old.rows, old.vat_percent, old.billing) == (new.rows, new.vat_percent, new.billing)
    return same and before.last == after.first - ONE_DAY
