"""What the page of an index says: its source, its values, and the sheets that use them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache, partial
from itertools import pairwise

from site_builder.model.index import IndexBase, Source
from site_builder.model.periods import Period, add_months
from site_builder.model.project import Project
from site_builder.rendering import addresses
from site_builder.rendering.charts.timeline import Level, Timeline, timeline
from site_builder.rendering.site.index_usage import IndexUsage, UsedValue
from site_builder.rendering.site.index_values import ShownSeries, shown_series
from site_builder.rendering.site.summary import TariffSummary
from site_builder.sheets import provenance
from site_builder.sheets.reduction import shown


@dataclass
class UsedRow:
    """A value with the sheets, of any tariff, that use it."""

    value: UsedValue
    retrieved: date | None = None
    sheets: list[tuple[TariffSummary, date]] = field(default_factory=list)

    @property
    def figure(self) -> str:
        return shown(self.value.amount, 4).text


@dataclass(frozen=True)
class IndexChart:
    """A chart of one base year, which shades the windows that the sheets of `stand` use."""

    unit: str
    timeline: Timeline
    stand: date


@dataclass(frozen=True)
class IndexPage:
    id: str
    name: str
    description: str
    unit: str
    source: Source
    tariffs: list[TariffSummary]
    rows: list[UsedRow]  # newest first
    series: list[ShownSeries]
    rebasings: list[tuple[int, IndexBase]]  # each with the base year before it
    withheld: bool

    def unit_on(self, base: int | None) -> str:
        return provenance.unit_or_base(self.unit, base)

    def charts(self, today: date) -> list[IndexChart]:
        """A chart for the newest base year, and one for each older one with several values."""
        counts = Counter(row.value.base or 0 for row in self.rows)
        counts.update(series.base or 0 for series in self.series)
        bases = sorted(counts, reverse=True)
        return [self._chart(b or None, today) for b in bases if b == bases[0] or counts[b] > 1]

    def _chart(self, base: int | None, today: date) -> IndexChart:
        rows = [row for row in self.rows if row.value.base == base]
        stands = {stand for row in rows for _, stand in row.sheets}
        stand = max((day for day in stands if day <= today), default=min(stands))
        until = max(stand, *(row.value.period.last for row in rows))
        traces = [t for series in self.series if series.base == base for t in series.traces(until)]
        marks = [Level(row.value.period, row.value.amount) for row in rows]
        shades = [row.value.period for row in rows if any(day == stand for _, day in row.sheets)]
        extent = Period(add_months(min(mark.period.first for mark in marks), -1), until)
        return IndexChart(self.unit_on(base), timeline(traces, marks, shades, [extent]), stand)


def index_pages(
    project: Project, tariffs: Sequence[TariffSummary]
) -> dict[str, Callable[[], IndexPage]]:
    """For each address, a function that puts the page's values together."""
    users: dict[str, list[tuple[TariffSummary, IndexUsage]]] = {}
    for tariff in tariffs:
        for usage in tariff.indices:
            users.setdefault(addresses.index(usage.id), []).append((tariff, usage))
    return {path: cache(partial(_page, project, usages)) for path, usages in users.items()}


def _page(project: Project, users: list[tuple[TariffSummary, IndexUsage]]) -> IndexPage:
    merged: dict[UsedValue, UsedRow] = {}
    for tariff, usage in users:
        for use in usage.uses:
            row = merged.setdefault(use.value, UsedRow(use.value))
            row.retrieved = max(filter(None, (row.retrieved, use.retrieved)), default=None)
            row.sheets += [(tariff, stand) for stand in reversed(use.stands)]
    rows = sorted(merged.values(), key=lambda row: row.value.period.last, reverse=True)
    stated = max((usage for _, usage in users), key=lambda usage: len(usage.uses))
    index = project.indices.get(stated.id)
    withheld = project.withholds_quotes(stated.id)
    latest = max((stand for row in rows for _, stand in row.sheets), default=date.min)
    bases = index.bases if index else ()
    return IndexPage(
        id=stated.id,
        name=(index or stated).name,
        description=index.description if index else "",
        unit=(index or stated).unit,
        source=(index or stated).source,
        tariffs=list({tariff.id: tariff for tariff, _ in users}.values()),
        rows=rows,
        series=shown_series(index, list(merged))[::-1] if index and not withheld else [],
        rebasings=[
            (old.year, new) for old, new in pairwise(bases) if new.start and new.start <= latest
        ],
        withheld=withheld,
    )
