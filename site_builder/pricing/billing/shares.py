"""The share of a year that a period stands for: in time, and in heat consumed."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from site_builder.model.amounts import Amount
from site_builder.model.periods import Period
from site_builder.model.tariff import ProRata

# The trade's customary degree-day shares in per mille, for AVBFernwärmeV § 24(3).
_SUMMER = Fraction(40, 3)
_CUSTOMARY = [
    *map(Fraction, (170, 150, 130, 80, 40)),
    *[_SUMMER] * 3,
    *map(Fraction, (30, 80, 120, 160)),
]


def _month_parts(period: Period, season: Sequence[int] = ()) -> list[tuple[Period, Period]]:
    """Each month of the season that the period touches, with the days of it that it covers."""
    parts = _all_month_parts(period)
    return [(month, part) for month, part in parts if not season or month.first.month in season]


@lru_cache(maxsize=256)
def _all_month_parts(period: Period) -> tuple[tuple[Period, Period], ...]:
    return tuple((month, part) for month in period.months() if (part := month.overlap(period)))


def month_weights(seasonal_shares: Sequence[Amount]) -> list[Fraction]:
    """A tariff's own shares of heat from January to December, or else the customary ones."""
    return [share.value for share in seasonal_shares] or _CUSTOMARY


def consumption_share(
    period: Period, seasonal_shares: Sequence[Amount], season: Sequence[int] = ()
) -> Fraction:
    """The part of a year's heat that is used in the period, and within the season."""
    weights = month_weights(seasonal_shares)
    parts = _month_parts(period, season)
    weighted = sum(weights[m.first.month - 1] * Fraction(part.days, m.days) for m, part in parts)
    return Fraction(weighted) / sum(weights)


def time_share_parts(
    period: Period, rule: ProRata, season: Sequence[int] = ()
) -> tuple[tuple[int, int], ...]:
    """The period's share of a year as unreduced fractions, as a sheet prints them: 274/365.

    Under `months`, a part month counts its days out of twelve such months.
    """
    counts: dict[tuple[int, int], int] = {}
    for month, part in _month_parts(period, season):
        year = month.first.year
        if rule == "months":
            key, count = ((0, 12), 1) if part == month else ((0, 12 * month.days), part.days)
        else:
            key = (0, 365) if rule == "days/365" else (year, Period.year(year).days)
            count = part.days
        counts[key] = counts.get(key, 0) + count
    return tuple((count, out_of) for (_, out_of), count in counts.items())


def time_share(period: Period, rule: ProRata, season: Sequence[int] = ()) -> Fraction:
    return sum((Fraction(*part) for part in time_share_parts(period, rule, season)), Fraction(0))
