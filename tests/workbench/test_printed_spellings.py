"""The fields take what a clerk copies from a contract or a printed sheet."""

from datetime import date

import pytest

from site_builder.workbench.forms import Form
from site_builder.workbench.tariff_forms import notations as n


@pytest.mark.parametrize(
    ("notation", "printed", "stored"),
    [
        (n.SCHEDULE, "jeweils zum 01. Januar eines jeden Jahres", ["01-01"]),
        (n.SCHEDULE, "jährlich am 1.4. und am 1.10.", ["04-01", "10-01"]),
        (n.SCHEDULE, "vierteljährlich", "quarterly"),
        (n.QUANTITY, "2,5 m ³ /h", "2.5 m3/h"),
        (n.MONTHS, "(Nov.11-Feb.12)", "2011-11..2012-02"),
    ],
)
def test_a_printed_spelling_is_read(notation, printed, stored):
    assert notation.read(printed, None) == stored


@pytest.mark.parametrize("printed", ["halbjährlich zum 1. Januar", "jährlich", "zum 1. Jan. 2025"])
def test_a_schedule_whose_words_say_more_than_its_days_is_refused(printed):
    with pytest.raises(n.InputError):
        n.SCHEDULE.read(printed, None)


def test_a_day_may_name_its_month():
    assert Form({"day": "1. März 2024"}).day("day") == date(2024, 3, 1)


@pytest.mark.parametrize(
    "printed", ["K(Mai 21)/K(Mai 11)", "K/K(Mai 11)", "K(B)(Mai.21)/K(B)(Mai.11)"]
)
def test_periods_that_alone_tell_two_values_apart_are_not_dropped(printed):
    with pytest.raises(n.InputError, match="eigenes Formelzeichen"):
        n.FORMULA.read(printed, None)
