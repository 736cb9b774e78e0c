"""Seeded random tariffs, for tests that hold sheet, page, `cost` and calculator together."""

import random
from datetime import date, timedelta

SHEET = "2024-01-01: {until: 2024-12-31}"


def _cents(rng, top=900):
    return f"{rng.randrange(1, top)}.{rng.randrange(100):02}"


def _day(rng):
    return date(2024, 1, 2) + timedelta(rng.randrange(365))


def yearly_tariff(seed, sheets=SHEET):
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
{changes}sheets: {{{sheets}}}
"""


def _dates(rng):
    """Keys that limit a price to some days or months, or none."""
    first, last = sorted([_day(rng), _day(rng)])
    begins, ends = f", from: {first}", f", until: {last}"
    return rng.choice(["", begins, ends, begins + ends, ", season: 10..3"])


def _value(rng, top):
    """A fixed price, net or gross, that may change."""
    key = rng.choice(["net", "net", "gross"])
    change = f", changes: {{{_day(rng)}: {{{rng.choice(['net', key])}: {_cents(rng, top)}}}}}"
    return f"{key}: {_cents(rng, top)}{rng.choice(['', change])}"


def linked_tariff(seed, sheets=SHEET):
    """Steps, percentages and a replacing price, which begin and end on any day of 2024."""
    rng = random.Random(seed)
    zones = f"a: {{up_to: 12 kW, net: {_cents(rng, 90)}}}, b: {{net: {_cents(rng, 60)}}}"
    step = rng.choice(["", ", per_started: 1 kW", ", per_started: 5 kW"])
    factors = f"a: {{net: {_cents(rng, 99)}}}, b: {{net: 100}}, c: {{net: 112.5}}"
    optional = rng.choice(["", ", billed: optional"])
    scaled = rng.choice(["GP", "AP", "AP, GP, FP"])
    return f"""name: Zufall
vat_for_period: {rng.choice(["split", "split", "last-day"])}
prices:
  AP: {{unit: {rng.choice(["ct/kWh", "EUR/GJ", "EUR/MWh"])}, {_value(rng, 40)}}}
  GP: {{unit: EUR/kW/a, banding: {rng.choice(["zones", "whole"])}{step}, variants: {{{zones}}}}}
  FP: {{unit: €/m²/Monat, {_value(rng, 2)}}}
  MP: {{unit: €/WE/Jahr, vat: standard, {_value(rng, 40)}}}
  ST: {{unit: EUR/month, instead_of: GP, {_value(rng, 90)}{_dates(rng)}}}
  RT: {{unit: "%", scales: [{scaled}], variants: {{{factors}}}{_dates(rng)}}}
  KA: {{unit: "%", of: [AP, GP, MP, RB], net: {_cents(rng, 4)}{_dates(rng)}}}
  RB: {{unit: "%", of: [AP, FP], net: -{_cents(rng, 20)}{_dates(rng)}{optional}}}
sheets: {{{sheets}}}
"""
