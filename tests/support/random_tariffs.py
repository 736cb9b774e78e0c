"""Seeded random tariffs, for tests that hold sheet, page, `cost` and calculator together."""

import random
from datetime import date, timedelta


def _cents(rng, top=900):
    return f"{rng.randrange(1, top)}.{rng.randrange(100):02}"


def _day(rng):
    return date(2024, 1, 2) + timedelta(rng.randrange(365))


def yearly_tariff(seed):
    """A yearly price in two variants on a sheet for 2024, in which the VAT rate changed."""
    rng = random.Random(seed)
    rule = rng.choice(["days", "days/365", "months"])
    changes = "".join(
        f"      {day}: "
        + rng.choice(
            [
                f"{{variants: {{{rng.choice('abc')}: {{net: {_cents(rng)}}}}}}}\n",
                f"{{pro_rata: {rng.choice(['days', 'months'])}}}\n",
                "{description: Anders beschrieben.}\n",
            ]
        )
        for day in sorted({_day(rng) for _ in range(rng.randrange(1, 5))})
    )
    return f"""name: Zufall
prices:
  GP:
    unit: EUR/a
    pro_rata: {rule}
    variants: {{a: {{net: {_cents(rng)}}}, b: {{net: {_cents(rng)}}}}}
    changes:
{changes}sheets: {{2024-01-01: {{until: 2024-12-31}}}}
"""
