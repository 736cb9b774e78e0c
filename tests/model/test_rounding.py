"""Rounding agrees with the standard library's decimal module."""

import decimal
from decimal import Decimal
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding

MODES = {
    "half-up": decimal.ROUND_HALF_UP,
    "half-even": decimal.ROUND_HALF_EVEN,
    "down": decimal.ROUND_DOWN,
    "up": decimal.ROUND_UP,
}
# Round denominators make ties common.
values = st.builds(
    Fraction, st.integers(-(10**7), 10**7), st.sampled_from([2, 3, 7, 20, 40, 200, 1431, 2000])
)
seeded = settings(derandomize=True, deadline=None, max_examples=400)


def to_step(value, step, mode):
    with decimal.localcontext(prec=60):
        steps = Decimal(value.numerator) / (value.denominator * step)
        return f"{steps.quantize(Decimal(1), MODES[mode]) * step + 0:f}"


@seeded
@given(values, st.integers(0, 4), st.sampled_from(list(MODES)))
def test_places(value, places, mode):
    expected = to_step(value, Decimal(1).scaleb(-places), mode)
    assert str(Rounding(places, mode).apply(value)) == expected


@seeded
@given(values, st.sampled_from(["0.05", "0.12", "0.5", "10"]), st.sampled_from(list(MODES)))
def test_steps(value, step, mode):
    amount = Amount.parse(step)
    rounded = Rounding(amount.places, mode, amount).apply(value)
    assert str(rounded) == to_step(value, Decimal(step), mode)
