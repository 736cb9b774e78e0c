"""Zones are continuous, and the costs of periods add up."""

from calendar import monthrange
from datetime import date, timedelta
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from site_builder.model.periods import Period
from site_builder.model.problems import NOWHERE
from site_builder.pricing.billing.bill import cost_of
from site_builder.pricing.billing.plan import period_plan, year_plan
from site_builder.pricing.billing.selection import Usage
from site_builder.pricing.figures import price_periods_in
from tests.support.tariffs import Trial

PER_MILLE = [170, 150, 130, 80, 40, *[Fraction(40, 3)] * 3, 30, 80, 120, 160]
CHANGING = """
    prices:
      AP:
        unit: ct/kWh
        banding: zones
        variants: {a: {up_to: 20 MWh, net: 11.37}, b: {net: 9.11}}
        changes: {2024-08-17: {variants: {a: {net: 12.03}}}}
      GP: {unit: EUR/kW/a, formula: YEAR / 47, adjusts: [10-01], minimum: 10 kW}
      MP: {unit: EUR/month, net: 7.77, from: 2024-02-10}
      WP: {unit: EUR/MWh, net: 3.21, season: 11..2}
"""
seeded = settings(derandomize=True, deadline=None, max_examples=60)


@seeded
@given(
    limits=st.lists(st.integers(1, 500), min_size=1, max_size=4, unique=True).map(sorted),
    prices=st.lists(st.integers(1, 99), min_size=5, max_size=5),
)
def test_zones_are_continuous(tmp_path_factory, limits, prices):
    zones = [f"z{n}: {{up_to: {limit} kW, net: {prices[n]}}}" for n, limit in enumerate(limits)]
    variants = ", ".join([*zones, f"top: {{net: {prices[len(limits)]}}}"])
    tariff = f"prices: {{GP: {{unit: EUR/kW/a, banding: zones, variants: {{{variants}}}}}}}"
    values = Trial(tmp_path_factory.mktemp("zones"), tariff).values("2025-01-01").values()
    plan, step = year_plan(list(values), ()), Fraction(1, 100)
    for n, limit in enumerate(limits):
        below, at, above = (
            cost_of(plan, Usage({"load": limit + k * step}), NOWHERE).net.value for k in (-1, 0, 1)
        )
        assert (at - below, above - at) == (prices[n] * step, prices[n + 1] * step)
        assert at == sum(prices[sum(kw >= edge for edge in limits)] for kw in range(limit))


@pytest.fixture(scope="module")
def pricer(tmp_path_factory):
    return Trial(tmp_path_factory.mktemp("periods"), CHANGING).pricer()


def bill(pricer, first, after_last, yearly_kwh):
    days = [date(2023, 6, 1) + timedelta(n) for n in range(first, after_last)]
    share = sum(
        Fraction(PER_MILLE[d.month - 1], 1000 * monthrange(d.year, d.month)[1]) for d in days
    )
    period = Period(days[0], days[-1])
    plan = period_plan(price_periods_in(pricer, period), period, ())
    return cost_of(plan, Usage({"energy": yearly_kwh * share, "load": Fraction(8)}), NOWHERE)


@seeded
@given(
    cuts=st.lists(st.integers(0, 900), min_size=3, max_size=3, unique=True).map(sorted),
    yearly_kwh=st.integers(0, 60_000),
)
def test_periods_add_up_but_for_half_a_cent_a_line(pricer, cuts, yearly_kwh):
    start, cut, end = cuts
    bills = [bill(pricer, *days, yearly_kwh) for days in ((start, end), (start, cut), (cut, end))]
    whole, first, second = (each.net.value for each in bills)
    assert abs(whole - first - second) <= Fraction(sum(len(each.lines) for each in bills), 200)
    for each in bills:
        assert each.gross.value == sum(line.net.value for line in each.lines) + each.vat.value
