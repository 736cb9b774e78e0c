"""Which sheet holds on which day."""

from datetime import date

from site_builder.pricing.figures import Figures
from site_builder.timeline.sheets import DatedSheet, Timeline


def sheet(stand, until=None, **more):
    return DatedSheet(Figures("t", stand, until, ()), **more)


JANUARY = sheet(date(2025, 1, 1))
APRIL = sheet(date(2025, 4, 1), until=date(2025, 6, 30))
OCTOBER = sheet(date(2025, 10, 1), until=date(2025, 12, 31))
DRAFT = sheet(date(2025, 2, 1), draft=True)
TIMELINE = Timeline(published=(JANUARY, APRIL, OCTOBER), drafts=(DRAFT,))


def test_a_sheet_ends_by_itself_or_with_the_next_but_not_with_a_draft():
    assert TIMELINE.last_day(JANUARY) == date(2025, 3, 31)
    assert TIMELINE.last_day(APRIL) == date(2025, 6, 30)
    assert TIMELINE.current(date(2025, 3, 31)) is JANUARY
    assert TIMELINE.current(date(2025, 4, 1)) is APRIL
    assert TIMELINE.status(DRAFT, date(2025, 3, 1)) == "draft"


def test_in_a_gap_the_next_sheet_is_featured_and_after_the_end_the_last():
    gap = date(2025, 7, 1)
    assert TIMELINE.current(gap) is None and TIMELINE.featured(gap) is OCTOBER
    assert TIMELINE.having("earlier", gap) == [JANUARY, APRIL]
    assert TIMELINE.featured(date(2030, 1, 1)) is OCTOBER
    assert TIMELINE.nearest_day(OCTOBER, date(2030, 1, 1)) == date(2025, 12, 31)
