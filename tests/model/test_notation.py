"""Numbers, periods and units as clerks type them."""

import pytest

from site_builder.model.amounts import Amount
from site_builder.model.notation import NotationError, read_number, read_period
from site_builder.model.units import canonical_unit, conversion_factor, converted


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("12.50", "12.50"),
        ("41,20", "41.20"),
        ("1.234,56", "1234.56"),
        ("1\u202f234,56", "1234.56"),
        ("1,234.56", "1234.56"),
        ("1.234.567", "1234567"),
        ("1.234", "1.234"),
        ("010", "10"),
        ("− 0,50", "-0.50"),
    ],
)
def test_number_keeps_its_places(typed, read):
    assert str(read_number(typed)) == read


@pytest.mark.parametrize(
    "typed",
    ["", "1e3", "0x10", "1_000", ".inf", "nan", "1,2,3", "12.34,5", "1 2", "٣", "1:30", "5,-"],
)
def test_what_is_no_number(typed):
    with pytest.raises(NotationError):
        read_number(typed)


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("Q3/2024", "2024-Q3"),
        ("2024-07..2024-09", "2024-Q3"),
        ("1.2024", "2024-01"),
        ("15.1.2024", "2024-01-15"),
        ("2023-Q4..2024-Q1", "2023-10..2024-03"),
    ],
)
def test_period(typed, read):
    assert str(read_period(typed)) == read


@pytest.mark.parametrize(
    ("unit", "spellings"),
    [
        ("ct/kWh", ["Ct / kWh", "Cent pro kWh", "€ct/kWh", "ct./kWh", "Cent je Kilowattstunde"]),
        ("EUR/MWh", ["EUR je MWh", "€/MWh", "Euro/MWhth"]),
        ("EUR/kW/a", ["€/kW*a", "€/(kW·a)", "€/kWa", "€ je kW und Jahr", "€/a/kW", "€/kW p. a."]),
        ("EUR/kW/month", ["€/kW/Monat", "EUR/kW, mtl."]),
        ("EUR/month", ["€/Mon.", "Euro im Monat"]),
        ("EUR/m3", ["€/m³", "EUR/cbm"]),
        ("EUR", ["€", "Euro"]),
        ("€ je Zähler", ["€ je Zähler"]),
    ],
)
def test_unit(unit, spellings):
    assert {canonical_unit(spelling) for spelling in spellings} == {unit}


@pytest.mark.parametrize(
    ("amount", "source", "target", "result"),
    [
        ("2.50", "EUR/MWh", "ct/kWh", "0.250"),
        ("0.250", "ct/kWh", "EUR/MWh", "2.50"),
        ("12", "ct/kWh", "EUR/kWh", "0.12"),
        ("7.50", "EUR/month", "EUR/a", "90.00"),
    ],
)
def test_places_move_with_the_unit(amount, source, target, result):
    assert str(converted(Amount.parse(amount), conversion_factor(source, target))) == result
