"""What each price was over time, from the published sheets alone."""

from dataclasses import dataclass, field, replace
from datetime import date

from site_builder.model.amounts import Amount
from site_builder.model.periods import Period, add_months
from site_builder.model.rounding import Rounding
from site_builder.pricing.results import Row
from site_builder.rendering.charts.timeline import Level, Timeline, Trace, timeline
from site_builder.rendering.site.views import TariffView
from site_builder.sheets import labels
from site_builder.sheets.arithmetic import PER_KWH, shown_rows

_MAX_LINES = 4  # more cannot be told apart; the table has them all
_OPEN_END_MONTHS = 3  # how far a price without an end is drawn, at least


@dataclass(frozen=True)
class HistoryEntry:
    """A time without a change. `stand` is the first sheet that states it."""

    first: date
    last: date | None
    row: Row
    vat_percent: Amount
    stand: date
    change_percent: Amount | None = None  # of the gross price, from the day before
    after_gap: bool = False


@dataclass
class VariantHistory:
    """One variant's spells, oldest first."""

    label: str = ""
    spells: list[HistoryEntry] = field(default_factory=list)

    def add(self, spell: HistoryEntry) -> None:
        before = self.spells[-1] if self.spells else None
        if before is None:
            self.spells.append(spell)
        elif before.last is None or (spell.first - before.last).days > 1:
            self.spells.append(replace(spell, after_gap=True))
        elif (before.row, before.vat_percent) == (spell.row, spell.vat_percent):
            self.spells[-1] = replace(before, last=spell.last)
        else:
            old, new = before.row.gross.value, spell.row.gross.value
            change = Rounding(1).apply((new - old) * 100 / old) if old > 0 else None
            self.spells.append(replace(spell, change_percent=change))


@dataclass
class PriceHistory:
    """The variants of one price that share a unit."""

    unit: str
    name: str = ""
    courses: dict[str | None, VariantHistory] = field(default_factory=dict)

    @property
    def has_changed(self) -> bool:
        return any(len(course.spells) > 1 for course in self.courses.values())

    @property
    def has_gap(self) -> bool:
        return any(spell.after_gap for course in self.drawn for spell in course.spells)

    @property
    def drawn(self) -> list[VariantHistory]:
        return list(self.courses.values())[:_MAX_LINES]

    def chart(self, today: date) -> Timeline:
        spells = [spell for course in self.drawn for spell in course.spells]
        end = max(s.last or max(today, add_months(s.first, _OPEN_END_MONTHS)) for s in spells)
        traces = [
            Trace([Level(Period(s.first, s.last or end), s.row.gross) for s in course.spells])
            for course in self.drawn
        ]
        coming = min((spell.first for spell in spells if spell.first > today), default=None)
        return timeline(traces, shades=[Period(coming, end)] if coming else [], from_zero=True)


def price_histories(view: TariffView) -> list[PriceHistory]:
    """Prices for energy come first. Names are those of the latest sheet."""
    found: dict[tuple[str, str], PriceHistory] = {}
    for edition in view.published:
        end = view.last_day(edition)
        for period, last in view.periods(edition):
            if end and period.first > end:
                continue
            for value in period.values:
                row = shown_rows(value)[0]
                history = found.setdefault((value.id, row.unit), PriceHistory(row.unit))
                history.name = value.name
                course = history.courses.setdefault(value.variant, VariantHistory())
                course.label = labels.variant(value, period.values)
                course.add(HistoryEntry(period.first, last, row, value.vat_percent, edition.stand))
    return sorted(found.values(), key=lambda history: history.unit != PER_KWH)
