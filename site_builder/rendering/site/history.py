"""What each price was over time, from the published sheets alone."""

from dataclasses import dataclass, field, replace
from datetime import date

from site_builder.model.amounts import Amount
from site_builder.model.periods import ONE_DAY, Period, add_months, joined
from site_builder.model.units import PER_KWH
from site_builder.pricing.differences import percent_change
from site_builder.pricing.results import Row
from site_builder.rendering.charts.timeline import Level, Timeline, Trace, timeline
from site_builder.rendering.site.views import TariffView
from site_builder.sheets import labels
from site_builder.sheets.arithmetic import shown_rows
from site_builder.sheets.change_sentences import relative

_MAX_LINES = 4  # more lines cannot be told apart; the table lists all variants
_OPEN_END_MONTHS = 3  # a price without an end is drawn for at least this long


@dataclass(frozen=True)
class HistoryEntry:
    """A period in which a price did not change. `stand` is the first sheet that states it."""

    first: date
    last: date | None
    row: Row
    vat_percent: Amount
    stand: date
    change_percent: Amount | None = None  # of the gross price, from the day before
    after_gap: bool = False
    provisional: bool = False
    change: str = ""  # the same change in words that also suit a discount


@dataclass
class VariantHistory:
    """The history of one variant of a price."""

    label: str = ""
    spells: list[HistoryEntry] = field(default_factory=list)  # oldest first

    def add(self, entry: HistoryEntry) -> None:
        """Append the entry, or lengthen the last one if nothing has changed."""
        before = self.spells[-1] if self.spells else None
        if before and before.last != entry.first - ONE_DAY:
            entry = replace(entry, after_gap=True)
        elif before:
            old, new = before.row.gross, entry.row.gross
            percent = percent_change(old, new) if old.value > 0 else None
            entry = replace(entry, change_percent=percent, change=relative(old, new))
        self.spells[-1:] = joined(
            [*self.spells[-1:], entry], lambda e: (e.row, e.vat_percent, e.provisional)
        )


@dataclass
class PriceHistory:
    """The history of one price in one unit. `courses` has that of each variant."""

    unit: str
    name: str = ""
    courses: dict[str | None, VariantHistory] = field(default_factory=dict)

    @property
    def has_changed(self) -> bool:
        return any(len(variant.spells) > 1 for variant in self.courses.values())

    @property
    def has_gap(self) -> bool:
        return any(entry.after_gap for variant in self.drawn for entry in variant.spells)

    @property
    def has_provisional(self) -> bool:
        return any(entry.provisional for variant in self.drawn for entry in variant.spells)

    @property
    def drawn(self) -> list[VariantHistory]:
        return list(self.courses.values())[:_MAX_LINES]

    def chart(self, today: date) -> Timeline:
        entries = [entry for variant in self.drawn for entry in variant.spells]
        end = max(e.last or max(today, add_months(e.first, _OPEN_END_MONTHS)) for e in entries)
        traces = [
            Trace([Level(Period(e.first, e.last or end), e.row.gross) for e in variant.spells])
            for variant in self.drawn
        ]
        coming = min((entry.first for entry in entries if entry.first > today), default=None)
        return timeline(traces, shades=[Period(coming, end)] if coming else [], from_zero=True)


def price_histories(view: TariffView) -> list[PriceHistory]:
    """The history of every price, energy prices first, named as on the latest sheet."""
    found: dict[tuple[str, str], PriceHistory] = {}
    for edition in view.published:
        for period, last in view.periods_in_force(edition):
            end = view.known(last)
            for value in period.values:
                row = shown_rows(value)[0]
                history = found.setdefault((value.id, row.unit), PriceHistory(row.unit))
                history.name = value.name
                variant = history.courses.setdefault(value.variant, VariantHistory())
                variant.label = labels.variant(value, period.values)
                entry = HistoryEntry(period.first, end, row, value.vat_percent, edition.stand)
                variant.add(replace(entry, provisional=value.provisional))
    return sorted(found.values(), key=lambda history: history.unit != PER_KWH)
